"""Laying out a plan's phases for about a second ahead, over the level as it lies."""

from solver.body.compiled import formula
from solver.control.runner.moves.roles import (
    CROUCH,
    FEET_DOWN,
    IS_AIRBORNE,
    IS_JUMP,
    JUMP_LANDING,
    JUMP_PUSH,
    LEAP_FLIGHT,
    LEAP_PUSH,
)
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.scheduling.aiming import aim_flight, aim_push
from solver.control.runner.scheduling.interruptions import interrupt
from solver.control.runner.scheduling.phases import last_phase
from solver.control.runner.scheduling.take_offs import choose_approach
from solver.control.runner.scheduling.transitions import follow
from solver.control.runner.state import LATEST, MOST_PHASES, MOST_PRINTS, Plan
from solver.control.runner.surroundings.ground import Ground, is_flat
from solver.control.runner.surroundings.route import forget_way
from solver.control.runner.surroundings.survey import survey

_HORIZON = 0.95  # seconds
_LANDING = 0.07  # seconds before one, from which nothing puts it off
_FEWEST_STEPS = 3  # counting the one under way
_LONGEST_RUN_OF_PHASES = 3  # that one choice adds


@formula
def _is_long_enough(plan: Plan) -> bool:
    state = plan.state
    last = last_phase(plan)
    if state.phase_count + _LONGEST_RUN_OF_PHASES > MOST_PHASES or state.print_count + 2 > MOST_PRINTS:
        return True
    steps = 0
    for index in range(1, state.phase_count):
        steps += plan.phases[index].closes_step
    is_far = last.start + last.duration - plan.phases[0].start > _HORIZON and steps >= _FEWEST_STEPS
    return is_far and last.closes_step and last.role not in (LEAP_PUSH, JUMP_PUSH, JUMP_LANDING)


@formula
def _fit_to_level(table: MoveTable, ground: Ground, plan: Plan) -> None:
    """Of the plan's last phase, if it belongs to a jump. Beyond a landing, the way is surveyed afresh."""
    state = plan.state
    phase = last_phase(plan)
    if phase.role in (CROUCH, JUMP_PUSH, LEAP_PUSH):
        if phase.duration > 0.0 or phase.role == CROUCH:
            aim_push(table, ground, plan)
    elif IS_AIRBORNE[phase.role]:
        forget_way(plan.route, state.phase_count - 1)
        is_diverted = state.has_collided and (phase.is_lost or phase.duration > _LANDING)
        if state.phase_count > 1 or state.has_no_footing or is_diverted:
            aim_flight(table, ground, plan)
        if not phase.is_lost:
            kept = 1.0 if phase.role == LEAP_FLIGHT else 0.4  # of its speed, by a landing
            survey(ground, plan, phase.last_at, kept * phase.velocity, phase.landing, phase.floor)


@formula
def schedule(table: MoveTable, ground: Ground, plan: Plan) -> None:
    """Extend a plan that holds only the phase under way."""
    state = plan.state
    first = plan.phases[0]
    is_airborne = IS_AIRBORNE[first.role]
    plan.route.barrier_count = plan.route.barrier_start = 0
    forget_way(plan.route, 0)
    state.owes_jump = state.is_pressed
    if not (is_flat(ground) or is_airborne):
        footing = plan.prints[LATEST + first.side]
        if FEET_DOWN[first.role] == 2 and plan.prints[LATEST + 1 - first.side].lands > footing.lands:
            footing = plan.prints[LATEST + 1 - first.side]
        survey(ground, plan, first.at, first.velocity, footing.at, footing.height)
    choose_approach(plan)
    interrupt(table, plan)
    while True:
        if IS_JUMP[last_phase(plan).role] and state.phase_count > 1:
            state.owes_jump = state.is_pressed_again and state.is_pressed and not is_airborne
            is_airborne = True
        if not is_flat(ground):
            _fit_to_level(table, ground, plan)
        if state.phase_count > 1 and _is_long_enough(plan):
            return
        follow(table, plan)
