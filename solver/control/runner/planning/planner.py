"""Making a plan: schedule the phases, then solve heights and leans in turns until they agree."""

from typing import NamedTuple

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import between, length, limited
from solver.control.runner.moves.roles import (
    RUN_FLIGHT,
)
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.planning.footholds import feasible_place, in_stride
from solver.control.runner.planning.forces import moment_at, share_at
from solver.control.runner.planning.goals import set_goals
from solver.control.runner.planning.grounding import ground_guesses, ground_print, keep_clear, measure_humps
from solver.control.runner.planning.heights import solve_heights
from solver.control.runner.planning.leans import print_unknown, state_leans, take_leans
from solver.control.runner.planning.least_squares import System, pin, solve
from solver.control.runner.planning.tilts import plan_tilts
from solver.control.runner.planning.timing import retime
from solver.control.runner.scheduling.schedule import schedule
from solver.control.runner.state import LATEST, NO_PRINT, PLANNED, PROMISED, Phase, Plan
from solver.control.runner.surroundings.ground import Ground, is_flat

_MOST_ROUNDS = 4
_AGREED = 0.012  # metres
_CHECKED_PRINTS = 4
_MOST_HOLDS = 3
_INSTANT = 1e-9


class Stray(NamedTuple):
    """What the body does beside its plan: it leans, and recoils by `shift`, each at a rate."""

    tilt: complex
    tilting: complex
    shift: complex
    shifting: complex


@formula
def _take_in(phase: Phase, stray: Stray) -> None:
    phase.at += stray.shift
    phase.last_at += stray.shift + phase.duration * stray.shifting
    phase.velocity += stray.shifting
    phase.last_velocity += stray.shifting


@formula
def _keep_present(plan: Plan, time: float) -> float:
    """Drop all but what is left of the phase under way, and what its swinging feet were promised.

    Returns the upward force now.
    """
    state = plan.state
    for side in range(2):
        plan.prints[PROMISED + side].is_valid = False
    for index in range(state.print_count - 1, PLANNED - 1, -1):
        footprint = plan.prints[index]
        is_swinging = plan.phases[state.phase].prints[footprint.side] == NO_PRINT
        if is_swinging and footprint.phase >= state.phase:
            plan.prints[PROMISED + footprint.side] = footprint
            plan.prints[PROMISED + footprint.side].is_valid = True
    plan.phases[0] = plan.phases[state.phase]
    state.phase = 0
    state.phase_count = 1
    state.print_count = PLANNED
    phase = plan.phases[0]
    remaining = phase.start + phase.duration - time
    u = share_at(phase, time) if remaining > _INSTANT else 1.0
    now = moment_at(phase, u)
    phase.start = time
    phase.duration = remaining if remaining > _INSTANT else 0.0
    phase.progress = between(phase.progress, 1.0, u)
    phase.first_heading = between(phase.first_heading, phase.last_heading, u)
    phase.at = now.at
    phase.velocity = now.velocity
    phase.height = now.height
    phase.rise = now.rise
    phase.opens_step = False
    phase.firmness = min(phase.firmness, 0.5)
    for side in range(2):
        if phase.prints[side] != NO_PRINT:
            phase.prints[side] = LATEST + side
    return now.load


@formula
def _next_free(plan: Plan, index: int) -> int:
    """The first print from `index` on that is not pinned."""
    while index < plan.state.print_count and plan.prints[index].is_pinned:
        index += 1
    return index


@formula
def _place_feet(ground: Ground, plan: Plan, system: System, is_settling: bool) -> bool:
    """Solve the leans, moving each footprint in turn to where it can be. True if one changed its height.

    is_settling: whether prints that the level has moved are to stay put in later rounds.
    """
    count = state_leans(plan, system)
    is_changed = True
    has_stepped = False
    index = PLANNED
    holds = 0
    for planned in range(PLANNED, plan.state.print_count):
        plan.prints[planned].is_pinned = False
    while True:
        if is_changed:
            solve(system, count)
            take_leans(plan, system)
        if holds < _MOST_HOLDS and keep_clear(ground, plan, system, count):
            holds += 1
            is_changed = True
            continue
        if index >= min(plan.state.print_count, PLANNED + _CHECKED_PRINTS):
            return has_stepped
        footprint = plan.prints[index]
        solved = footprint.at
        if not footprint.is_fixed:
            footprint.at = feasible_place(plan, footprint)
            footprint.wanted = footprint.at
            if not is_flat(ground):
                feasible = footprint.at
                height = footprint.height
                footprint.at = in_stride(plan, footprint)
                footprint.has_footing = ground_print(ground, plan, footprint)
                is_rough = footprint.at != feasible or abs(footprint.height - height) > 0.03
                has_stepped |= abs(footprint.height - height) > 0.03
                # A later print that stayed put would drag the free ones before it.
                is_settling &= is_rough and footprint.has_footing
                is_settling &= plan.phases[footprint.phase].stair_stride == 0j
                footprint.is_fixed = is_settling
        is_changed = length(footprint.at - solved) > 1e-4
        if is_changed or not is_flat(ground):  # a foothold was only tried where it is now
            pin(system, print_unknown(index), footprint.at - plan.phases[0].at)
            footprint.is_pinned = True
        # A pin drags the free prints before it, which must then be looked at again.
        index = _next_free(plan, PLANNED if is_changed else index + 1)


@formula
def _aim_steps(plan: Plan) -> None:
    """Each step may change the velocity in proportion to the weight that it really bears."""
    start = plan.phases[0].velocity
    impulse = 0.0
    is_whole = False
    for index in range(plan.state.phase_count):
        phase = plan.phases[index]
        if phase.opens_step:
            start = phase.velocity
            impulse = 0.0
            is_whole = True
        impulse += phase.last_rise - phase.rise + GRAVITY * phase.duration
        if phase.closes_step and is_whole:
            phase.aim = start + limited(phase.wish - start, phase.most_thrust * impulse)
            is_whole = False


@formula
def _solve_plan(ground: Ground, plan: Plan, system: System, load: float) -> None:
    set_goals(plan, True)
    for done in range(1, _MOST_ROUNDS + 1):
        solve_heights(plan, system, load)
        _aim_steps(plan)
        has_stepped = _place_feet(ground, plan, system, done > 1)
        if done == _MOST_ROUNDS:
            return
        has_moved = set_goals(plan, False) > _AGREED
        if not (retime(plan) or has_moved or has_stepped):
            return


@formula
def _runs_off(plan: Plan) -> bool:
    """Whether the very next footfall of a run has nothing to land on."""
    if plan.state.print_count == PLANNED:
        return False
    footprint = plan.prints[PLANNED]
    return (
        not footprint.has_footing and footprint.phase <= 1 and plan.phases[footprint.phase].role == RUN_FLIGHT
    )


@formula
def replan(table: MoveTable, ground: Ground, plan: Plan, system: System, time: float, stray: Stray) -> None:
    """From `time` on, for the wish and the button in the plan's state. The motion stays continuous."""
    state = plan.state
    state.has_no_footing = False
    for attempt in range(2):
        load = _keep_present(plan, time)
        if attempt == 0:
            _take_in(plan.phases[0], stray)
        schedule(table, ground, plan)
        if not is_flat(ground):
            ground_guesses(ground, plan)
        plan_tilts(plan, stray.tilt, stray.tilting)
        _solve_plan(ground, plan, system, load)
        if not _runs_off(plan):
            break
        state.has_no_footing = True
    if not is_flat(ground):
        measure_humps(ground, plan)
    state.planned_wish = state.wish
    state.planned_at = time
    state.is_stale = False
    state.has_collided = False
