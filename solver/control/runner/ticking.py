"""One tick of one character: think if need be, pass through the phases that end, and move the limbs."""

from typing import NamedTuple

from solver.body.algebra import scale, sub
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import between, flat, length, raised
from solver.control.runner.limbs.animation import animate, restyle, show
from solver.control.runner.limbs.dodging import dodge_level, spare_knees
from solver.control.runner.limbs.feet import lift_off, next_print
from solver.control.runner.limbs.figure import Figure
from solver.control.runner.limbs.memory import (
    EARLIER,
    LATER,
    NOMINAL,
    RATE,
    VALUE,
    floor_vector_in,
    put_vector,
    vector_in,
)
from solver.control.runner.limbs.parting import foresee_passing, part_legs
from solver.control.runner.limbs.posing import pose_runner
from solver.control.runner.limbs.recoil import adopt_recoil, has_strayed, plan_recoil, tipping_momentum
from solver.control.runner.limbs.spin import SpinScratch, begin_spin, hold_spin, sweep
from solver.control.runner.moves.channels import COM, HEADING, POINT, TILT, foot_at
from solver.control.runner.moves.roles import (
    CROUCH,
    FALL,
    FEET_DOWN,
    IS_JUMP,
    JUMP_PUSH,
    LEAP_PUSH,
    RUN_FLIGHT,
    RUN_STANCE,
    STAND,
    WALK_DOUBLE,
    WALK_SINGLE,
)
from solver.control.runner.moves.table import MoveTable
from solver.control.runner.planning.effort import STILL
from solver.control.runner.planning.forces import Moment, moment_at, share_at
from solver.control.runner.planning.least_squares import System
from solver.control.runner.planning.planner import Stray, replan
from solver.control.runner.planning.take_offs import PRESSED
from solver.control.runner.records import Records
from solver.control.runner.state import (
    BOTH_FEET,
    FELL,
    FOOTFALL,
    LATEST,
    NO_PRINT,
    TAKE_OFF,
    TICK,
    TOUCHDOWN,
    Happening,
    Phase,
    Plan,
)
from solver.control.runner.surroundings.brushes import HEAD, bump, trip, tuck_arms, wall_by_foot
from solver.control.runner.surroundings.ground import STANDING_HEIGHT, Ground, is_flat

MOST_QUEUED = 8
_SHARP_CHANGE = 0.6  # m/s of the wish, which is answered at once
_SLIGHT_CHANGE = 0.05  # which is answered after `_PATIENCE`
_PATIENCE = 0.125  # seconds
_STRAY_PATIENCE = 0.08
_SHORTEST_SPIN = 0.06  # seconds of flight, under which no momentum is held
_KNEES, _HIPS = 0.47, 0.15  # metres below the centre of mass
_BODY, _BODY_IN_THE_AIR = 0.22, 0.32  # radii
_REVIEWED_AT = 0.58  # of a push
_TOO_LOW = 0.78  # metres of the centre of mass below the last floor, which no drop that it can land reaches
_SAME_INSTANT = 2.7e-9  # seconds: a phase often lasts a whole number of ticks


class Being(NamedTuple):
    """One character. memory: (MEMORY_ROWS, channels). arms: (mass points, 3), in flight."""

    plan: Plan
    memory: Floats
    arms: Floats
    queue: Records[Happening]


class Scratch(NamedTuple):
    system: System
    spin: SpinScratch


