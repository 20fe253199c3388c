"""What a character does about the level at every tick, whatever its plan."""

from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.being import MOST_QUEUED, Being, announce
from solver.control.runner.floor import along, between, facing, flat, length, raised, towards
from solver.control.runner.limbs.feet import next_print
from solver.control.runner.limbs.memory import (
    LATER,
    RATE,
    VALUE,
    put_vector,
    vector_in,
)
from solver.control.runner.moves.channels import COM, HEADING, POINT, foot_at
from solver.control.runner.moves.roles import (
    CROUCH,
    IS_AIRBORNE,
    IS_JUMP,
    JUMP_PUSH,
    LEAP_PUSH,
    RUN_FLIGHT,
    RUN_STANCE,
    STAND,
    WALK_DOUBLE,
    WALK_SINGLE,
)
from solver.control.runner.planning.forces import share_at
from solver.control.runner.scheduling.jumps import REVIEWS
from solver.control.runner.state import (
    BOTH_FEET,
    FELL,
    LATEST,
    NO_PRINT,
    TICK,
    Plan,
)
from solver.control.runner.surroundings.brushes import HEAD, LETTING_OUT, bump, trip, tuck_arms, wall_by_foot
from solver.control.runner.surroundings.ground import HIGHEST_BOX, STANDING_HEIGHT, Ground, wall_near

_KNEES, _HIPS = 0.47, 0.15  # metres below the centre of mass
_SHOULDERS, _CHEST = 0.26, 0.34  # metres from it, aside and ahead, at which a wall stops the body
_LOOKS_EVERY = 5  # ticks
_LIMBS = 1.1  # metres from the centre of mass
_LOOKS_AHEAD = 0.12  # seconds
_UNDERFOOT, _OVERHEAD = 0.17, 1.7  # metres above the floor, and above the centre of mass
_TUCKED = 0.55  # below it, that a jump passes over
_REVIEWED_EVERY = 0.29  # share of a push
_TOO_LOW = 0.78  # metres of the centre of mass below the last floor, which no drop that it can land reaches


@formula
def _look_around(ground: Ground, plan: Plan, memory: Floats) -> None:
    """One query now and then spares a body in the open all the others."""
    state = plan.state
    phase = plan.phases[state.phase]
    com = vector_in(memory[VALUE], COM)
    velocity = vector_in(memory[RATE], COM)
    seconds = _LOOKS_EVERY * TICK
    floor = state.last_floor
    if IS_AIRBORNE[phase.role]:
        below = com[1] + seconds * velocity[1] - _TOO_LOW
        floor = min(floor, below if phase.is_lost else max(below, phase.floor))
    at = flat(com) + 0.5 * seconds * flat(velocity)
    reach = _LIMBS + _LOOKS_AHEAD * length(flat(velocity))
    state.is_in_the_open = wall_near(ground, at, floor + _UNDERFOOT, com[1] + _OVERHEAD, reach)[0] >= reach
    state.next_look = state.ticks + _LOOKS_EVERY


@formula
def _watch_walls(ground: Ground, plan: Plan, memory: Floats) -> None:
    """Tell the limbs what they are near."""
    state = plan.state
    phase = plan.phases[state.phase]
    com = vector_in(memory[VALUE], COM)
    is_jumping = phase.role not in (STAND, WALK_DOUBLE, WALK_SINGLE, RUN_STANCE, RUN_FLIGHT)
    underfoot = phase.floor if IS_JUMP[phase.role] else state.last_floor
    tuck_arms(
        ground,
        com,
        vector_in(memory[RATE], COM),
        phase.ascent * (not is_jumping),
        memory[VALUE, HEADING],
        underfoot,
        is_jumping,
        state.tucks,
    )
    for side in range(2):
        state.wall_aways[side] = 0j
        target = next_print(plan, side)
        if phase.prints[side] == NO_PRINT and target != NO_PRINT:
            floor = max(plan.prints[LATEST + side].height, plan.prints[target].height)
            point = vector_in(memory[LATER], foot_at(side) + POINT)
            state.wall_points[side], state.wall_aways[side] = wall_by_foot(ground, point, floor)


@formula
def _body_heights(plan: Plan, height: float, rise: float) -> tuple[float, float]:
    """Between which a thing would stop the body. A jump passes over what is lower."""
    phase = plan.phases[plan.state.phase]
    if IS_AIRBORNE[phase.role]:
        cleared = height + max(rise, 0.0) ** 2 / (2.0 * GRAVITY) - _TUCKED
        if not phase.is_lost:
            cleared = max(cleared, phase.floor + 0.05)
        return max(height - _KNEES, min(cleared, height + 0.3)), height + HEAD
    highest = max(height + HEAD, plan.state.last_floor + STANDING_HEIGHT - 0.05)
    if phase.role in (CROUCH, JUMP_PUSH, LEAP_PUSH):
        return max(height - _HIPS, plan.state.last_floor + HIGHEST_BOX), highest
    return height - _HIPS, highest


@formula
def _meet_walls(ground: Ground, plan: Plan, memory: Floats) -> None:
    state = plan.state
    com = vector_in(memory[VALUE], COM)
    velocity = vector_in(memory[RATE], COM)
    lowest, highest = _body_heights(plan, com[1], velocity[1])
    head_on = max(along(towards(flat(velocity)), facing(memory[VALUE, HEADING])), 0.0)
    stopping = bump(
        ground, com, flat(velocity), lowest, highest, _SHOULDERS, between(_SHOULDERS, _CHEST, head_on)
    )
    if stopping == 0j and plan.phases[state.phase].role in (STAND, WALK_DOUBLE, WALK_SINGLE, RUN_STANCE):
        stopping = trip(ground, com, flat(velocity))
    if stopping != 0j:
        put_vector(memory[RATE], COM, raised(flat(velocity) + stopping, velocity[1]))
        state.has_collided = state.is_stale = True


@formula
def mind_the_level(ground: Ground, being: Being, time: float) -> None:
    plan = being.plan
    state = plan.state
    phase = plan.phases[state.phase]
    if state.ticks >= state.next_look:
        _look_around(ground, plan, being.memory)
    if state.is_in_the_open:
        for side in range(2):
            state.tucks[side] = max(state.tucks[side] - LETTING_OUT * TICK, 0.0)
            state.grazes[side] = 0.0
            state.wall_aways[side] = 0j
    else:
        _watch_walls(ground, plan, being.memory)
        _meet_walls(ground, plan, being.memory)
    if phase.role in (LEAP_PUSH, JUMP_PUSH):
        due = min(int(between(phase.progress, 1.0, share_at(phase, time)) / _REVIEWED_EVERY), REVIEWS)
        state.is_stale |= due > phase.reviews
        phase.reviews = max(phase.reviews, due)
    is_too_low = being.memory[VALUE, COM + 1] < state.last_floor - _TOO_LOW
    if IS_AIRBORNE[phase.role] and is_too_low and not state.has_fallen and state.queued < MOST_QUEUED:
        state.has_fallen = True
        com = vector_in(being.memory[VALUE], COM)
        announce(being, FELL, BOTH_FEET, time, com, -being.memory[RATE, COM + 1])
