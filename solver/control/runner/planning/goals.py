"""How high the centre of mass should be in a plan: where its poses hold it, if the legs reach that far."""

import numpy as np

from solver.body.compiled import formula
from solver.control.runner.floor import along
from solver.control.runner.moves.roles import FEET_DOWN, RUN_FLIGHT, RUN_STANCE
from solver.control.runner.state import NO_PRINT, Footprint, Plan

_LOWEST = 0.74  # metres from a foot up to the centre of mass, when its reach would ask for less
_UNEVEN = 0.035  # metres by which a run's touchdown and take-off may differ
_NEAR = 0.6  # seconds
_SPARE = 0.006  # metres by which a leg can straighten beyond its pose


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
def _set_own_goals(plan: Plan, index: int) -> None:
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
            highest = min(highest, _within_reach(footprint, phase.last_at, phase.last_reach[side]))
    phase.ceiling = highest + _SPARE
    if feet:
        phase.last_goal = min(floors / feet + phase.last_drop, highest)
    if FEET_DOWN[phase.role] == 1:
        footprint = plan.prints[phase.prints[phase.side]]
        reached = _within_reach(footprint, phase.middle_at, phase.middle_reach)
        phase.middle_goal = min(footprint.height + phase.middle_drop, reached)


@formula
def _even_out(plan: Plan) -> None:
    """A runner who must be low at one end of a stance or a flight stays low, and does not bob."""
    count = plan.state.phase_count
    for index in range(count - 1, 0, -1):
        phase = plan.phases[index]
        if phase.role in (RUN_STANCE, RUN_FLIGHT) and (FEET_DOWN[phase.role] or index + 1 < count):
            earlier = plan.phases[index - 1]
            highest = phase.last_goal - phase.ascent * phase.duration + _UNEVEN
            earlier.last_goal = min(earlier.last_goal, highest)
    for index in range(1, count):
        phase = plan.phases[index]
        first = plan.phases[index - 1].last_goal
        if phase.role in (RUN_STANCE, RUN_FLIGHT):
            phase.last_goal = min(phase.last_goal, first + phase.ascent * phase.duration + _UNEVEN)
        if phase.role == RUN_STANCE:
            phase.middle_goal = min(phase.middle_goal, 0.5 * (first + phase.last_goal) - 0.02)


@formula
def set_goals(plan: Plan) -> float:
    """From the horizontal path. Returns the most that the goal of a near phase's end changed."""
    for index in range(plan.state.phase_count):
        plan.phases[index].headroom = plan.phases[index].last_goal
        _set_own_goals(plan, index)
    _even_out(plan)
    change = 0.0
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        if phase.duration > 0.0 and phase.start - plan.phases[0].start < _NEAR:
            change = max(change, abs(phase.last_goal - phase.headroom))
    return change
