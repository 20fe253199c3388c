"""The steps of walking and running, and standing still."""

import numpy as np

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import (
    along,
    between,
    clamp,
    facing,
    length,
    limited,
    outward,
    ramp,
    towards,
)
from solver.control.runner.moves.roles import (
    LEAP_LANDING,
    RUN_FLIGHT,
    RUN_STANCE,
    STAND,
    WALK_DOUBLE,
    WALK_SINGLE,
)
from solver.control.runner.moves.table import MoveTable, blend_of, foot_point, usual_duration
from solver.control.runner.planning.footholds import crossing, in_time
from solver.control.runner.scheduling.effort import (
    FASTEST_WALK,
    FULL_THRUST,
    STILL,
    carved,
    effort_of,
    most_acceleration,
    most_turn,
    shortest_flight,
    turn_towards,
)
from solver.control.runner.scheduling.phases import (
    add_phase,
    aim_print,
    finish_phase,
    guess_print,
    last_phase,
    newest_print,
)
from solver.control.runner.scheduling.take_offs import fitted_stride, next_wish
from solver.control.runner.state import PLANNED, Footprint, Phase, Plan
from solver.control.runner.surroundings.route import BOX, distance_to, grade_near

LONGEST_CONTACT = 1.0  # metres that the body travels over one foot
_RESPONSE = 0.2  # seconds in which a step would like to make up its error
_MOST_TWIST = 0.95  # rad between a planted foot and the body
_SHARPEST_CHANGE = 8.6  # m/s² from one step to the next, for the legs must swing across
_CROSSING_CHANGE = 1.6
_BRISKNESS = 0.94  # of its time: the longest steps would leave no reach to hold the speed with
_USUAL_DOUBLE = 0.1
_WALKING_CLIMB, _RUNNING_CLIMB = 0.38, 1.15  # m/s upwards at which a variation is played in full
_TURN_CHOICES = 4
_WIDE_STEP = 0.18  # metres
_CROSSING_COST = 8.1  # radians of turn that are given up to spare a metre
_SETTLED = 0.43  # m/s at the end of a step, under which the next foot can close to a stand
_SHIFTING = 0.45  # seconds more to bring the weight over one foot, from a wide stance at rest
_STAND = 0.3  # seconds that one plan of standing lasts
_CATCHING = 0.35  # seconds of its travel by which a walker's foot lands ahead
_STUMBLE, _STUMBLE_EXCESS = 1.7, 0.93  # m/s, and beyond the wish
_JOINED_RUN = 0.2  # of a run's stance that a walk's double support stands in for


@formula
def is_committed(plan: Plan, index: int) -> bool:
    """Whether a print's place is already given, which leaves its step little to choose."""
    return index < PLANNED or plan.prints[index].is_fixed


@formula
def _will_run(plan: Plan, wish: complex, at: complex, velocity: complex) -> bool:
    route = plan.route
    is_on_stairs = route.stairs_start - 1.0 < distance_to(route, at) < route.stairs_end + 0.3
    if is_on_stairs and length(plan.state.wish) > FASTEST_WALK and length(wish) > 0.7:
        return True
    return length(wish) > FASTEST_WALK or length(velocity) > FASTEST_WALK + 0.35


@formula
def _stumbles(plan: Plan, side: int, wish: complex) -> bool:
    """Whether a foot that can no longer move far would tip a walker, like a pendulum, into a run."""
    earlier = last_phase(plan)
    index = newest_print(plan, side)
    footprint = plan.prints[index]
    under = earlier.last_at + _CATCHING * earlier.last_velocity
    foot = footprint.at if is_committed(plan, index) else in_time(plan, footprint, under)
    leaving = 1.53 * earlier.last_velocity + 3.8 * (earlier.last_at - foot + 0.06 * facing(footprint.heading))
    return length(leaving) > max(_STUMBLE, along(wish, towards(leaving)) + _STUMBLE_EXCESS)


@formula
def _eased_wish(wish: complex, heading: float, is_running: bool) -> complex:
    """A walker turns round before it sets off."""
    if is_running:
        return wish
    return wish * clamp(along(towards(wish), facing(heading)) + 0.45, 0.1, 1.0)


