"""Letting the stick and the button change the phase under way, where a body can."""

from solver.body.compiled import formula
from solver.control.runner.floor import length, limited
from solver.control.runner.moves.roles import (
    CROUCH,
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
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.scheduling.effort import STILL, effort_of, launch_speed
from solver.control.runner.scheduling.jumps import STRONGEST_PUSH, add_leap_push, restyle_push
from solver.control.runner.scheduling.standing import imbalance
from solver.control.runner.scheduling.take_offs import (
    NEARLY_STILL,
    PRESSED,
    STAYS_DOWN,
    is_under,
    must_leap,
    next_wish,
    take_off_from,
    waits_for_lip,
)
from solver.control.runner.state import Phase, Plan

_LONGER_FLIGHT = 0.035  # seconds
_LATEST_PUSH = 0.55  # of a stance, by when it may still become a leap
_TOPPLING = 0.14  # metres of imbalance
_WEAKEST_LEAP = 1.4  # m/s upwards
_WALKING_PUSH = 0.31  # seconds


@formula
def _end_after(phase: Phase, duration: float) -> None:
    """End the phase under way sooner or later than planned."""
    share = duration / max(phase.duration, 1e-9)
    phase.duration = duration
    phase.last_at = phase.at + share * (phase.last_at - phase.at)
    phase.last_velocity = phase.velocity + share * (phase.last_velocity - phase.velocity)
    phase.last_heading = phase.first_heading + share * (phase.last_heading - phase.first_heading)


@formula
def _push_off(table: MoveTable, plan: Plan) -> bool:
    """Turn the stance on one foot into a leap, if one is due and there is time."""
    stance = plan.phases[0]
    foot = plan.prints[stance.prints[stance.side]].at
    take_off = take_off_from(plan, foot, limited(stance.velocity, length(stance.last_velocity) + 0.4))
    is_walking = stance.role == WALK_SINGLE
    seconds = _WALKING_PUSH if is_walking else 1.12 * stance.duration
    is_able = is_under(foot, stance.at, stance.velocity, 1.25 * seconds)
    is_able &= stance.rise + STRONGEST_PUSH * seconds > _WEAKEST_LEAP
    is_able |= must_leap(plan, stance.velocity)
    if take_off == STAYS_DOWN or stance.progress >= _LATEST_PUSH or not is_able:
        return False
    _end_after(stance, 0.0)
    add_leap_push(
        table, plan, stance.side, 0.15 if is_walking else max(stance.progress, 0.01), seconds, take_off
    )
    return True


@formula
def _hurry(plan: Plan, wish: complex, jumps: bool) -> None:
    """A walker who must change course puts the swinging foot down sooner."""
    phase = plan.phases[0]
    urgency = 1.0 if jumps else effort_of(0.5 * (wish - phase.wish))
    if not (phase.is_retimed or phase.is_marked) and urgency > 0.0:
        phase.is_retimed = True
        _end_after(phase, min(phase.duration, max((1.0 - 0.29 * urgency) * phase.duration, 0.17)))
    phase.is_settling = phase.role == WALK_SINGLE and length(phase.last_velocity) < 0.5


@formula
def interrupt(table: MoveTable, plan: Plan) -> None:
    state = plan.state
    phase = plan.phases[0]
    role = phase.role
    wish = next_wish(plan)
    jumps = state.owes_jump and not waits_for_lip(plan, False)
    if role in (STAND, RISE):
        left = plan.prints[phase.prints[LEFT_FOOT]]
        right = plan.prints[phase.prints[RIGHT_FOOT]]
        is_toppling = imbalance(left, right, phase.at, phase.velocity) > _TOPPLING
        if state.owes_jump or length(wish) >= STILL or is_toppling:
            _end_after(phase, 0.0)
    elif role in (CROUCH, JUMP_PUSH, LEAP_PUSH):
        if state.is_pressed and phase.take_off != PRESSED:
            phase.take_off = PRESSED
            phase.launch = launch_speed(state.power, state.jump_height, role != LEAP_PUSH)
        restyle_push(table, plan, phase)
    elif role == WALK_DOUBLE and jumps:
        _end_after(phase, 0.0 if length(phase.velocity) < NEARLY_STILL else min(phase.duration, 0.05))
    elif role in (RUN_STANCE, LEAP_LANDING, WALK_SINGLE) and _push_off(table, plan):
        pass
    elif role == RUN_FLIGHT and state.has_no_footing:
        phase.role = LEAP_FLIGHT
        phase.gentle = 1.0
        phase.progress = 0.1
        phase.closes_step = False
    elif role == RUN_FLIGHT and not (phase.is_retimed or phase.is_marked):
        # A lower landing lets the foot reach further, to brake, cut or leap.
        urgency = 1.0 if jumps else effort_of(0.5 * (state.wish - state.planned_wish))
        phase.is_retimed = urgency > 0.0
        _end_after(phase, phase.duration + urgency * min(_LONGER_FLIGHT, 0.5 * phase.duration))
    elif role in (WALK_SINGLE, WALK_DOUBLE):
        _hurry(plan, wish, jumps)
