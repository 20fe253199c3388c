"""Which phase follows which, for about a second ahead.

stand ─→ walk: double ⇄ single ⇄ run: stance ⇄ flight
  │         │ (a press)              │
  └→ crouch → push → flight          └→ leap: push → flight → landing
                       └→ landing → rise, or any of the above
"""

from solver.body.compiled import formula
from solver.control.runner.floor import along, clamp, facing, heading_of, length, shortest_turn, towards
from solver.control.runner.moves.roles import (
    CROUCH,
    IS_JUMP,
    JUMP_LANDING,
    JUMP_PUSH,
    LEAP_FLIGHT,
    LEAP_LANDING,
    LEAP_PUSH,
    LEFT_FOOT,
    RIGHT_FOOT,
    RISE,
    RUN_FLIGHT,
    RUN_STANCE,
    STAND,
    WALK_DOUBLE,
    WALK_SINGLE,
)
from solver.control.runner.moves.table import MoveTable, usual_duration
from solver.control.runner.planning.effort import STILL, effort_of
from solver.control.runner.planning.footholds import in_time
from solver.control.runner.planning.jumps import (
    add_jump_flight,
    add_leap_landing,
    add_leap_push,
    add_standing_landing,
    add_standing_push,
    restyle_push,
)
from solver.control.runner.planning.phases import add_phase, add_print, finish_phase, last_phase, newest_print
from solver.control.runner.planning.strides import LONGEST_CONTACT, add_rest, add_stride
from solver.control.runner.state import MOST_PHASES, MOST_PRINTS, Footprint, Phase, Plan

_HORIZON = 0.95  # seconds
_FEWEST_STEPS = 3  # counting the one under way
_LONGEST_RUN_OF_PHASES = 3  # that one choice adds
_NEARLY_STILL = 0.75  # m/s, under which a jump is from both feet
_LONGER_FLIGHT = 0.035  # seconds
_MOST_FIDGETS = 2
_LATEST_PUSH = 0.55  # of a stance, by when a press may still take off from that foot
_BRAKING_PUSH = 0.15  # metres more that it may be ahead
_WIDEST_PUSH = 0.24  # metres from a foot to where the body passes it, beyond which a leap would go astray


@formula
def _capture_point(phase: Phase) -> complex:
    """Where a foot would bring the body to rest, as the phase ends."""
    return phase.last_at + 0.31 * phase.last_velocity


@formula
def _must_step(plan: Plan, phase: Phase) -> bool:
    """Whether a body on both feet, with no wish to move, is falling or stands awkwardly."""
    left = plan.prints[phase.prints[LEFT_FOOT]]
    right = plan.prints[phase.prints[RIGHT_FOOT]]
    forward = facing(phase.first_heading)
    middle = 0.5 * (left.at + right.at) - 0.06 * forward
    if length(phase.at + 0.31 * phase.velocity - middle) > 0.17 + 0.25 * length(left.at - right.at):
        return True
    width = along(left.at - right.at, 1j * forward)
    is_tidy = 0.13 < width < 0.42 and abs(along(left.at - right.at, forward)) < 0.24
    return (
        not (is_tidy and abs(left.heading - right.heading - 0.2) < 0.55)
        and plan.state.fidgets < _MOST_FIDGETS
    )


@formula
def _first_stance(plan: Plan, phase: Phase) -> int:
    """Of two feet down, the one that stays: the other is behind, or on the side that the body goes to."""
    left = plan.prints[phase.prints[LEFT_FOOT]]
    right = plan.prints[phase.prints[RIGHT_FOOT]]
    forward = facing(phase.last_heading)
    wish = plan.state.wish
    going = wish if length(wish) >= STILL else _capture_point(phase) - 0.5 * (left.at + right.at)
    turn = shortest_turn(heading_of(going) - phase.last_heading)
    if abs(turn) > 0.5 and (abs(turn) < 2.6 or length(wish) >= STILL):
        return RIGHT_FOOT if turn > 0.0 else LEFT_FOOT
    ahead = along(left.at - right.at, forward if abs(turn) < 1.0 else -forward)
    return LEFT_FOOT if ahead > 0.02 else RIGHT_FOOT