@formula
def _within_a_swing(phase: Phase, acceleration: complex) -> complex:
    """A change of thrust moves the foot from the last one's line: not too far, nor far across it."""
    before = 0j if phase.is_starting else GRAVITY * phase.thrust
    change = acceleration - before
    if along(acceleration, before) < 0.5 * along(before, before):
        change = limited(change, _SHARPEST_CHANGE)
    out = 1j * facing(phase.first_heading) * outward(phase.side)
    stride = abs(along(phase.velocity, facing(phase.first_heading))) * _RESPONSE
    across = _CROSSING_CHANGE + 2.6 * max(stride - 0.5, 0.0)
    return before + change - out * max(along(change, out) - across, 0.0)


@formula
def set_style(phase: Phase, wish: complex, is_running: bool) -> None:
    """For a step that starts with this phase."""
    facing_wish = wish
    wish = carved(wish, phase.velocity)
    error = wish - phase.velocity
    most = most_acceleration(phase.velocity, error, 0j if phase.is_starting else phase.thrust, is_running)
    acceleration = limited(error * (1.0 / _RESPONSE), most)
    phase.facing_wish = facing_wish
    eased = _within_a_swing(phase, acceleration)
    if length(eased - acceleration) > 0.01:
        acceleration = eased
        wish = phase.velocity + _RESPONSE * acceleration
        most = length(acceleration)
    forward = facing(phase.first_heading)
    phase.wish = wish
    phase.most_thrust = most / GRAVITY
    phase.effort = effort_of(error)
    phase.firmness = 1.0
    phase.is_settling = False
    phase.is_starting = False
    phase.ascent = 0.0
    phase.stair_stride = 0j
    phase.lands_on_both = False
    felt = acceleration * (phase.effort / FULL_THRUST)
    steady = length(wish) if phase.effort == 0.0 else length(phase.velocity + 0.5 * _RESPONSE * acceleration)
    phase.speed = steady * ramp(along(towards(phase.velocity + 0.1 * wish), forward), -0.3, 0.7)
    phase.drive = clamp(along(felt, forward), -1.0, 1.0)
    phase.bank = clamp(outward(phase.side) * along(felt, 1j * forward), -1.0, 1.0)
    phase.climb = 0.0
    phase.gentle = 0.0


@formula
def _set_climb(plan: Plan, phase: Phase, is_running: bool) -> None:
    route = plan.route
    if route.count:
        onward = along(phase.velocity + limited(phase.wish - phase.velocity, 0.5), route.way)
        phase.ascent = grade_near(route, phase.at) * onward
        phase.climb = clamp(phase.ascent / (_RUNNING_CLIMB if is_running else _WALKING_CLIMB), -1.0, 1.0)


@formula
def _fit_step(plan: Plan, first: int, stance: Phase, seconds: float) -> float:
    """Stretch a step to the length that stairs or a lip ask of it. Returns its new time."""
    opening = plan.phases[first]
    reached = opening.velocity + limited(
        opening.wish - opening.velocity, opening.most_thrust * GRAVITY * seconds
    )
    speed = along(0.4 * opening.velocity + 0.6 * reached, plan.route.way)
    footprint = plan.prints[stance.prints[stance.side]]
    foot = opening.at + 0.45 * stance.duration * opening.velocity
    if stance.prints[stance.side] < PLANNED or footprint.is_valid:
        foot = footprint.at
    stride = fitted_stride(plan, foot, speed, seconds)
    if stride == 0.0 or speed < 0.3:
        return seconds
    spent = 0.0 if opening.opens_step else _USUAL_DOUBLE
    stretch = clamp((stride / speed - spent) / seconds, 0.72, 1.3)
    total = 0.0
    for index in range(first, plan.state.phase_count):
        phase = plan.phases[index]
        if stride == plan.route.stair_stride:
            phase.stair_stride = stride * plan.route.way
        if phase.role == RUN_FLIGHT:
            phase.duration = clamp(stretch * seconds - total, shortest_flight(phase.speed), 0.24)
        else:
            phase.duration *= stretch**0.5 if stance.role != WALK_SINGLE else stretch
        total += phase.duration
    return total


