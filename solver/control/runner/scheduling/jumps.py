"""The phases of a jump: from one foot or both, through the air, to one foot or both."""

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import between, clamp, heading_of, length, limited, ramp, shortest_turn
from solver.control.runner.moves.roles import (
    CROUCH,
    FALL,
    JUMP_FLIGHT,
    JUMP_LANDING,
    JUMP_PUSH,
    LEAP_FLIGHT,
    LEAP_LANDING,
    LEAP_PUSH,
    RUN_FLIGHT,
    VAULT_FLIGHT,
)
from solver.control.runner.moves.table import MoveTable, usual_duration
from solver.control.runner.planning.forces import fall_time
from solver.control.runner.scheduling.effort import STILL, launch_speed
from solver.control.runner.scheduling.phases import (
    add_phase,
    add_print,
    aim_print,
    finish_phase,
    guess_print,
    last_phase,
)
from solver.control.runner.scheduling.strides import LONGEST_CONTACT, close_step, is_committed, set_style
from solver.control.runner.scheduling.take_offs import HOPEFUL, PRESSED, STEPS_OFF, next_wish
from solver.control.runner.state import PLANNED, Phase, Plan
from solver.control.runner.surroundings.route import usable_wish

_FASTEST_STANDING_JUMP = 1.7  # m/s along the floor
_FASTEST_VAULT = 2.1  # a faster leap lands on one foot
_LEAP_STEERING = 1.8  # m/s that a push can change
_STEERED_SHARE = 0.33  # of its upward impulse
_TURNING_BACK = 1.3  # times what gravity alone needs to stop a rise
_LEAP_COST = 0.025  # share of its speed that a leap turns into each m/s upwards
_HESITATION = 0.17  # share of its speed that a sprinter loses at a lip with no press
STRONGEST_PUSH = 2.6 * GRAVITY  # a leg's mean acceleration of the body
_WIDEST_SPIN = 1.7  # rad in one flight
_LANDING_THRUST = 0.1
_LANDING_SINK = 0.028  # metres for each m/s
_PAST_THE_BACKSWING = 0.32  # of a push: one straight from a landing has no time to swing the arms back
_ALREADY_LOW = 0.6  # of a crouch that follows a landing
REVIEWS = 2  # of a push on a level
_STEPPING_OFF = 0.7  # m/s upwards, with no press
_DEEPEST_LANDING = 0.95  # its seconds times its impact
_FASTEST_RECOVERY = 0.6  # m/s out of a landing on both feet: any more is off balance
_LANDING_BRAKE = 2.6  # m/s that a landing on both feet takes off


@formula
def _set_jump_style(phase: Phase, power: float) -> None:
    phase.speed = length(phase.velocity)
    phase.drive = 0.0
    phase.bank = 0.0
    phase.climb = 0.0
    phase.gentle = 1.0 - power
    phase.is_settling = False
    phase.is_starting = False
    phase.sway = 0j
    phase.stair_stride = 0j
    phase.effort = 1.0
    phase.firmness = 1.0


@formula
def set_aim(phase: Phase, aim: complex, seconds: float) -> None:
    phase.aim = aim
    phase.wish = aim
    phase.most_thrust = 1e9
    phase.thrust = 0.5 * limited((aim - phase.velocity) * (1.0 / (GRAVITY * seconds)), 0.78)


@formula
def _turn_to(phase: Phase, velocity: complex, most: float) -> float:
    wanted = shortest_turn(heading_of(velocity) - phase.first_heading)
    return clamp(wanted, -most, most) * ramp(length(velocity), STILL, 0.3)


@formula
def _power(plan: Plan, push: Phase) -> float:
    return plan.state.power if push.take_off == PRESSED else 0.0


@formula
def _launch(plan: Plan, push: Phase) -> float:
    if push.take_off != PRESSED:
        return _STEPPING_OFF
    return launch_speed(_power(plan, push), plan.state.jump_height, push.role != LEAP_PUSH)


@formula
def _jump_wish(plan: Plan, push: Phase) -> complex:
    state = plan.state
    return usable_wish(plan.route, state.wish, state.landing_help, push.at, push.velocity, True)


@formula
def _pushed_velocity(plan: Plan, push: Phase, duration: float) -> complex:
    """With which a leap leaves a foot that is already placed: the push is along the leg."""
    footprint = plan.prints[push.prints[push.side]]
    if footprint.leaving_role == LEAP_PUSH:
        return footprint.leaving
    lean = (push.at + 0.58 * duration * push.velocity - footprint.at) * (1.0 / 0.92)
    return push.velocity + limited(lean, 0.5) * (push.launch + 0.4 + GRAVITY * duration)


