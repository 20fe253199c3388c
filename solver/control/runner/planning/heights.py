"""The vertical half of a plan: the smoothest push that takes the body through the heights of its poses."""

import numpy as np

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import along, clamp
from solver.control.runner.moves.roles import (
    CROUCH,
    FALL,
    FEET_DOWN,
    IS_JUMP,
    JUMP_LANDING,
    JUMP_PUSH,
    LEAP_LANDING,
    LEAP_PUSH,
    RISE,
    STAND,
    WALK_SINGLE,
)
from solver.control.runner.planning.forces import fall_time, integrate, moment_at, powers_of
from solver.control.runner.planning.least_squares import (
    POSITION,
    ROW,
    SOLUTION,
    VELOCITY,
    System,
    add_gap,
    add_pull,
    add_row,
    clear,
    pin,
    solve,
)
from solver.control.runner.state import NO_PRINT, Footprint, Phase, Plan

_FREE = 3  # coefficients of a phase; its first is the last of the one before, and its last is its third or 0
_SMOOTHNESS = 0.0009  # metres that count as much as a step of 1 m/s² between coefficients
_STRETCHED = 2.5  # weight of a height that a leg's reach sets
_MIDDLE = 0.4
_LAUNCH = 0.3  # seconds: metres that count as much as 1 m/s of a take-off
_HARDEST = 8.2 * GRAVITY
_LOWEST = 0.55  # metres from a foot up to the centre of mass, when its reach would ask for less


@formula
def _within_reach(footprint: Footprint, at: complex, reach: float) -> float:
    """The highest that the centre of mass can be over `at`."""
    away = at - footprint.at
    return footprint.height + float(np.sqrt(max(reach * reach - along(away, away), _LOWEST**2)))


@formula
def _print_at_end(plan: Plan, index: int, side: int) -> int:
    """Under a foot as a phase ends: the one that it bears on, or lands on."""
    if plan.phases[index].prints[side] != NO_PRINT or index + 1 == plan.state.phase_count:
        return int(plan.phases[index].prints[side])
    return int(plan.phases[index + 1].prints[side])


@formula
def set_goals(plan: Plan, is_placed: bool) -> float:
    """The heights of each phase's middle and end. Returns the most that one changed.

    is_placed: whether the horizontal path is known, and so how far the legs must reach.
    """
    change = 0.0
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        floors = 0.0
        feet = 0
        highest = np.inf
        for side in range(2):
            under = _print_at_end(plan, index, side)
            if under != NO_PRINT:
                footprint = plan.prints[under]
                floors += footprint.height
                feet += 1
                if is_placed:
                    highest = min(highest, _within_reach(footprint, phase.last_at, phase.last_reach[side]))
        if feet:
            posed = floors / feet + phase.last_drop
            goal = min(posed, highest)
            change = max(change, abs(goal - phase.last_goal))
            phase.last_goal = goal
            phase.is_stretched = highest < posed
        if FEET_DOWN[phase.role] == 1:
            footprint = plan.prints[phase.prints[phase.side]]
            phase.middle_goal = footprint.height + phase.middle_drop
            if is_placed:
                reached = _within_reach(footprint, phase.middle_at, phase.middle_reach)
                phase.middle_goal = min(phase.middle_goal, reached)
    return change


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
    if phase.role in (JUMP_LANDING, LEAP_LANDING) and not phase.is_stretched:
        return 0.5
    return _STRETCHED if phase.is_stretched else 1.0