@formula
def _announce(being: Being, kind: int, foot: int, phase: Phase, where: int) -> None:
    """Queue an event at the start of `phase`, on the latest print of the side `where`."""
    state = being.plan.state
    if state.queued == MOST_QUEUED:
        return
    event = being.queue[state.queued]
    state.queued += 1
    footprint = being.plan.prints[LATEST + where]
    at = footprint.at
    if foot == BOTH_FEET:
        at = 0.5 * (at + being.plan.prints[LATEST + 1 - where].at)
    event.kind = kind
    event.time = phase.start
    event.foot = foot
    event.x, event.y, event.z = raised(at, footprint.height)
    event.speed = abs(phase.rise)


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
    if length(state.wish) >= STILL:
        state.fidgets = 0
    elif ended.role == STAND and phase.role == WALK_DOUBLE:
        state.fidgets += 1
    if IS_JUMP[phase.role]:
        plan.prints[LATEST].has_jumped = plan.prints[LATEST + 1].has_jumped = True
    state.is_spinning = False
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
def _mind_the_level(ground: Ground, being: Being, time: float) -> None:
    plan = being.plan
    state = plan.state
    phase = plan.phases[state.phase]
    com = vector_in(being.memory[VALUE], COM)
    velocity = vector_in(being.memory[RATE], COM)
    is_jumping = phase.role not in (STAND, WALK_DOUBLE, WALK_SINGLE, RUN_STANCE, RUN_FLIGHT)
    tuck_arms(ground, com, velocity, being.memory[VALUE, HEADING], is_jumping, state.tucks)
    for side in range(2):
        state.wall_aways[side] = 0j
        target = next_print(plan, side)
        if phase.prints[side] == NO_PRINT and target != NO_PRINT:
            floor = max(plan.prints[LATEST + side].height, plan.prints[target].height)
            point = vector_in(being.memory[LATER], foot_at(side) + POINT)
            state.wall_points[side], state.wall_aways[side] = wall_by_foot(ground, point, floor)
    is_half_way = between(phase.progress, 1.0, share_at(phase, time)) > _REVIEWED_AT
    if phase.role in (LEAP_PUSH, JUMP_PUSH) and is_half_way and not phase.is_reviewed:
        phase.is_reviewed = state.is_stale = True
    is_airborne = IS_JUMP[phase.role] or phase.role == FALL
    lowest = com[1] - (_KNEES if is_airborne else _HIPS)
    if is_airborne or phase.role in (CROUCH, JUMP_PUSH, LEAP_PUSH):
        cleared = com[1] + max(velocity[1], phase.launch * (not is_airborne)) ** 2 / (2.0 * GRAVITY) - 0.55
        if is_airborne and not phase.is_lost:
            cleared = max(cleared, phase.floor + 0.05)
        lowest = max(lowest, min(cleared + 0.3 * (not is_airborne), com[1] + 0.3))
    highest = com[1] + HEAD if is_airborne else max(com[1] + HEAD, state.last_floor + STANDING_HEIGHT - 0.05)
    stopping = bump(ground, com, flat(velocity), lowest, highest, _BODY_IN_THE_AIR if is_airborne else _BODY)
    if stopping == 0j and phase.role in (STAND, WALK_DOUBLE, WALK_SINGLE, RUN_STANCE):
        stopping = trip(ground, com, flat(velocity))
    if stopping != 0j:
        put_vector(being.memory[RATE], COM, raised(flat(velocity) + stopping, velocity[1]))
        state.has_collided = state.is_stale = True
    if not is_airborne:
        return
    if com[1] < state.last_floor - _TOO_LOW and not state.has_fallen and state.queued < MOST_QUEUED:
        state.has_fallen = True
        event = being.queue[state.queued]
        state.queued += 1
        event.kind = FELL
        event.time = time
        event.foot = BOTH_FEET
        event.x, event.y, event.z = com
        event.speed = -velocity[1]


@formula
def _stray(plan: Plan, memory: Floats) -> Stray:
    state = plan.state
    shift = flat(sub(vector_in(memory[VALUE], COM), vector_in(memory[NOMINAL], COM)))
    phase = plan.phases[state.phase]
    is_ending = phase.start + phase.duration < state.ticks * TICK
    is_airborne = IS_JUMP[phase.role] or phase.role == FALL
    shifting = adopt_recoil(
        state,
        memory,
        state.has_collided
        or is_airborne
        or (phase.role in (LEAP_PUSH, JUMP_PUSH) and (is_ending or phase.is_reviewed)),
    )
    return Stray(floor_vector_in(memory[VALUE], TILT), floor_vector_in(memory[RATE], TILT), shift, shifting)


@formula
def _weigh(
    table: MoveTable, figure: Figure, ground: Ground, being: Being, work: SpinScratch, now: Moment
) -> None:
    """Measure the tick's angular momentum, and answer it: by spin in the air, by recoil on the ground."""
    plan, memory, arms, _ = being
    state = plan.state
    phase = plan.phases[state.phase]
    time = state.ticks * TICK
    state.recoil = 0j
    pose_runner(figure, memory[LATER], work.pose)
    if part_legs(figure.rig, state, memory, work.pose.positions):
        pose_runner(figure, memory[LATER], work.pose)
    foresee_passing(figure.rig, state, memory, work.pose.positions)
    if not is_flat(ground):
        spare_knees(ground, state, memory)
    if state.is_spinning:
        hold_spin(figure, plan, memory, arms, work.pose)
        if IS_JUMP[phase.role]:
            state.paid = tipping_momentum(vector_in(state.momentum, 0))
        return
    swept, _ = sweep(figure, memory[LATER], work.pose, arms)
    if FEET_DOWN[phase.role]:
        if state.is_weighed:
            plan_recoil(plan, now, memory, tipping_momentum(swept) * (1.0 / TICK))
            state.is_stale |= has_strayed(memory) and time - state.planned_at > _STRAY_PATIENCE
    elif phase.start + phase.duration - time > _SHORTEST_SPIN:
        begin_spin(table, figure, plan, memory, arms, work, time)
    state.is_weighed = True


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
        _mind_the_level(ground, being, time)
    must_think = _has_new_input(plan, time)
    has_thought = False
    while True:
        if must_think:
            replan(table, ground, plan, work.system, time, _stray(plan, memory))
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
    if not is_flat(ground):
        for side in range(2):
            dodge_level(ground, plan, figure.legs[side], memory, side, end)
    phase = plan.phases[state.phase]
    now = moment_at(phase, share_at(phase, end))
    _weigh(table, figure, ground, being, work.spin, now)
    put_vector(state.later_velocity, 0, vector_in(memory[RATE], COM))
    put_vector(state.force, 0, scale(raised(now.lean, 1.0), now.load / GRAVITY))