@formula
def add_leap_push(
    table: MoveTable, plan: Plan, side: int, progress: float, longest: float, take_off: int
) -> None:
    """On the newest print of `side`, starting `progress` through the poses and within `longest` seconds."""
    add_phase(plan, LEAP_PUSH, side)
    phase = last_phase(plan)
    phase.take_off = take_off
    _set_jump_style(phase, _power(plan, phase))
    phase.progress = progress
    phase.closes_step = True
    duration = min(usual_duration(table, phase), LONGEST_CONTACT / length(phase.velocity), longest)
    phase.launch = _launch(plan, phase)
    if plan.state.phase_count == 2 and progress > 0.0:
        phase.launch = min(phase.launch, plan.phases[0].rise + STRONGEST_PUSH * duration)
    steering = min(_LEAP_STEERING, _STEERED_SHARE * (phase.launch + 0.6 + GRAVITY * duration))
    steered = phase.velocity + limited(_jump_wish(plan, phase) - phase.velocity, steering)
    kept = 1.0 - _LEAP_COST * phase.launch * ramp(phase.speed, 2.0, 4.0)
    if take_off == HOPEFUL:
        kept -= _HESITATION * ramp(phase.speed, 3.5, 6.0)
    aim = limited(steered, max(length(phase.velocity), 3.0)) * kept
    set_aim(phase, aim, duration + 0.3)
    if is_committed(plan, phase.prints[side]):
        phase.firmness = 0.5
        aim = _pushed_velocity(plan, phase, duration)
    phase.lands_on_both = length(aim) < _FASTEST_VAULT
    turn = _turn_to(phase, aim, 0.5)
    if phase.prints[side] >= PLANNED:
        aim_print(plan, plan.prints[phase.prints[side]], phase.first_heading + 0.6 * turn)
    finish_phase(table, phase, duration, aim, turn)
    guess_push(plan, phase)


@formula
def guess_push(plan: Plan, push: Phase) -> None:
    impulse = push.launch + 0.1 + GRAVITY * push.duration
    guess_print(plan, push, (push.last_velocity - push.velocity) * (1.0 / impulse))


@formula
def time_crouch(table: MoveTable, crouch: Phase) -> None:
    """A long jump needs time to lean into."""
    speed = length(crouch.aim)
    whole = max(usual_duration(table, crouch), ramp(speed, 1.05, 1.4) * (0.05 + 0.14 * speed))
    duration = max(whole + crouch.delay - (crouch.start - crouch.began), 0.0)
    crouch.progress = max(crouch.progress, 1.0 - duration / whole)
    finish_phase(table, crouch, duration, crouch.velocity, crouch.last_heading - crouch.first_heading)


@formula
def restyle_push(table: MoveTable, plan: Plan, phase: Phase) -> None:
    """For the button and the stick as they now are. A push that has begun keeps its length."""
    if phase.take_off == HOPEFUL and phase.reviews == REVIEWS:
        phase.take_off = STEPS_OFF
    power = _power(plan, phase)
    phase.gentle = 1.0 - power
    if phase.role == LEAP_PUSH:
        phase.launch = min(
            phase.launch, _launch(plan, phase), phase.rise + 1.5 * STRONGEST_PUSH * phase.duration
        )
    else:
        phase.launch = _launch(plan, phase)
        set_aim(
            phase, limited(_jump_wish(plan, phase), _FASTEST_STANDING_JUMP * between(0.6, 1.0, power)), 0.45
        )
        phase.firmness = 0.7
    if phase.role == CROUCH:
        time_crouch(table, phase)
    else:
        finish_phase(
            table, phase, phase.duration, phase.last_velocity, phase.last_heading - phase.first_heading
        )


@formula
def add_standing_push(table: MoveTable, plan: Plan, role: int, take_off: int) -> None:
    """A CROUCH or a JUMP_PUSH."""
    add_phase(plan, role, last_phase(plan).side)
    phase = last_phase(plan)
    phase.take_off = take_off
    _set_jump_style(phase, _power(plan, phase))
    if plan.phases[plan.state.phase_count - 2].role == CROUCH:
        phase.gentle = plan.phases[plan.state.phase_count - 2].gentle
    phase.duration = usual_duration(table, phase)
    phase.closes_step = role == JUMP_PUSH
    if plan.phases[plan.state.phase_count - 2].role == JUMP_LANDING:
        phase.progress = _PAST_THE_BACKSWING if role == JUMP_PUSH else _ALREADY_LOW
        phase.delay = -_ALREADY_LOW * phase.duration
    elif role == CROUCH and phase.start - plan.phases[0].start < 0.1:  # a rising body needs time to turn back
        phase.delay = _TURNING_BACK * max(plan.phases[0].rise - 0.3, 0.0) / GRAVITY
    phase.lands_on_both = True
    phase.last_heading = phase.first_heading + _turn_to(phase, plan.state.wish, 0.3)
    restyle_push(table, plan, phase)
    if role == JUMP_PUSH:
        finish_phase(table, phase, phase.duration, phase.aim, phase.last_heading - phase.first_heading)


