"""The horizontal half of a plan: the leans and footprints that give each step its velocity.

A force through the centre of mass c, at height h and with lean s, meets the ground at c − s·h. That
centre of pressure must lie under the feet. With the heights known, all of it is linear in the leans
and the footprints, so one least squares finds them.
"""

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import between, facing, limited, outward
from solver.control.runner.moves.move_set import ATHLETE_LEG
from solver.control.runner.moves.roles import (
    CROUCH,
    FEET_DOWN,
    FIRST_PRESSURE,
    JUMP_PUSH,
    LAST_PRESSURE,
    STAND,
    WALK_DOUBLE,
)
from solver.control.runner.planning.forces import integrate, moment_at, powers_of
from solver.control.runner.planning.least_squares import (
    PHASE_ENDS,
    POSITION,
    ROW,
    SOLUTION,
    STEP_START,
    VELOCITY,
    System,
    add_gap,
    add_pull,
    add_row,
    clear,
    pin,
)
from solver.control.runner.state import NO_PRINT, PLANNED, Phase, Plan

STANCE_WIDTH = 0.24  # metres between the balls of standing feet
_SAMPLES = (0.15, 0.5, 0.85)  # of a phase, where the centre of pressure is held
_ON_ONE_FOOT = 5.8  # m/s of a step's velocity that count as much as a metre of the centre of pressure
_ON_BOTH_FEET = 3.6
_SHIFT = 0.037  # metres that the weight moves within a foot, against a thrust
_ROCKING = 0.13  # the same, in a flat foot that starts a move
_STEADY_END = 0.6  # weight of a steady step's last velocity, beside its mean
_TIDINESS, _TOGETHER = 1.1, 3.5  # of the gap between two feet that close up, and that land at once
_GRIP = 0.95  # the most friction that a plan may need


@formula
def print_unknown(index: int) -> int:
    """The planned footprints are the first unknowns, measured from the plan's start. Leans follow."""
    return index - PLANNED


@formula
def _share(phase: Phase, side: int, progress: float) -> float:
    """Of the load, on one foot."""
    if phase.prints[side] == NO_PRINT:
        return 0.0
    if phase.role == WALK_DOUBLE:
        return progress if side == phase.side else 1.0 - progress
    return float(1.0 / FEET_DOWN[phase.role])


@formula
def _pressure_row(plan: Plan, system: System, phase: Phase, first: int, u: float, free: complex) -> None:
    """`free` is where the centre of mass would be by then with no lean."""
    rows = system.rows
    sums = integrate(powers_of(phase.support), u)
    time = u * phase.duration
    height = phase.height + time * (phase.rise - 0.5 * GRAVITY * time) + phase.duration**2 * sums.twice
    for k in range(first):
        rows[ROW, k] = rows[POSITION, k] + time * rows[VELOCITY, k]
    progress = between(phase.progress, 1.0, u)
    ahead = ATHLETE_LEG * between(FIRST_PRESSURE[phase.role], LAST_PRESSURE[phase.role], progress)
    shift = _SHIFT
    if phase.is_starting or phase.role in (CROUCH, JUMP_PUSH):
        ahead = between(ahead, ATHLETE_LEG * FIRST_PRESSURE[STAND], 1.0 * phase.is_starting)
        shift = _ROCKING
    target = phase.torque_shift - free - shift * limited(3.9 * phase.thrust, 1.0)
    for side in range(2):
        share = _share(phase, side, progress)
        if share > 0.0:
            footprint = plan.prints[phase.prints[side]]
            height -= share * footprint.height
            target += share * ahead * facing(footprint.heading)
            if phase.prints[side] >= PLANNED:
                rows[ROW, print_unknown(phase.prints[side])] -= share
            else:
                target += share * (footprint.at - plan.phases[0].at)
    height = max(height, 0.4)
    rows[ROW, first] = phase.duration**2 * (sums.twice - sums.late_twice) - (1.0 - u) * height
    rows[ROW, first + 1] = phase.duration**2 * sums.late_twice - u * height
    weight = _ON_ONE_FOOT if FEET_DOWN[phase.role] == 1 else _ON_BOTH_FEET
    add_row(system, first + 2, target, weight)