@formula
def _sway(table: MoveTable, stance: Phase, seconds: float) -> complex:
    """The velocity towards the other foot with which a step of the poses' width ends."""
    half_width = abs(foot_point(table, stance, blend_of(table, stance), 0, stance.side)[0])
    half_width = between(max(half_width, 0.03), 0.085, stance.effort)
    speed = half_width * 3.1 * np.tanh(1.6 * seconds)
    return complex(-1j * facing(stance.last_heading) * (outward(stance.side) * speed))


@formula
def _duration(table: MoveTable, phase: Phase, is_starting: bool) -> float:
    duration = usual_duration(table, phase) * (1.0 - phase.progress)
    if phase.role == WALK_DOUBLE and is_starting:
        return between(0.2, 0.06, ramp(length(phase.wish), 1.0, 3.0))
    if phase.role == WALK_SINGLE and is_starting:
        return between(duration, 0.22, ramp(length(phase.wish), 1.5, 3.0))
    if phase.role == WALK_SINGLE:
        return duration * between(1.0, _BRISKNESS, ramp(phase.speed, 1.2, 1.5) * ramp(phase.speed, 2.1, 1.8))
    if phase.role == LEAP_LANDING:
        return min(duration, 0.24, (0.6 + 0.05 * phase.speed) / length(phase.velocity))
    if phase.role == RUN_STANCE:
        return min(duration, LONGEST_CONTACT / length(phase.velocity))
    if phase.role == RUN_FLIGHT:
        return max(duration, shortest_flight(phase.speed))
    return duration


@formula
def _turn(plan: Plan, opening: Phase, stance: Phase, velocity: complex, seconds: float) -> float:
    """The step's turn: towards the wish, but not so that the next foot would have to cross this one."""
    wanted = turn_towards(opening.first_heading, opening.facing_wish, velocity)
    most = most_turn(seconds)
    best = clamp(wanted, -most, most)
    if opening.effort == 0.0 and abs(wanted) < 0.2:
        return best
    next_side = 1 - stance.side
    step = velocity * seconds
    least = np.inf
    for choice in range(-_TURN_CHOICES, _TURN_CHOICES + 1):
        turn = clamp(wanted, -most, most) + most * choice / _TURN_CHOICES
        if abs(turn) <= most + 1e-9:
            forward = facing(opening.first_heading + turn)
            width = 1j * forward * (outward(next_side) * _WIDE_STEP)
            cost = abs(turn - wanted) + _CROSSING_COST * crossing(step + width, forward, next_side, False)
            if cost < least:
                least = cost
                best = turn
    return best