@formula
def add_jump_flight(table: MoveTable, plan: Plan) -> None:
    """After a push, or after a run's stance that has led off an edge."""
    push = last_phase(plan)
    role = JUMP_FLIGHT
    if push.role != JUMP_PUSH:
        is_slow = length(push.last_velocity) < (1.7 if push.lands_on_both else 1.0) * _FASTEST_VAULT
        role = VAULT_FLIGHT if is_slow else LEAP_FLIGHT
    add_phase(plan, role, push.side)
    phase = last_phase(plan)
    phase.thrust = 0j
    phase.drive = phase.bank = 0.0
    if push.role not in (LEAP_PUSH, JUMP_PUSH):
        phase.launch = push.last_rise
        phase.gentle = 1.0
        phase.take_off = STEPS_OFF
    elif push.duration <= 0.0:
        phase.launch = push.rise
    duration = max(fall_time(phase.launch, 0.06), 0.1)
    heading_to = plan.state.wish if role == JUMP_FLIGHT else phase.velocity
    turn = _turn_to(phase, heading_to, _WIDEST_SPIN * min(duration / 0.6, 1.0))
    finish_phase(table, phase, duration, phase.velocity, turn)


@formula
def add_fall(table: MoveTable, plan: Plan) -> None:
    add_phase(plan, FALL, last_phase(plan).side)
    finish_phase(table, last_phase(plan), 0.5, last_phase(plan).velocity, 0.0)


@formula
def add_leap_landing(table: MoveTable, plan: Plan, side: int) -> None:
    """On the newest print of `side`, and on into a run's flight."""
    first = plan.state.phase_count
    flight = last_phase(plan)
    landing = (flight.launch if first > 1 else flight.rise) - GRAVITY * flight.duration
    wish = next_wish(plan)
    add_phase(plan, LEAP_LANDING, side)
    phase = last_phase(plan)
    climb = phase.climb
    gentle = phase.gentle
    set_style(phase, wish, True)
    phase.most_thrust = min(phase.most_thrust, _LANDING_THRUST)
    phase.drive *= 0.4
    phase.bank *= 0.4
    phase.climb = climb
    phase.gentle = min(gentle, ramp(-landing, 3.4, 2.2))
    phase.opens_step = True
    add_phase(plan, RUN_FLIGHT, side)
    last_phase(plan).climb = 0.0
    last_phase(plan).drive = max(phase.drive, 0.5) if phase.drive >= 0.0 else phase.drive
    close_step(table, plan, first, False)
    # A hard landing is left low, and the next steps rise out of it.
    phase.last_drop -= _LANDING_SINK * max(-landing - 1.0, 0.0)
    last_phase(plan).last_drop = min(last_phase(plan).last_drop, phase.last_drop + 0.06)


@formula
def add_standing_landing(table: MoveTable, plan: Plan) -> None:
    side = 1 - last_phase(plan).side
    flight = last_phase(plan)
    impact = GRAVITY * flight.duration - (flight.launch if plan.state.phase_count > 1 else flight.rise)
    wish = limited(next_wish(plan), _FASTEST_RECOVERY)
    add_print(plan, side, False)
    add_print(plan, 1 - side, True)
    add_phase(plan, JUMP_LANDING, side)
    phase = last_phase(plan)
    climb = phase.climb
    _set_jump_style(phase, 1.0 - phase.gentle)
    phase.climb = climb - ramp(impact, 3.8, 5.6)
    phase.gentle = min(phase.gentle, ramp(impact, 3.4, 2.2))
    phase.opens_step = True
    phase.closes_step = True
    duration = min(usual_duration(table, phase), _DEEPEST_LANDING / max(impact, 1.0))
    aim = phase.velocity + limited(wish - phase.velocity, _LANDING_BRAKE)
    set_aim(phase, aim, duration + 0.6)
    finish_phase(table, phase, duration, aim, 0.0)
    guess_print(plan, phase, phase.thrust)
    for foot in range(2):
        plan.prints[phase.prints[foot]].leaving = aim
