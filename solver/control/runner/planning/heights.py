"""The vertical half of a plan: the smoothest push that takes the body near the heights of its goals."""

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.moves.roles import (
    CROUCH,
    FEET_DOWN,
    IS_AIRBORNE,
    IS_JUMP,
    JUMP_LANDING,
    JUMP_PUSH,
    LEAP_LANDING,
    LEAP_PUSH,
    RISE,
    RUN_FLIGHT,
    RUN_STANCE,
    STAND,
    WALK_DOUBLE,
    WALK_SINGLE,
)
from solver.control.runner.planning.bounds import solve_bounded
from solver.control.runner.planning.forces import fall_time, integrate, moment_at, powers_of
from solver.control.runner.planning.least_squares import (
    FEASIBLE,
    LEAST,
    PHASE_ENDS,
    POSITION,
    ROW,
    VELOCITY,
    System,
    add_gap,
    add_pull,
    add_row,
    clear,
)
from solver.control.runner.scheduling.take_offs import STEPS_OFF
from solver.control.runner.state import Phase, Plan

_FREE = 3  # coefficients of a phase; its first is the last of the one before, and its last is its third or 0
_SMOOTHNESS = 0.0014  # metres that count as much as a step of 1 m/s² between coefficients
# Weights of heights.
_CEILING = 14.0
_SOFT_IMPACT = 2.0  # m/s
_HARDEST_SHOCK = 4.5  # body weights
_BRACING = 1.3  # body weights for each m/s more
_MIDDLE = 0.56
# Of vertical speeds, in seconds: the metres that count as much as 1 m/s.
_LAUNCH = 0.8
_RHYTHM = 0.087
_REST = 0.06
_REBOUND = 0.5  # m/s upwards, out of a leap's landing
_HARDEST = 8.2 * GRAVITY
_FASTEST_RISE = 2.2  # m/s
_MOST_CORRECTIONS = 5
_MOST_PASSES = 3  # a landing can only be solved once its take-off is
_EXPECTED = 0.05  # m/s


@formula
def _hardest(plan: Plan) -> float:
    """A fall from too high must still be stopped before the body meets the ground."""
    return max(_HARDEST, 2.2 * min(plan.phases[0].rise, 0.0) ** 2)


@formula
def _shock(plan: Plan, index: int, rise: float) -> float:
    """The force with which a phase starts at once: a leg meets a jump's landing already braced."""
    if index == 0 or not IS_JUMP[plan.phases[index - 1].role]:
        return 0.0
    return GRAVITY * min(_BRACING * max(-rise - _SOFT_IMPACT, 0.0), _HARDEST_SHOCK)


@formula
def _stays_down(plan: Plan, index: int) -> bool:
    following = min(index + 1, plan.state.phase_count - 1)
    return bool(FEET_DOWN[plan.phases[following].role] > 0)


@formula
def _carry(system: System, phase: Phase, first: int, before: int, stays: float, u: float, row: int) -> None:
    """Put into `row` how the unknowns move the height by u; the phase's own start at `first`."""
    rows = system.rows
    for k in range(first):
        rows[row, k] = rows[POSITION, k] + u * phase.duration * rows[VELOCITY, k]
    squared = phase.duration**2
    if before >= 0:
        rows[row, before] += squared * integrate(powers_of((1.0, 0.0, 0.0, 0.0, 0.0)), u).twice
    rows[row, first] = squared * integrate(powers_of((0.0, 1.0, 0.0, 0.0, 0.0)), u).twice
    rows[row, first + 1] = squared * integrate(powers_of((0.0, 0.0, 1.0, 0.0, 0.0)), u).twice
    rows[row, first + 2] = squared * integrate(powers_of((0.0, 0.0, 0.0, 1.0, stays)), u).twice


@formula
def _ask(system: System, row: int, count: int, target: float, weight: float) -> None:
    for k in range(count):
        system.rows[ROW, k] = system.rows[row, k]
    add_row(system, count, complex(target, 0.0), weight)


@formula
def _end_weight(phase: Phase) -> float:
    if phase.role == CROUCH:
        return 0.1
    return 0.3 if phase.role == LEAP_LANDING else 1.0


