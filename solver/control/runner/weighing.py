"""Posing each tick, and answering what the limbs then really do."""

from solver.body.algebra import sub
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.being import Being
from solver.control.runner.floor import flat
from solver.control.runner.limbs.figure import Figure
from solver.control.runner.limbs.grazes import free_foot, spare_hand, spare_knee
from solver.control.runner.limbs.memory import (
    LATER,
    NOMINAL,
    RATE,
    VALUE,
    floor_vector_in,
    vector_in,
)
from solver.control.runner.limbs.parting import foresee_passing, part_legs
from solver.control.runner.limbs.posing import pose_runner
from solver.control.runner.limbs.recoil import (
    adopt_recoil,
    foresee_drift,
    has_strayed,
    plan_recoil,
    tipping_momentum,
)
from solver.control.runner.limbs.spin import (
    SpinScratch,
    begin_spin,
    give_way,
    hold_spin,
    ready_for_flight,
    sweep,
)
from solver.control.runner.moves.channels import COM, TILT
from solver.control.runner.moves.roles import (
    FEET_DOWN,
    IS_AIRBORNE,
    IS_JUMP,
    JUMP_PUSH,
    LEAP_PUSH,
)
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.planning.forces import Moment
from solver.control.runner.planning.planner import Stray
from solver.control.runner.state import (
    NO_PRINT,
    TICK,
    Plan,
)
from solver.control.runner.surroundings.ground import Ground

_STRAY_PATIENCE = 0.092  # seconds between the plans that a recoil calls for
_SHORTEST_SPIN = 0.065  # seconds of flight, under which no momentum is held


@formula
def stray_of(plan: Plan, memory: Floats, time: float) -> Stray:
    """What a new plan at `time` is to take in."""
    state = plan.state
    shift = flat(sub(vector_in(memory[VALUE], COM), vector_in(memory[NOMINAL], COM)))
    phase = plan.phases[state.phase]
    is_ending = phase.start + phase.duration < state.ticks * TICK
    is_airborne = IS_AIRBORNE[phase.role]
    state.drift = foresee_drift(plan, memory, time) if phase.role in (LEAP_PUSH, JUMP_PUSH) else 0j
    shifting = adopt_recoil(
        state,
        memory,
        state.has_collided or is_airborne or (phase.role in (LEAP_PUSH, JUMP_PUSH) and is_ending),
    )
    return Stray(floor_vector_in(memory[VALUE], TILT), floor_vector_in(memory[RATE], TILT), shift, shifting)


@formula
def weigh(
    table: MoveTable, figure: Figure, ground: Ground, being: Being, work: SpinScratch, now: Moment
) -> None:
    """Measure the tick's angular momentum, and answer it: by spin in the air, by recoil on the ground."""
    plan, memory, arms, _ = being
    state = plan.state
    phase = plan.phases[state.phase]
    time = state.ticks * TICK
    state.recoil = 0j
    state.is_turned = False
    pose_runner(figure, memory[LATER], work.pose)
    if part_legs(figure.rig, state, memory, work.pose.positions):
        pose_runner(figure, memory[LATER], work.pose)
    foresee_passing(figure.rig, state, memory, work.pose.positions)
    if not state.is_in_the_open:
        has_moved = False
        for side in range(2):
            has_moved |= spare_knee(ground, state, memory, side)
            has_moved |= spare_hand(ground, figure, state, memory, work.pose.positions, side)
            if phase.prints[side] == NO_PRINT:
                has_moved |= free_foot(ground, figure, memory, work.pose.positions, side)
        if has_moved:
            pose_runner(figure, memory[LATER], work.pose)
    swept, yielding = sweep(figure, memory[LATER], work.pose, arms)
    if phase.role == JUMP_PUSH and state.is_weighed:
        swept = ready_for_flight(plan, memory, arms, swept, yielding)
    if FEET_DOWN[phase.role] and state.is_weighed:
        plan_recoil(plan, now, memory, tipping_momentum(swept) * (1.0 / TICK))
        state.is_stale |= has_strayed(memory) and time - state.planned_at > _STRAY_PATIENCE
    if (
        not (FEET_DOWN[phase.role] or state.is_spinning)
        and phase.start + phase.duration - time > _SHORTEST_SPIN
    ):
        begin_spin(table, figure, plan, memory, arms, work, time)
    if state.is_spinning and state.is_weighed:
        hold_spin(plan, memory, arms, swept, yielding)
        if IS_JUMP[phase.role]:
            state.paid = tipping_momentum(vector_in(state.momentum, 0))
    elif state.is_weighed:
        give_way(plan, memory, arms, swept, yielding, now.load)
    state.is_weighed = True