@formula
def _is_under(footprint: Footprint, at: complex, velocity: complex, seconds: float) -> bool:
    """Whether a push of about `seconds` from this foot would go mostly upwards."""
    away = at + 0.5 * seconds * velocity - footprint.at
    away += towards(velocity) * clamp(-along(away, towards(velocity)), 0.0, _BRAKING_PUSH)
    return length(away) < _WIDEST_PUSH + 0.012 * length(velocity)


@formula
def _can_push(plan: Plan, stance: Phase) -> bool:
    """Whether the stance under way can still become a leap."""
    seconds = 1.12 * stance.duration if stance.role != WALK_SINGLE else 0.28
    footprint = plan.prints[stance.prints[stance.side]]
    return stance.progress < _LATEST_PUSH and _is_under(footprint, stance.at, stance.velocity, 1.25 * seconds)


@formula
def _can_land_to_push(plan: Plan, side: int) -> bool:
    """Whether the foot that lands as the plan's last phase ends can still be put under a leap."""
    swing = last_phase(plan)
    footprint = plan.prints[newest_print(plan, side)]
    seconds = min(0.28, LONGEST_CONTACT / length(swing.last_velocity))
    nearest = in_time(plan, footprint, swing.last_at + 0.5 * seconds * swing.last_velocity)
    return length(swing.last_at + 0.5 * seconds * swing.last_velocity - nearest) < _WIDEST_PUSH


@formula
def _from_both_feet(table: MoveTable, plan: Plan, jumps: bool) -> None:
    phase = last_phase(plan)
    is_present = plan.state.phase_count == 1
    if jumps:
        add_standing_push(table, plan, JUMP_PUSH if phase.role == JUMP_LANDING else CROUCH)
    elif length(plan.state.wish) >= STILL or (
        is_present and phase.role != JUMP_LANDING and _must_step(plan, phase)
    ):
        add_stride(table, plan, _first_stance(plan, phase), True, True)
    else:
        add_rest(table, plan, RISE if phase.role == JUMP_LANDING else STAND)


@formula
def _from_a_footfall(table: MoveTable, plan: Plan, jumps: bool) -> None:
    swing = last_phase(plan)
    side = 1 - swing.side
    is_walking = swing.role == WALK_SINGLE
    settles = swing.is_settling and length(plan.state.wish) < STILL
    jumps_from_both = jumps and is_walking and length(swing.last_velocity) < _NEARLY_STILL
    add_print(plan, side, settles or jumps_from_both)
    jumps = jumps and _can_land_to_push(plan, side)
    if jumps_from_both:
        add_standing_push(table, plan, CROUCH)
    elif jumps and is_walking:
        add_phase(plan, WALK_DOUBLE, side)
        double = last_phase(plan)
        double.opens_step = True
        finish_phase(table, double, min(usual_duration(table, double), 0.07), double.velocity, 0.0)
    elif jumps:
        add_leap_push(table, plan, side, 0.0, 1.0)
    elif settles:
        add_rest(table, plan, STAND)
    elif swing.role == LEAP_FLIGHT:
        add_leap_landing(table, plan, side)
    else:
        add_stride(table, plan, side, is_walking, False)


@formula
def _follow(table: MoveTable, plan: Plan, jumps: bool) -> None:
    """Add what comes after the plan's last phase."""
    phase = last_phase(plan)
    role = phase.role
    if role in (STAND, RISE, JUMP_LANDING):
        _from_both_feet(table, plan, jumps)
    elif role in (WALK_SINGLE, RUN_FLIGHT, LEAP_FLIGHT):
        _from_a_footfall(table, plan, jumps)
    elif role == WALK_DOUBLE:
        if jumps and length(phase.last_velocity) < _NEARLY_STILL:
            add_standing_push(table, plan, CROUCH)
        elif jumps and _is_under(
            plan.prints[phase.prints[phase.side]], phase.last_at, phase.last_velocity, 0.28
        ):
            add_leap_push(table, plan, phase.side, 0.15, 1.0)
        else:
            add_stride(table, plan, phase.side, False, length(phase.last_velocity) < 0.5)
    elif role in (RUN_STANCE, LEAP_LANDING):
        add_phase(plan, RUN_FLIGHT, phase.side)
        flight = last_phase(plan)
        flight.closes_step = True
        flight.sway = phase.sway
        rate = (phase.last_heading - phase.first_heading) / max(phase.duration, 1e-9)
        duration = usual_duration(table, flight)
        finish_phase(table, flight, duration, flight.velocity, rate * duration)
    elif role == CROUCH:
        add_standing_push(table, plan, JUMP_PUSH)
    elif role in (LEAP_PUSH, JUMP_PUSH):
        add_jump_flight(table, plan)
    else:
        add_standing_landing(table, plan)