@formula
def _least_support(phase: Phase) -> float:
    """A leg that bears nothing cannot steer."""
    if phase.role in (RUN_STANCE, LEAP_LANDING):
        return 0.8 * GRAVITY * (1.0 - phase.progress)
    if phase.role == JUMP_PUSH:
        return 1.2 * GRAVITY * (1.0 - phase.progress)
    if phase.role == LEAP_PUSH:
        return GRAVITY * (1.0 - phase.progress) * min(0.4 * phase.speed, 1.5) * (phase.take_off != STEPS_OFF)
    if phase.role == CROUCH:
        return 0.25 * GRAVITY
    return 0.35 * GRAVITY if phase.role in (WALK_SINGLE, WALK_DOUBLE) else 0.0


@formula
def _smoothness_rows(system: System, first: int, before: int, load: float, stays: float) -> None:
    if before >= 0:
        add_gap(system, first, before, 0j, _SMOOTHNESS)
    else:
        add_pull(system, first, complex(load, 0.0), _SMOOTHNESS)
    add_gap(system, first + 1, first, 0j, _SMOOTHNESS)
    add_gap(system, first + 2, first + 1, 0j, _SMOOTHNESS)
    add_pull(system, first + 2, 0j, _SMOOTHNESS * (1.0 - stays))


@formula
def _unforced(height: float, rise: float, load: float, duration: float, u: float) -> float:
    """The height by u with all unknowns at zero, and `load` as the first coefficient."""
    time = u * duration
    pushed = duration**2 * integrate(powers_of((load, 0.0, 0.0, 0.0, 0.0)), u).twice
    return height + time * (rise - 0.5 * GRAVITY * time) + pushed


@formula
def _state_rows(plan: Plan, system: System, load: float, total: int) -> None:
    """`height` and `rise` follow the part of the motion that does not depend on the `total` unknowns."""
    rows = system.rows
    height = plan.phases[0].height
    rise = plan.phases[0].rise
    count = 0
    before = -1  # the unknown that the next phase's force starts from
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        duration = phase.duration
        phase.headroom = 1.0
        for k in range(total):
            rows[PHASE_ENDS + index, k] = 0.0
        if duration <= 0.0:
            continue
        if FEET_DOWN[phase.role]:
            load += _shock(plan, index, rise)
            stays = 1.0 * _stays_down(plan, index)
            first = count
            count += _FREE
            _smoothness_rows(system, first, before, load, stays)
            for k in range(first, count):
                rows[LEAST, k] = _least_support(phase)
            if phase.role in (WALK_SINGLE, RUN_STANCE, LEAP_LANDING) and phase.progress < 0.35:
                u = (0.5 - phase.progress) / (1.0 - phase.progress)
                _carry(system, phase, first, before, stays, u, ROW)
                lack = phase.middle_goal - _unforced(height, rise, load, duration, u)
                add_row(system, count, complex(lack, 0.0), _MIDDLE if phase.role == RUN_STANCE else 1.0)
            _carry(system, phase, first, before, stays, 1.0, POSITION)
            if before >= 0:
                rows[VELOCITY, before] += duration / 5
            for k in range(first, count):
                rows[VELOCITY, k] = duration / 5
            rows[VELOCITY, count - 1] *= 1.0 + stays
            before = count - 1 if stays else -1
        else:
            for k in range(count):
                rows[POSITION, k] += duration * rows[VELOCITY, k]
            before = -1
        height = _unforced(height, rise, load, duration, 1.0)
        rise += duration * (load / 5 - GRAVITY)
        load = 0.0
        if phase.role in (LEAP_PUSH, JUMP_PUSH):
            _ask(system, VELOCITY, count, phase.launch - rise, _LAUNCH)
        elif phase.role == LEAP_LANDING:
            _ask(system, VELOCITY, count, _REBOUND - rise, 1.5 * _RHYTHM)
        elif phase.role == RUN_FLIGHT:
            _ask(system, VELOCITY, count, phase.ascent - 0.5 * GRAVITY * duration - rise, _RHYTHM)
        elif phase.role == WALK_SINGLE:
            _ask(system, VELOCITY, count, phase.ascent - 0.06 * phase.speed - rise, _RHYTHM)
        elif phase.role in (STAND, RISE, JUMP_LANDING):
            _ask(system, VELOCITY, count, -rise, _REST)
        if IS_AIRBORNE[phase.role]:
            # Its length follows from the take-off, so what comes after must not bend the push.
            if not phase.is_lost:
                for k in range(count):
                    rows[POSITION, k] = 0.0
                    rows[VELOCITY, k] = 0.0
                height = phase.last_goal
                rise = phase.launch - GRAVITY * duration
        elif FEET_DOWN[phase.role] or index + 1 < plan.state.phase_count:
            _ask(system, POSITION, count, phase.last_goal - height, _end_weight(phase))
            phase.headroom = phase.ceiling - height
            for k in range(count):
                rows[PHASE_ENDS + index, k] = rows[POSITION, k]