@formula
def _state_rows(plan: Plan, system: System, load: float) -> int:
    """Returns the number of unknowns. `height` and `rise` follow the part of the motion that is known."""
    rows = system.rows
    height = plan.phases[0].height
    rise = plan.phases[0].rise
    count = 0
    before = -1  # the unknown that the next phase's force starts from
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        duration = phase.duration
        if duration <= 0.0:
            continue
        known = powers_of((load, 0.0, 0.0, 0.0, 0.0))
        if FEET_DOWN[phase.role]:
            stays = 1.0 * _stays_down(plan, index)
            first = count
            count += _FREE
            if before >= 0:
                add_gap(system, first, before, 0j, _SMOOTHNESS)
            else:
                add_pull(system, first, complex(load, 0.0), _SMOOTHNESS)
            add_gap(system, first + 1, first, 0j, _SMOOTHNESS)
            add_gap(system, first + 2, first + 1, 0j, _SMOOTHNESS)
            add_pull(system, first + 2, 0j, _SMOOTHNESS * (1.0 - stays))
            if FEET_DOWN[phase.role] == 1 and phase.progress < 0.35:
                u = (0.5 - phase.progress) / (1.0 - phase.progress)
                _carry(system, phase, first, before, stays, u, ROW)
                time = u * duration
                free = height + time * (rise - 0.5 * GRAVITY * time) + duration**2 * integrate(known, u).twice
                weight = 1.0 if phase.role == WALK_SINGLE else _MIDDLE
                add_row(system, count, complex(phase.middle_goal - free, 0.0), weight)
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
        height += duration * (rise - 0.5 * GRAVITY * duration) + duration**2 * integrate(known, 1.0).twice
        rise += duration * (load / 5 - GRAVITY)
        load = 0.0
        is_last = index + 1 == plan.state.phase_count
        if phase.role in (LEAP_PUSH, JUMP_PUSH):
            _ask(system, VELOCITY, count, phase.launch - rise, _LAUNCH)
        elif phase.role in (STAND, RISE, JUMP_LANDING) and _stays_down(plan, index):
            _ask(system, VELOCITY, count, -rise, 0.05)
        if IS_JUMP[phase.role] or phase.role == FALL:
            # Its length follows from the take-off, so the landing must not bend the push.
            for k in range(count):
                rows[POSITION, k] = 0.0
            height = phase.last_goal
        elif is_last and not FEET_DOWN[phase.role]:
            _ask(system, VELOCITY, count, -0.5 * GRAVITY * duration - rise, 0.1)
        else:
            _ask(system, POSITION, count, phase.last_goal - height, _end_weight(phase))
    return count


@formula
def _keep_in_bounds(system: System, count: int) -> None:
    """The ground cannot pull, nor a leg bear everything: pin the worst offender until there is none."""
    for _ in range(6):
        solve(system, count)
        worst = -1
        excess = 0.05
        for k in range(count):
            force = system.vectors[SOLUTION, k].real
            if max(-force, force - _HARDEST) > excess:
                worst = k
                excess = max(-force, force - _HARDEST)
        if worst < 0:
            return
        pin(system, worst, complex(clamp(system.vectors[SOLUTION, worst].real, 0.0, _HARDEST), 0.0))


@formula
def solve_heights(plan: Plan, system: System, load: float) -> None:
    """Fill each phase's `support` and vertical motion. `load` is the force at the plan's start."""
    count = 0
    for index in range(plan.state.phase_count):
        count += _FREE * (FEET_DOWN[plan.phases[index].role] > 0 and plan.phases[index].duration > 0.0)
    clear(system, count)
    _keep_in_bounds(system, _state_rows(plan, system, load))
    unknown = 0
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        if index:
            phase.height = plan.phases[index - 1].last_height
            phase.rise = plan.phases[index - 1].last_rise
        support = phase.support
        for k in range(len(support)):
            support[k] = 0.0
        if phase.duration > 0.0:
            if FEET_DOWN[phase.role]:
                support[0] = load
                for k in range(_FREE):
                    support[k + 1] = clamp(system.vectors[SOLUTION, unknown + k].real, 0.0, _HARDEST)
                support[_FREE + 1] = support[_FREE] * _stays_down(plan, index)
                unknown += _FREE
            load = support[_FREE + 1]
        end = moment_at(phase, 1.0)
        if IS_JUMP[phase.role]:
            phase.duration = max(
                fall_time(phase.rise, phase.height - phase.last_goal), min(phase.duration, 0.03)
            )
            end = moment_at(phase, 1.0)
        phase.last_height = end.height
        phase.last_rise = end.rise