@formula
def _end_after(phase: Phase, duration: float) -> None:
    """End the phase under way sooner or later than planned."""
    share = duration / max(phase.duration, 1e-9)
    phase.duration = duration
    phase.last_at = phase.at + share * (phase.last_at - phase.at)
    phase.last_velocity = phase.velocity + share * (phase.last_velocity - phase.velocity)
    phase.last_heading = phase.first_heading + share * (phase.last_heading - phase.first_heading)


@formula
def _interrupt(table: MoveTable, plan: Plan, jumps: bool) -> None:
    """Let the stick and the button change the phase under way, where a body can."""
    phase = plan.phases[0]
    role = phase.role
    wish = plan.state.wish
    remaining = phase.duration
    if role in (STAND, RISE):
        if jumps or length(wish) >= STILL:
            _end_after(phase, 0.0)
    elif role in (CROUCH, JUMP_PUSH, LEAP_PUSH):
        restyle_push(table, plan, phase)
    elif jumps and role == WALK_DOUBLE:
        _end_after(phase, 0.0 if length(phase.velocity) < _NEARLY_STILL else min(remaining, 0.05))
    elif jumps and role in (RUN_STANCE, LEAP_LANDING) and _can_push(plan, phase):
        _end_after(phase, 0.0)
        add_leap_push(table, plan, phase.side, max(phase.progress, 0.01), 1.12 * remaining)
    elif jumps and role == WALK_SINGLE and _can_push(plan, phase):
        _end_after(phase, 0.0)
        add_leap_push(table, plan, phase.side, 0.15, 1.0)
    elif role == RUN_FLIGHT and not phase.is_prolonged:
        # A lower landing lets the foot reach further, to brake, cut or leap.
        urgency = 1.0 if jumps else effort_of(0.5 * (wish - phase.wish))
        phase.is_prolonged = urgency > 0.0
        _end_after(phase, remaining + urgency * min(_LONGER_FLIGHT, 0.5 * remaining))
    elif role in (WALK_SINGLE, WALK_DOUBLE):
        urgency = 1.0 if jumps else effort_of(0.5 * (wish - phase.wish))
        _end_after(phase, min(remaining, max((1.0 - 0.4 * urgency) * remaining, 0.16)))
        phase.is_settling = role == WALK_SINGLE and length(phase.last_velocity) < 0.5
        if urgency > 0.0:
            phase.wish = wish


@formula
def schedule(table: MoveTable, plan: Plan) -> None:
    """Extend a plan that holds only the phase under way."""
    state = plan.state
    jumps = state.is_pressed
    _interrupt(table, plan, jumps)
    steps = 0
    while True:
        counted = state.phase_count
        _follow(table, plan, jumps)
        last = last_phase(plan)
        jumps = jumps and not IS_JUMP[last.role]
        for index in range(counted, state.phase_count):
            steps += plan.phases[index].closes_step
        is_full = (
            state.phase_count + _LONGEST_RUN_OF_PHASES > MOST_PHASES or state.print_count + 2 > MOST_PRINTS
        )
        is_far = last.start + last.duration - plan.phases[0].start > _HORIZON and steps >= _FEWEST_STEPS
        can_end = last.closes_step and last.role not in (LEAP_PUSH, JUMP_PUSH, JUMP_LANDING)
        if is_full or (is_far and can_end):
            return