@formula
def _hold_ceiling(plan: Plan, system: System, count: int) -> bool:
    """Pull down the first phase that ends out of a leg's reach, if there is one."""
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        lifted = 0.0
        for k in range(count):
            lifted += system.rows[PHASE_ENDS + index, k] * system.rows[FEASIBLE, k]
        if lifted > phase.headroom + 0.004:
            _ask(system, PHASE_ENDS + index, count, phase.headroom, _CEILING)
            phase.headroom = 1e9
            return True
    return False


@formula
def _limit_rise(phase: Phase) -> None:
    """Whatever the solution asks, only a jump's push may throw the body upwards."""
    excess = moment_at(phase, 1.0).rise - _FASTEST_RISE
    if excess <= 0.0 or phase.role in (LEAP_PUSH, JUMP_PUSH):
        return
    support = phase.support
    gained = 0.0
    for k in range(1, len(support)):
        gained += support[k] * phase.duration / len(support)
    kept = max(1.0 - excess / (gained + 1e-9), 0.0)
    for k in range(1, len(support)):
        support[k] *= kept


@formula
def _follow_solution(plan: Plan, system: System, load: float) -> float:
    """Returns the most m/s by which a jump lands harder or softer than the solution took it to."""
    surprise = 0.0
    unknown = 0
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        if index:
            phase.height = plan.phases[index - 1].last_height
            phase.rise = plan.phases[index - 1].last_rise
        assumed = phase.launch - GRAVITY * phase.duration
        support = phase.support
        for k in range(len(support)):
            support[k] = 0.0
        if phase.duration > 0.0:
            if FEET_DOWN[phase.role]:
                support[0] = load + _shock(plan, index, phase.rise)
                for k in range(_FREE):
                    support[k + 1] = system.rows[FEASIBLE, unknown + k]
                support[_FREE + 1] = support[_FREE] * _stays_down(plan, index)
                unknown += _FREE
                _limit_rise(phase)
            load = support[_FREE + 1]
            if IS_JUMP[phase.role] and not phase.is_lost:
                landing = fall_time(phase.rise, phase.height - phase.last_goal)
                phase.duration = max(landing, min(phase.duration, 0.03))
        if IS_JUMP[phase.role]:
            phase.launch = phase.rise
        end = moment_at(phase, 1.0)
        phase.last_height = end.height
        phase.last_rise = end.rise
        if IS_JUMP[phase.role] and not phase.is_lost and phase.duration > 0.0:
            surprise = max(surprise, abs(end.rise - assumed))
    return surprise


@formula
def solve_heights(plan: Plan, system: System, load: float) -> None:
    """Fill each phase's `support` and vertical motion. `load` is the force at the plan's start."""
    count = 0
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        count += _FREE * (FEET_DOWN[phase.role] > 0 and phase.duration > 0.0)
    if IS_JUMP[plan.phases[0].role]:
        plan.phases[0].launch = plan.phases[0].rise
    for _ in range(_MOST_PASSES):
        clear(system, count)
        _state_rows(plan, system, load, count)
        for correction in range(_MOST_CORRECTIONS):
            # The ground cannot pull, nor a leg bear everything.
            solve_bounded(system, count, _hardest(plan), correction == 0)
            if not _hold_ceiling(plan, system, count):
                break
        if _follow_solution(plan, system, load) < _EXPECTED:
            return
