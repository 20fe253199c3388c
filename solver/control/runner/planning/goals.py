"""How high the centre of mass should be in a plan: where its poses hold it, if the legs reach that far."""

import numpy as np

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import along, facing, length, ramp
from solver.control.runner.moves.roles import (
    FEET_DOWN,
    IS_JUMP,
    JUMP_FLIGHT,
    JUMP_PUSH,
    LEAP_LANDING,
    LEAP_PUSH,
    RUN_FLIGHT,
    RUN_STANCE,
    STAND,
    VAULT_FLIGHT,
    WALK_DOUBLE,
    WALK_SINGLE,
)
from solver.control.runner.state import NO_PRINT, Footprint, Phase, Plan

_LOWEST = 0.785  # metres from a foot up to the centre of mass, when its reach would ask for less
_UNEVEN = 0.052  # metres by which a run's touchdown and take-off may differ
_RISING = 0.65  # m/s out of a crouch
_LANDING_DIP = 0.11
_DESCENT = 0.1  # metres from a jump's top
_UPRIGHT = 0.15  # metres from under the centre of mass
_SLANTING = 0.2  # of reach, for each metre further
_NEAR = 0.6  # seconds
_EASY, _STRAINED = 0.01, 0.04  # metres by which a leg may reach beyond its pose


@formula
def _within_reach(footprint: Footprint, at: complex, reach: float) -> float:
    """The highest that the centre of mass can be over `at`."""
    away = at - footprint.at
    return footprint.height + float(np.sqrt(max(reach * reach - along(away, away), _LOWEST**2)))


@formula
def _slanting(phase: Phase, footprint: Footprint) -> float:
    """Metres of a jump's reach that a slanting leg loses: its foot cannot point along it."""
    slant = max(length(phase.last_at - footprint.at) - _UPRIGHT, 0.0)
    if phase.role == JUMP_PUSH:
        return _SLANTING * slant
    if phase.role == LEAP_PUSH:
        ahead = along(footprint.at - phase.last_at, facing(footprint.heading))
        return _SLANTING * slant * ramp(ahead, -0.4, -0.1)
    return _SLANTING * slant if phase.role in (JUMP_FLIGHT, VAULT_FLIGHT) else 0.0


@formula
def _print_at_end(plan: Plan, index: int, side: int) -> int:
    """Under a foot as a phase ends: the one that it bears on, or lands on."""
    if plan.phases[index].prints[side] != NO_PRINT or index + 1 == plan.state.phase_count:
        return int(plan.phases[index].prints[side])
    return int(plan.phases[index + 1].prints[side])


@formula
def _set_own_goals(plan: Plan, index: int, is_guess: bool) -> None:
    phase = plan.phases[index]
    slack = _EASY if is_guess else _STRAINED
    floors = 0.0
    feet = 0
    highest = np.inf
    for side in range(2):
        under = _print_at_end(plan, index, side)
        if under != NO_PRINT:
            footprint = plan.prints[under]
            floors += footprint.height
            feet += 1
            reach = phase.last_reach[side] + slack - _slanting(phase, footprint)
            highest = min(highest, _within_reach(footprint, phase.last_at, reach))
    phase.ceiling = highest + (_STRAINED - slack)
    if feet:
        phase.last_goal = min(floors / feet + phase.last_drop, highest)
        if is_guess:
            phase.last_drop = phase.last_goal - floors / feet
    if FEET_DOWN[phase.role] == 1:
        footprint = plan.prints[phase.prints[phase.side]]
        reached = _within_reach(footprint, phase.middle_at, phase.middle_reach + slack)
        phase.middle_goal = min(footprint.height + phase.middle_drop, reached)
        if is_guess:
            phase.middle_drop = phase.middle_goal - footprint.height


@formula
def _land_below_the_top(plan: Plan, index: int) -> None:
    """A jump that leaves from a crouch lands in one, or its feet would skim the ground."""
    flight = plan.phases[index]
    push = plan.phases[index - 1]
    leaving = push.last_goal if push.duration > 0.0 else plan.phases[0].height
    top = leaving + max(flight.launch, 0.0) ** 2 / (2.0 * GRAVITY)
    lowest = flight.last_goal - max(flight.last_drop - _LOWEST, 0.0)
    flight.last_goal = min(flight.last_goal, max(top - _DESCENT, lowest))


@formula
def _even_out(plan: Plan) -> None:
    """A runner who must be low at one end of a stance or a flight stays low, and does not bob."""
    count = plan.state.phase_count
    for index in range(count - 1, 0, -1):
        phase = plan.phases[index]
        if phase.role in (RUN_STANCE, RUN_FLIGHT) and (FEET_DOWN[phase.role] or index + 1 < count):
            earlier = plan.phases[index - 1]
            highest = phase.last_goal - phase.ascent * phase.duration + _UNEVEN
            # A foot that finds no higher stair must not drag the steps before it down.
            lowest = earlier.last_goal - max(earlier.last_drop - _LOWEST + _UNEVEN, 0.0)
            earlier.last_goal = min(earlier.last_goal, max(highest, lowest))
    for index in range(1, count):
        phase = plan.phases[index]
        first = plan.phases[index - 1].last_goal
        if phase.role in (RUN_STANCE, RUN_FLIGHT):
            phase.last_goal = min(phase.last_goal, first + phase.ascent * phase.duration + _UNEVEN)
        elif phase.role in (WALK_DOUBLE, WALK_SINGLE, STAND):
            if plan.phases[index - 1].duration <= 0.0:
                first = plan.phases[0].height + 0.2 * max(plan.phases[0].rise, 0.0) * phase.duration
            climb = (max(phase.ascent, 0.0) + _RISING) * phase.duration
            phase.last_goal = min(phase.last_goal, first + climb + 0.01)
            phase.middle_goal = min(phase.middle_goal, first + 0.5 * climb + 0.02)
        elif IS_JUMP[phase.role] and not phase.is_lost:
            _land_below_the_top(plan, index)
        elif phase.role == LEAP_LANDING:
            phase.middle_goal = first - _LANDING_DIP
        if phase.role == RUN_STANCE:
            phase.middle_goal = min(phase.middle_goal, 0.5 * (first + phase.last_goal) - 0.02)


@formula
def set_goals(plan: Plan, is_guess: bool) -> float:
    """From the horizontal path. Returns the most that the goal of a near phase's end changed.

    The schedule's guess at the path sets the heights. The solved path lowers them only where a leg is
    strained: heights that followed every centimetre would move the feet in turn, and the gait would limp.
    """
    for index in range(plan.state.phase_count):
        plan.phases[index].headroom = plan.phases[index].last_goal
        _set_own_goals(plan, index, is_guess and index > 0)
    _even_out(plan)
    change = 0.0
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        if phase.duration > 0.0 and phase.start - plan.phases[0].start < _NEAR:
            change = max(change, abs(phase.last_goal - phase.headroom))
    return change
