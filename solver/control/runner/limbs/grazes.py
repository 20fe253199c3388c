"""The last check of a posed body against the level: its knees, hands and swinging feet.

The centre of mass is never inside anything, so a joint that is in sight of it is free.
"""

from solver.body.algebra import Vec, add, dot, exp, norm, rotate, scale, sub, unit, vec_at
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import clamp, facing, flat, length, outward, raised
from solver.control.runner.limbs.figure import Figure
from solver.control.runner.limbs.memory import DODGE, LATER, NUDGE, RATE, VALUE, put_vector, vector_in
from solver.control.runner.limbs.obstacles import sole_of
from solver.control.runner.limbs.parting import ANKLE, HIP, KNEE, joint_step, posed_joint
from solver.control.runner.moves.channels import COM, ELBOWS, POINT, SPLAY, TUCK, YAW, foot_at
from solver.control.runner.state import TICK, State
from solver.control.runner.surroundings.ground import Ground, floor_at, share_in_sight

_SWIVELS = (0.15, -0.15, 0.3, -0.3, 0.5, -0.5, 0.75, -0.75, 1.05)  # rad outwards, in the order tried
_WIDEST_SPLAY, _MOST_INWARDS = 1.2, 0.45
_KNEE_FORESIGHT = 3.0  # ticks
_KNEE_ROOM, _KNEE_SKIN = 0.07, 0.005  # metres, then and now
_EAGERNESS = 1.5  # of the spring, which lags
_BALL = 3  # column of a rig's legs
_SUNK, _DEEPEST = 0.01, 0.3  # metres
_RETREATS = (0.015, 0.035, 0.07, 0.12)  # metres back from a riser, in the order tried
_HAND = 0.7  # forearms, from the wrist to the fingertips
_HAND_FORESIGHT = 0.09  # seconds
_HAND_ROOM = 0.1  # metres
_SNATCH = 0.3  # the most by which an arm is drawn in at once
_LEFT_BEHIND = 0.4  # metres from where a hand grazed, beyond which it is let out again


@formula
def _is_knee_free(
    ground: Ground, state: State, com: Vec, side: int, swivel: float, shift: Vec, room: float
) -> bool:
    """Once it has turned out by `swivel` and moved by `shift`."""
    hip = posed_joint(state, side, HIP)
    thigh = sub(posed_joint(state, side, KNEE), hip)
    axis = unit(sub(hip, posed_joint(state, side, ANKLE)))
    bulge = sub(thigh, scale(axis, dot(thigh, axis)))
    thigh = add(thigh, scale(bulge, room / max(norm(bulge), 0.1)))
    knee = add(hip, rotate(exp(scale(axis, outward(side) * swivel)), thigh))
    return share_in_sight(ground, com, add(add(com, knee), shift)) >= 1.0


@formula
def _freeing_swivel(
    ground: Ground, state: State, memory: Floats, side: int, shift: Vec, room: float
) -> float:
    """The least that frees a knee, or 0 if it is free or none does."""
    com = vector_in(memory[LATER], COM)
    if _is_knee_free(ground, state, com, side, 0.0, shift, room):
        return 0.0
    for swivel in _SWIVELS:
        is_possible = -_MOST_INWARDS < memory[NUDGE, SPLAY + side] + swivel < _WIDEST_SPLAY
        if is_possible and _is_knee_free(ground, state, com, side, swivel, shift, room):
            return swivel
    return 0.0


@formula
def spare_knee(ground: Ground, state: State, memory: Floats, side: int) -> bool:
    """Turn it away from what it is coming to. True if it had to turn at once, in the shown row."""
    splay = memory[NUDGE, SPLAY + side]
    step = add(joint_step(state, side, KNEE), scale(vector_in(memory[RATE], COM), TICK))
    soon = _freeing_swivel(ground, state, memory, side, scale(step, _KNEE_FORESIGHT), _KNEE_ROOM)
    if soon != 0.0:
        state.splays[side] = clamp(splay + _EAGERNESS * soon, -_MOST_INWARDS, _WIDEST_SPLAY)
    now = _freeing_swivel(ground, state, memory, side, (0.0, 0.0, 0.0), _KNEE_SKIN)
    for row in (LATER, NUDGE):
        memory[row, SPLAY + side] += now
    if now != 0.0:
        state.splays[side] = splay + now
    return now != 0.0


@formula
def spare_hand(
    ground: Ground, figure: Figure, state: State, memory: Floats, positions: Floats, side: int
) -> bool:
    """Bring it to the chest if it nears something. True if it had to move at once, in the shown row."""
    com = vector_in(memory[LATER], COM)
    forearm = figure.hangers[2 * side + 1]
    wrist = vec_at(positions, forearm.end)
    tip = add(wrist, scale(sub(wrist, vec_at(positions, forearm.joint)), _HAND))
    soon = add(tip, scale(vector_in(memory[RATE], COM), _HAND_FORESIGHT))
    if share_in_sight(ground, com, add(soon, scale(unit(sub(soon, com)), _HAND_ROOM))) < 1.0:
        state.grazes[side] = 1.0
        state.grazed_at[side] = flat(com)
    elif length(flat(com) - state.grazed_at[side]) > _LEFT_BEHIND:
        state.grazes[side] = 0.0
    if share_in_sight(ground, com, tip) >= 1.0:
        return False
    state.grazes[side] = 1.0
    state.grazed_at[side] = flat(com)
    for row in (LATER, VALUE):
        memory[row, TUCK + side] = min(memory[row, TUCK + side] + _SNATCH, 1.0)
    for row in (LATER, NUDGE):
        memory[row, ELBOWS] = min(memory[row, ELBOWS] + _SNATCH, 1.0)
    return True


@formula
def _depth(ground: Ground, ball: Vec, sole: tuple[Vec, Vec, Vec]) -> float:
    """Metres by which the heel, the ball or the toes have sunk too far."""
    depth = 0.0
    for offset in sole:
        probe = add(ball, sub(offset, sole[1]))
        depth = max(depth, floor_at(ground, flat(probe), probe[1] + _DEEPEST)[0] - probe[1] - _SUNK)
    return depth


@formula
def free_foot(ground: Ground, figure: Figure, memory: Floats, positions: Floats, side: int) -> bool:
    """Hold back or lift a swinging foot that its dodge has not saved, in the shown row. True if it did."""
    leg = figure.legs[side]
    point = foot_at(side) + POINT
    ball = sub(vec_at(positions, figure.rig.legs[side, _BALL]), (0.0, leg.sole, 0.0))
    sole = sole_of(leg, memory[LATER], foot_at(side), 0.0)
    depth = _depth(ground, ball, sole)
    if depth == 0.0:
        return False
    shift = (0.0, depth, 0.0)
    back = -facing(memory[LATER, foot_at(side) + YAW])
    for metres in _RETREATS:
        if metres < shift[1] and _depth(ground, add(ball, raised(metres * back, 0.0)), sole) == 0.0:
            shift = raised(metres * back, 0.0)
    for row in (LATER, DODGE):
        put_vector(memory[row], point, add(vector_in(memory[row], point), shift))
    return True