@formula
def _step_rows(system: System, phase: Phase, count: int, drift: complex, seconds: float) -> None:
    """As a step closes, `seconds` after it opened. `drift` is the velocity with no lean."""
    rows = system.rows
    for k in range(count):
        rows[ROW, k] = rows[VELOCITY, k]
    is_whole = seconds > 0.0
    weight = between(_STEADY_END, 1.0, phase.effort) * phase.firmness
    add_row(system, count, phase.aim + phase.sway - drift, weight)
    if is_whole and phase.effort < 1.0:
        for k in range(count):
            rows[ROW, k] = (rows[POSITION, k] - rows[STEP_START, k]) / seconds
        add_row(system, count, phase.aim - drift, (1.0 - phase.effort) * phase.firmness)


@formula
def _print_rows(plan: Plan, system: System) -> None:
    origin = plan.phases[0].at
    for index in range(PLANNED, plan.state.print_count):
        footprint = plan.prints[index]
        unknown = print_unknown(index)
        add_pull(system, unknown, footprint.at - origin, 1e-3)
        if footprint.is_fixed:
            pin(system, unknown, footprint.at - origin)
        elif footprint.is_beside:
            other = plan.prints[footprint.before]
            heading = 0.5 * (footprint.heading + other.heading)
            gap = 1j * facing(heading) * (outward(footprint.side) * STANCE_WIDTH)
            if footprint.before >= PLANNED:
                weight = _TOGETHER if other.phase == footprint.phase else _TIDINESS
                add_gap(system, unknown, print_unknown(footprint.before), gap, weight)
            else:
                add_pull(system, unknown, other.at + gap - origin, _TIDINESS)


@formula
def state_leans(plan: Plan, system: System) -> int:
    """Fill the system, and return the number of unknowns."""
    rows = system.rows
    count = print_unknown(plan.state.print_count)
    total = count
    for index in range(plan.state.phase_count):
        total += 2 * (FEET_DOWN[plan.phases[index].role] > 0)
        plan.phases[index].is_held_back = False
    clear(system, total)
    _print_rows(plan, system)
    drift = plan.phases[0].velocity
    time = 0.0
    opened = -1.0
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        duration = phase.duration
        if duration <= 0.0:
            continue
        if phase.opens_step:
            opened = time
            for k in range(count):
                rows[STEP_START, k] = rows[POSITION, k]
        if FEET_DOWN[phase.role]:
            for u in _SAMPLES:
                _pressure_row(plan, system, phase, count, u, (time + u * duration) * drift)
        for k in range(count):
            rows[POSITION, k] += duration * rows[VELOCITY, k]
        if FEET_DOWN[phase.role]:
            sums = integrate(powers_of(phase.support), 1.0)
            rows[POSITION, count] = duration**2 * (sums.twice - sums.late_twice)
            rows[POSITION, count + 1] = duration**2 * sums.late_twice
            rows[VELOCITY, count] = duration * (sums.once - sums.late_once)
            rows[VELOCITY, count + 1] = duration * sums.late_once
            count += 2
        for k in range(total):
            rows[PHASE_ENDS + index, k] = rows[POSITION, k]
        time += duration
        if phase.closes_step:
            _step_rows(system, phase, count, drift, time - opened if opened >= 0.0 else 0.0)
            opened = -1.0
    return count


@formula
def take_leans(plan: Plan, system: System) -> None:
    """Read the solution into the phases and the free footprints, and follow the motion that it gives."""
    solution = system.vectors[SOLUTION]
    for index in range(PLANNED, plan.state.print_count):
        if not plan.prints[index].is_fixed:
            plan.prints[index].at = plan.phases[0].at + solution[print_unknown(index)]
    unknown = print_unknown(plan.state.print_count)
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        if index:
            earlier = plan.phases[index - 1]
            phase.start = earlier.start + earlier.duration
            phase.began = phase.start
            phase.at = earlier.last_at
            phase.velocity = earlier.last_velocity
        if FEET_DOWN[phase.role] and phase.duration > 0.0:
            phase.first_lean = limited(solution[unknown], _GRIP)
            phase.last_lean = limited(solution[unknown + 1], _GRIP)
            unknown += 2
        end = moment_at(phase, 1.0)
        phase.last_at = end.at
        phase.last_velocity = end.velocity
        phase.middle_at = moment_at(phase, max(0.5 - phase.progress, 0.0) / (1.0 - phase.progress + 1e-9)).at
        if FEET_DOWN[phase.role] == 1:
            plan.prints[phase.prints[phase.side]].leaving = end.velocity
            plan.prints[phase.prints[phase.side]].leaving_role = phase.role
    for index in range(PLANNED, plan.state.print_count):
        swing = plan.phases[plan.prints[index].phase]
        plan.prints[index].lands = swing.start + swing.duration
