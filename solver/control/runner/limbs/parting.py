"""Keeping one leg from passing through the other: turn the knees out, and move a free foot aside.

Each tick looks at the posed legs twice. `foresee_passing` aims the next ticks' springs, for legs that
are about to pass. `part_legs` moves at once those that are too near all the same.
"""

from solver.body.algebra import Vec, add, cross, dot, norm, scale, sub, vec_at
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.pose.rig import Rig
from solver.control.runner.floor import along, clamp, facing, flat, outward
from solver.control.runner.limbs.memory import LATER, NUDGE, NUDGE_RATE, put_vector, vector_in
from solver.control.runner.moves.channels import COM, HEADING, POINT, SPIN, SPLAY, foot_at
from solver.control.runner.state import TICK, State

HIP, KNEE, ANKLE = range(3)  # columns of a rig's legs
Bones = tuple[Vec, Vec, Vec]  # those three joints
_NEAR = 0.088  # metres between the legs' axes
_ACROSS = 0.4  # share of a shove that is turned across the way that the knees pass
_FAST_PASS = 0.04  # metres a tick
_CARRIED_ON = 0.2  # share of a shove's speed that a knee keeps
_MADE_UP = 0.85  # share of what is lacking
_KNEE_EASE = 14.0  # radians² of splay that cost as much as a square metre of a foot's shift
_LARGEST_TURN = 0.26  # rad in one tick
_LONGEST_SHIFT = 0.04  # metres

_PASSING_ROOM = 0.09  # metres sideways
_FORESHORTENING = 0.35  # of distances along the heading, which close far faster
_PASSING = 11.0  # 1/m: legs may be this much nearer sideways, times the square of the rest of their distance
_FORESIGHT = 4.3  # ticks
_SIDEWAYS_FORESIGHT = 1.6
_GAIN = 2.9
_LETTING_GO = 0.044  # metres a tick
_WIDEST_SPLAY = 0.75


@formula
def posed_joint(state: State, side: int, part: int) -> Vec:
    """From the centre of mass, at the last tick."""
    return vector_in(state.legs, _place_of(side, part))


@formula
def joint_step(state: State, side: int, part: int) -> Vec:
    """How far that had moved since the tick before."""
    return vector_in(state.leg_steps, _place_of(side, part))


@formula
def _place_of(side: int, part: int) -> int:
    return 3 * (3 * side + part)


@formula
def _posed_leg(rig: Rig, positions: Floats, side: int) -> Bones:
    joints = rig.legs[side]
    return vec_at(positions, joints[HIP]), vec_at(positions, joints[KNEE]), vec_at(positions, joints[ANKLE])


@formula
def _bone(leg: Bones, is_shank: int) -> Vec:
    """From the knee: along the shank, or half way up the thigh."""
    return sub(leg[ANKLE], leg[KNEE]) if is_shank else scale(sub(leg[HIP], leg[KNEE]), 0.5)


@formula
def nearest_points(first: Vec, first_way: Vec, second: Vec, second_way: Vec) -> tuple[Vec, Vec]:
    apart = sub(first, second)
    first_squared = dot(first_way, first_way)
    second_squared = dot(second_way, second_way)
    alike = dot(first_way, second_way)
    on_first = dot(first_way, apart)
    on_second = dot(second_way, apart)
    # The small terms choose the middle of parallel bones, and keep the choice from jumping.
    spread = first_squared * second_squared - alike * alike
    s = clamp((alike * on_second - on_first * second_squared + 1e-4) / (spread + 2e-4), 0.0, 1.0)
    t = clamp((alike * s + on_second) / second_squared, 0.0, 1.0)
    s = clamp((alike * t - on_first) / first_squared, 0.0, 1.0)
    return add(first, scale(first_way, s)), add(second, scale(second_way, t))


