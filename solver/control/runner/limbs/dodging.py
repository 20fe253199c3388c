"""Moving a swinging foot out of the way of what it is about to hit: the other leg, or the level."""

import numpy as np

from solver.body.algebra import add, norm, scale, sub
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import along, flat, length, limited, raised, ramp, towards
from solver.control.runner.limbs.feet import next_print
from solver.control.runner.limbs.figure import Leg
from solver.control.runner.limbs.forecast import LOOKS, Swing, easing_off, foreseen, per_metre, swing_of
from solver.control.runner.limbs.memory import (
    DODGE,
    DODGE_RATE,
    EARLIER,
    LATER,
    put_vector,
    vector_in,
)
from solver.control.runner.limbs.obstacles import avoid_level
from solver.control.runner.limbs.parting import ANKLE, KNEE, joint_step, nearest_points, posed_joint
from solver.control.runner.moves.channels import (
    COM,
    POINT,
    foot_at,
)
from solver.control.runner.state import LATEST, NO_PRINT, TICK, Plan
from solver.control.runner.surroundings.ground import Ground, is_flat

_STRONGEST = 230.0  # m/s²
_FARTHEST = 0.4  # metres
_SHINS_APART = 0.1
_STRONGEST_ASIDE = 60.0  # m/s²
_LEVEL = 0.1  # gradient
_KERB = 0.08  # metres
_LAST_LOOK = 6
_WITHIN = 0.75  # metres between the ankles, beyond which the shins cannot meet by then


@formula
def _avoid_shin(plan: Plan, memory: Floats, side: int, swing: Swing) -> complex:
    """The acceleration with which this shin passes the other, on whichever side it is already heading for."""
    state = plan.state
    point = foot_at(side) + POINT
    com = vector_in(memory[EARLIER], COM)
    travel = sub(vector_in(memory[LATER], COM), com)
    ankle = posed_joint(state, side, ANKLE)
    other_ankle = posed_joint(state, 1 - side, ANKLE)
    needed = 0j
    if not state.is_weighed or norm(sub(ankle, other_ankle)) > _WITHIN:
        return needed
    other_step = add(joint_step(state, 1 - side, ANKLE), travel)
    passing = towards(TICK * flat(swing.velocity) - flat(other_step))
    for look in LOOKS:
        if look > _LAST_LOOK or look * TICK >= swing.until:
            break
        moved = sub(foreseen(memory, point, swing, look), vector_in(memory[EARLIER], point))
        knee = add(posed_joint(state, side, KNEE), scale(add(moved, scale(travel, look)), 0.5))
        other_knee = add(posed_joint(state, 1 - side, KNEE), scale(add(other_step, travel), 0.5 * look))
        shin = sub(add(ankle, moved), knee)
        other_shin = sub(add(other_ankle, scale(other_step, look)), other_knee)
        own, other = nearest_points(knee, shin, other_knee, other_shin)
        apart = sub(own, other)
        if norm(apart) >= _SHINS_APART:
            continue
        aside = along(flat(apart), 1j * passing)
        lack = np.sqrt(max(_SHINS_APART**2 - apart[1] ** 2, 0.0)) - abs(aside)
        lever = 0.5 + 0.5 * norm(sub(own, knee)) / norm(shin)
        if lack * per_metre(look) / lever > length(needed):
            needed = 1j * passing * (np.sign(aside) * lack * per_metre(look) / lever)
    return limited(needed, _STRONGEST_ASIDE)


@formula
def _is_plain(plan: Plan, side: int) -> bool:
    """Whether a swing passes over nothing but open and nearly level ground."""
    target = next_print(plan, side)
    if target == NO_PRINT or not plan.state.is_in_the_open:
        return False
    start = plan.prints[LATEST + side]
    end = plan.prints[target]
    is_level = max(length(start.slope), length(end.slope)) < _LEVEL
    return is_level and end.hump == 0.0 and abs(end.height - start.height) < _KERB


@formula
def dodge(ground: Ground, plan: Plan, leg: Leg, memory: Floats, side: int, time: float) -> None:
    """Move the shown foot."""
    point = foot_at(side) + POINT
    if plan.phases[plan.state.phase].prints[side] != NO_PRINT:
        put_vector(memory[DODGE], point, (0.0, 0.0, 0.0))
        put_vector(memory[DODGE_RATE], point, (0.0, 0.0, 0.0))
        return
    swing = swing_of(plan, memory, side, time)
    push = raised(plan.state.freedoms[side] * _avoid_shin(plan, memory, side, swing), 0.0)
    if not (is_flat(ground) or _is_plain(plan, side)):
        push = add(push, avoid_level(ground, plan, leg, memory, side, swing))
        push = raised(limited(flat(push), _STRONGEST), min(push[1], _STRONGEST))
    # A foot that nothing can save is not flung about.
    push = scale(push, ramp(norm(vector_in(memory[DODGE], point)), _FARTHEST, 0.5 * _FARTHEST))
    for axis in range(3):
        offset, rate = easing_off(memory, point + axis, swing, 1)
        memory[DODGE, point + axis] = offset + TICK * TICK * push[axis]
        memory[DODGE_RATE, point + axis] = rate + TICK * push[axis]
        memory[LATER, point + axis] += memory[DODGE, point + axis]