@formula
def close_step(table: MoveTable, plan: Plan, first: int, is_starting: bool) -> None:
    """Time the phases from `first` on, which make up one step, and say what it is to achieve."""
    opening = plan.phases[first]
    last = last_phase(plan)
    stance = plan.phases[plan.state.phase_count - 1 - (last.role == RUN_FLIGHT)]
    footprint = plan.prints[stance.prints[stance.side]]
    seconds = 0.0
    for index in range(first, plan.state.phase_count):
        phase = plan.phases[index]
        phase.duration = _duration(table, phase, is_starting)
        if phase.role == WALK_DOUBLE and is_starting and length(phase.wish) < STILL:
            width = length(plan.prints[phase.prints[0]].at - plan.prints[phase.prints[1]].at)
            phase.duration += _SHIFTING * ramp(width, 0.25, 0.6) * ramp(length(phase.velocity), 0.35, 0.15)
        seconds += phase.duration
    if plan.route.count and not is_starting:
        seconds = _fit_step(plan, first, stance, seconds)
    stance.flight_time = last.duration
    most_change = opening.most_thrust * GRAVITY * seconds
    change = limited(opening.wish - opening.velocity, most_change)
    aim = opening.velocity + change
    expected = aim
    committed = is_committed(plan, stance.prints[stance.side])
    if committed:
        expected = footprint.leaving + limited(aim - footprint.leaving, 0.3)
    turn = _turn(plan, opening, stance, expected, seconds)
    if stance.prints[stance.side] >= PLANNED:
        aim_print(plan, footprint, opening.first_heading + 0.6 * turn)
    twist = opening.first_heading - footprint.heading
    turn = clamp(turn, min(-_MOST_TWIST - twist, 0.0), max(_MOST_TWIST - twist, 0.0))
    start_velocity = opening.velocity
    elapsed = 0.0
    for index in range(first, plan.state.phase_count):
        phase = plan.phases[index]
        if index > first:
            earlier = plan.phases[index - 1]
            phase.start = earlier.start + earlier.duration
            phase.at = earlier.last_at
            phase.velocity = earlier.last_velocity
            phase.first_heading = earlier.last_heading
        elapsed += phase.duration
        share = 1.0 if phase.role != WALK_DOUBLE else elapsed / seconds
        velocity = start_velocity + share * (expected - start_velocity)
        finish_phase(table, phase, phase.duration, velocity, turn * phase.duration / seconds)
        phase.aim = aim
        phase.is_starting = is_starting
        phase.firmness = 0.5 if committed else 1.0
        phase.thrust = change * (phase.effort / (GRAVITY * seconds))
    guess_print(plan, stance, stance.thrust)
    last.closes_step = True
    last.sway = stance.sway = _sway(table, stance, seconds)
    last.is_settling = (
        last.role == WALK_SINGLE and length(opening.facing_wish) < STILL and length(expected) < _SETTLED
    )


@formula
def add_stride(table: MoveTable, plan: Plan, side: int, other_is_down: bool, is_starting: bool) -> None:
    """One step on the newest print of `side`, up to the other foot's landing."""
    earlier = last_phase(plan)
    wish = next_wish(plan)
    is_running = _will_run(plan, wish, earlier.last_at, earlier.last_velocity)
    eased = _eased_wish(wish, earlier.last_heading, is_running)
    is_running = is_running or _stumbles(plan, side, wish)
    # From a stand, no foot is placed to push a run.
    flies = is_running and not (is_starting and length(earlier.last_velocity) < 1.0)
    stance = RUN_STANCE if flies else WALK_SINGLE
    first = plan.state.phase_count
    joins_walk = other_is_down or earlier.role == WALK_DOUBLE
    add_phase(plan, WALK_DOUBLE if other_is_down else stance, side)
    set_style(last_phase(plan), eased, is_running)
    is_backing = plan.route.obstacle == BOX and along(wish, plan.state.wish) < 0.0
    if is_backing:
        set_style(last_phase(plan), wish, False)
    last_phase(plan).facing_wish = -wish if is_backing else wish
    _set_climb(plan, last_phase(plan), flies)
    last_phase(plan).opens_step = earlier.role != WALK_DOUBLE
    if other_is_down:
        add_phase(plan, stance, side)
    if flies:
        last_phase(plan).progress = _JOINED_RUN * joins_walk
        add_phase(plan, RUN_FLIGHT, side)
    close_step(table, plan, first, is_starting)


@formula
def add_rest(table: MoveTable, plan: Plan, role: int) -> None:
    """A phase on both feet that ends at rest."""
    add_phase(plan, role, last_phase(plan).side)
    phase = last_phase(plan)
    climb = phase.climb
    gentle = phase.gentle
    set_style(phase, 0j, False)
    phase.speed = 0.0
    phase.drive = 0.0
    phase.bank = 0.0
    if role != STAND:
        phase.climb = climb
        phase.gentle = gentle
    phase.opens_step = True
    phase.closes_step = True
    phase.aim = 0j
    phase.sway = 0j
    phase.thrust = 0j
    phase.effort = 1.0
    phase.firmness = 0.6
    phase.most_thrust = 1e9
    turn = _between_feet(plan.prints[phase.prints[0]], plan.prints[phase.prints[1]]) - phase.first_heading
    finish_phase(table, phase, _STAND if role == STAND else usual_duration(table, phase), 0j, turn)


@formula
def _between_feet(left: Footprint, right: Footprint) -> float:
    return 0.5 * (left.heading + right.heading)