@formula
def _nearest_pair(left: Bones, right: Bones, pair: int) -> tuple[Vec, Vec]:
    return nearest_points(left[KNEE], _bone(left, pair // 2), right[KNEE], _bone(right, pair % 2))


@formula
def _levers(leg: Bones, point: Vec, away: Vec) -> tuple[float, float]:
    """How far `point` moves along `away`, for a radian of the leg's swivel and a metre of its foot."""
    axis = sub(leg[HIP], leg[ANKLE])
    arm = sub(point, leg[HIP])
    return dot(cross(axis, arm), away) / norm(axis), clamp(-dot(arm, axis) / dot(axis, axis), 0.0, 1.0)


@formula
def _shove(memory: Floats, side: int, swivel: float, shift: Vec) -> None:
    """The nudges keep it, so it passes as gently as they do."""
    splay = outward(side) * clamp(swivel, -_LARGEST_TURN, _LARGEST_TURN)
    shift = scale(shift, min(_LONGEST_SHIFT / norm(shift), 1.0))
    point = foot_at(side) + POINT
    memory[NUDGE_RATE, SPLAY + side] += splay * (_CARRIED_ON / TICK)
    for row in (LATER, NUDGE):
        memory[row, SPLAY + side] += splay
        put_vector(memory[row], point, add(vector_in(memory[row], point), shift))


@formula
def part_legs(rig: Rig, state: State, memory: Floats, positions: Floats) -> bool:
    """Change the shown row if the legs that it gave are too near. True if they were."""
    left = _posed_leg(rig, positions, 0)
    right = _posed_leg(rig, positions, 1)
    left_swivel = right_swivel = 0.0
    left_shift = right_shift = (0.0, 0.0, 0.0)
    passing = sub(joint_step(state, 0, KNEE), joint_step(state, 1, KNEE))
    total = 0.0
    worst = 0.0
    for pair in range(4):
        on_left, on_right = _nearest_pair(left, right, pair)
        distance = norm(sub(on_left, on_right))
        lack = _NEAR - distance
        if lack <= 0.0:
            continue
        apart = sub(on_left, on_right)
        onward = dot(apart, passing) / (dot(passing, passing) + _FAST_PASS * _FAST_PASS)
        apart = sub(apart, scale(passing, _ACROSS * onward))
        away = scale(apart, 1.0 / max(norm(apart), 0.015))
        level = (away[0], 0.0, away[2])
        left_turn, left_move = _levers(left, on_left, away)
        right_turn, right_move = _levers(right, on_right, away)
        left_free = state.freedoms[0] * left_move
        right_free = state.freedoms[1] * right_move
        give = _KNEE_EASE * (left_turn**2 + right_turn**2) + 0.03
        give += dot(level, level) * (left_free * left_move + right_free * right_move)
        push = lack * lack / give
        left_swivel += push * _KNEE_EASE * left_turn
        right_swivel -= push * _KNEE_EASE * right_turn
        left_shift = add(left_shift, scale(level, push * left_free))
        right_shift = sub(right_shift, scale(level, push * right_free))
        total += lack * lack
        worst = max(worst, lack)
    if total == 0.0:
        return False
    share = _MADE_UP * worst / total
    _shove(memory, 0, share * left_swivel, scale(left_shift, share))
    _shove(memory, 1, share * right_swivel, scale(right_shift, share))
    return True


@formula
def _foreseen_joint(state: State, now: Vec, forward: complex, side: int, part: int) -> tuple[Vec, Vec]:
    """Remember a joint. Returns it now and soon: to the left, up, and ahead but foreshortened."""
    moved = scale(sub(now, posed_joint(state, side, part)), 1.0 * state.is_weighed)
    put_vector(state.legs, _place_of(side, part), now)
    put_vector(state.leg_steps, _place_of(side, part), moved)
    aside = along(flat(now) + _SIDEWAYS_FORESIGHT * flat(moved), 1j * forward)
    ahead = _FORESHORTENING * along(flat(now), forward)
    later = ahead + _FORESHORTENING * _FORESIGHT * along(flat(moved), forward)
    return (aside, now[1], ahead), (aside, now[1] + _SIDEWAYS_FORESIGHT * moved[1], later)


@formula
def _foreseen_leg(rig: Rig, state: State, row: Floats, positions: Floats, side: int) -> tuple[Bones, Bones]:
    forward = facing(row[HEADING] + row[SPIN + 1])
    com = vector_in(row, COM)
    leg = _posed_leg(rig, positions, side)
    hip = _foreseen_joint(state, sub(leg[HIP], com), forward, side, HIP)
    knee = _foreseen_joint(state, sub(leg[KNEE], com), forward, side, KNEE)
    ankle = _foreseen_joint(state, sub(leg[ANKLE], com), forward, side, ANKLE)
    return (hip[0], knee[0], ankle[0]), (hip[1], knee[1], ankle[1])


@formula
def foresee_passing(rig: Rig, state: State, memory: Floats, positions: Floats) -> None:
    """Note the legs as `positions` has them, and set the state's `splays`."""
    lefts = _foreseen_leg(rig, state, memory[LATER], positions, 0)
    rights = _foreseen_leg(rig, state, memory[LATER], positions, 1)
    worst = -_LETTING_GO
    levers = 0.0, 0.0
    for when in range(2):
        for pair in range(4):
            on_left, on_right = _nearest_pair(lefts[when], rights[when], pair)
            aside, above, ahead = sub(on_left, on_right)
            lack = _PASSING_ROOM - aside - _PASSING * (above * above + ahead * ahead)
            if lack > worst:
                worst = lack
                levers = _bulge(lefts[when], on_left), _bulge(rights[when], on_right)
    push = _GAIN * max(worst, 0.0) / (levers[0] ** 2 + levers[1] ** 2 + 0.02)
    for side in range(2):
        splay = memory[NUDGE, SPLAY + side] + push * levers[side] + 6.0 * min(worst, 0.0)
        state.splays[side] = clamp(splay, 0.0, _WIDEST_SPLAY)


@formula
def _bulge(leg: Bones, point: Vec) -> float:
    """Metres that a point of a foreshortened leg moves outwards, for a radian of splay."""
    axis = sub(leg[HIP], leg[ANKLE])
    length = norm((axis[0], axis[1], axis[2] / _FORESHORTENING))
    return max(cross(axis, sub(point, leg[HIP]))[0] / (_FORESHORTENING * length), 0.0)
