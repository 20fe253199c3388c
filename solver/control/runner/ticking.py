"""One tick of one character: think if need be, pass through the phases that end, and move the limbs."""

from solver.body.algebra import scale
from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.being import Being, Scratch, announce
from solver.control.runner.floor import length, raised
from solver.control.runner.limbs.animation import animate, restyle, show
from solver.control.runner.limbs.dodging import dodge
from solver.control.runner.limbs.feet import lift_off
from solver.control.runner.limbs.figure import Figure
from solver.control.runner.limbs.memory import (
    EARLIER,
    LATER,
    RATE,
    put_vector,
    vector_in,
)
from solver.control.runner.limbs.spin import lean_for_spin
from solver.control.runner.minding import mind_the_level
from solver.control.runner.moves.channels import COM
from solver.control.runner.moves.roles import (
    FEET_DOWN,
    IS_JUMP,
    JUMP_PUSH,
    LEAP_PUSH,
    STAND,
    WALK_DOUBLE,
)
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.planning.forces import moment_at, share_at
from solver.control.runner.planning.planner import replan
from solver.control.runner.scheduling.effort import STILL
from solver.control.runner.scheduling.take_offs import PRESSED
from solver.control.runner.state import (
    BOTH_FEET,
    FOOTFALL,
    LATEST,
    NO_PRINT,
    TAKE_OFF,
    TICK,
    TOUCHDOWN,
    Phase,
    Plan,
)
from solver.control.runner.surroundings.ground import Ground, is_flat
from solver.control.runner.weighing import stray_of, weigh

_SHARP_CHANGE = 0.48  # m/s of the wish, which is answered at once
_SLIGHT_CHANGE = 0.05  # which is answered after `_PATIENCE`
_PATIENCE = 0.125  # seconds
_SAME_INSTANT = 2.7e-9  # seconds: a phase often lasts a whole number of ticks


@formula
def _announce(being: Being, kind: int, foot: int, phase: Phase, where: int) -> None:
    """Queue an event at the start of `phase`, on the latest print of the side `where`."""
    footprint = being.plan.prints[LATEST + where]
    at = footprint.at
    if foot == BOTH_FEET:
        at = 0.5 * (at + being.plan.prints[LATEST + 1 - where].at)
    announce(being, kind, foot, phase.start, raised(at, footprint.height), abs(phase.rise))


@formula
def _enter_next(table: MoveTable, being: Being) -> None:
    plan = being.plan
    state = plan.state
    ended = plan.phases[state.phase]
    state.phase += 1
    phase = plan.phases[state.phase]
    for side in range(2):
        if ended.prints[side] == NO_PRINT and phase.prints[side] != NO_PRINT:
            plan.prints[LATEST + side] = plan.prints[phase.prints[side]]
            state.last_floor = plan.prints[LATEST + side].height
            state.has_fallen = False
            _announce(being, FOOTFALL, side, phase, side)
    if IS_JUMP[ended.role] and FEET_DOWN[phase.role]:
        _announce(
            being, TOUCHDOWN, phase.side if FEET_DOWN[phase.role] == 1 else BOTH_FEET, phase, phase.side
        )
    if IS_JUMP[phase.role] and FEET_DOWN[ended.role]:
        _announce(being, TAKE_OFF, ended.side if FEET_DOWN[ended.role] == 1 else BOTH_FEET, phase, ended.side)
    if length(state.wish) >= STILL and length(phase.facing_wish) >= STILL and not state.is_pressed:
        state.fidgets = 0
    elif ended.role == STAND and phase.role == WALK_DOUBLE:
        state.fidgets += 1
    if IS_JUMP[phase.role]:
        plan.prints[LATEST].has_jumped = plan.prints[LATEST + 1].has_jumped = True
    state.is_spinning = False
    state.tumble = 0j
    restyle(table, plan, being.memory, phase.start)
    for side in range(2):
        if ended.prints[side] != NO_PRINT and phase.prints[side] == NO_PRINT:
            plan.prints[LATEST + side].lifts = phase.start
            lift_off(plan, being.memory, side)


@formula
def _ends_a_thought(plan: Plan) -> bool:
    """Whether to plan again as the present phase ends: at each footfall and take-off, and while standing."""
    state = plan.state
    if state.phase + 3 >= state.phase_count:
        return True
    return plan.phases[state.phase].closes_step


@formula
def _has_new_input(plan: Plan, time: float) -> bool:
    state = plan.state
    change = length(state.wish - state.planned_wish)
    starts_or_stops = (length(state.wish) < STILL) != (length(state.planned_wish) < STILL)
    is_due = change > _SLIGHT_CHANGE and time - state.planned_at > _PATIENCE
    return state.is_stale or starts_or_stops or change > _SHARP_CHANGE or is_due


@formula
def tick(table: MoveTable, figure: Figure, ground: Ground, being: Being, work: Scratch) -> None:
    plan = being.plan
    memory = being.memory
    state = plan.state
    time = state.ticks * TICK
    state.ticks += 1
    end = state.ticks * TICK
    for c in range(memory.shape[1]):
        memory[EARLIER, c] = memory[LATER, c]
    put_vector(state.earlier_velocity, 0, vector_in(state.later_velocity, 0))
    state.earlier_role = plan.phases[state.phase].role
    if not is_flat(ground):
        mind_the_level(ground, being, time)
    must_think = _has_new_input(plan, time)
    has_thought = False
    has_leaned = False
    while True:
        if must_think:
            replan(table, ground, plan, work.system, time, stray_of(plan, memory, time))
            restyle(table, plan, memory, time)
            must_think = False
            has_thought = True
        phase = plan.phases[state.phase]
        until = min(phase.start + phase.duration, end)
        if until > time:
            animate(table, plan, memory, until, until - time)
            time = until
            has_thought = False
        if phase.start + phase.duration >= end - _SAME_INSTANT:
            break
        if not (FEET_DOWN[phase.role] or phase.is_lost or has_leaned):
            lean_for_spin(memory)
            has_leaned = True
        if not has_thought and _ends_a_thought(plan):
            must_think = True
            continue
        is_taking_off = (
            phase.role in (LEAP_PUSH, JUMP_PUSH)
            and phase.take_off == PRESSED
            and IS_JUMP[plan.phases[state.phase + 1].role]
        )
        _enter_next(table, being)
        if is_taking_off:
            state.is_pressed = state.is_pressed_again
            state.is_pressed_again = False
    show(plan, figure.legs, memory, end, TICK)
    for side in range(2):
        dodge(ground, plan, figure.legs[side], memory, side, end)
    phase = plan.phases[state.phase]
    now = moment_at(phase, share_at(phase, end))
    weigh(table, figure, ground, being, work.spin, now)
    put_vector(state.later_velocity, 0, vector_in(memory[RATE], COM))
    put_vector(state.force, 0, scale(raised(now.lean, 1.0), now.load / GRAVITY))
