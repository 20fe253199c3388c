"""The last guard against one leg passing through the other: turn the knees out, and move a free foot."""

from typing import NamedTuple

from solver.body.algebra import Vec, add, cross, dot, norm, scale, sub, vec_at
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.splines import smoothstep
from solver.control.pose.rig import Rig
from solver.control.runner.floor import along, clamp, facing, flat, outward, ramp
from solver.control.runner.limbs.memory import floor_vector_in, vector_in
from solver.control.runner.moves.channels import COM, FREEDOM, HEADING, POINT, TILT, foot_at

_HIP, _KNEE, _ANKLE = range(3)  # columns of a rig's legs
_NEAR = 0.09  # metres between the legs' axes
_MADE_UP = 0.8  # share of what is lacking
_KNEE_EASE = 14.0  # radians² of twist that cost as much as a square metre of a foot's shift
_WIDEST_SPLAY = 0.5
_WIDEST_TWIST = 0.3
_LONGEST_SHIFT = 0.045  # metres


class Parting(NamedTuple):
    """For each leg: radians to turn about the vertical, and how far to move its foot."""

    is_needed: bool
    twists: tuple[float, float]
    shifts: tuple[Vec, Vec]


NO_PARTING = Parting(False, (0.0, 0.0), ((0.0, 0.0, 0.0), (0.0, 0.0, 0.0)))


@formula
def _bone(rig: Rig, positions: Floats, side: int, is_shank: int) -> tuple[Vec, Vec]:
    """From the knee: along the shank, or half way up the thigh."""
    knee = vec_at(positions, rig.legs[side, _KNEE])
    end = vec_at(positions, rig.legs[side, _ANKLE if is_shank else _HIP])
    return knee, scale(sub(end, knee), 1.0 if is_shank else 0.5)


@formula
def _nearest_points(first: Vec, first_way: Vec, second: Vec, second_way: Vec) -> tuple[Vec, Vec]:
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
def _levers(rig: Rig, positions: Floats, side: int, point: Vec, away: Vec) -> tuple[float, float]:
    """How far `point` moves along `away`, for a radian of the leg's twist and a metre of its foot."""
    hip = vec_at(positions, rig.legs[side, _HIP])
    axis = sub(hip, vec_at(positions, rig.legs[side, _ANKLE]))
    arm = sub(point, hip)
    return dot(cross(axis, arm), away) / norm(axis), clamp(-dot(arm, axis) / dot(axis, axis), 0.0, 1.0)


@formula
def _shortened(shift: Vec) -> Vec:
    return scale(shift, min(_LONGEST_SHIFT / norm(shift), 1.0))


@formula
def splay(row: Floats) -> float:
    """Radians by which both knees turn out, when a low foot is on the wrong side of the leaning body."""
    out = 1j * facing(row[HEADING])
    tilt = along(floor_vector_in(row, TILT), out)
    crossed = 0.0
    for side in range(2):
        foot = sub(vector_in(row, foot_at(side) + POINT), vector_in(row, COM))
        beside = along(flat(foot), out) - tilt * foot[1]
        crossed = max(crossed, -outward(side) * beside * ramp(-foot[1], 0.5, 0.75))
    return _WIDEST_SPLAY * float(smoothstep(ramp(crossed, 0.0, 0.3)))


@formula
def part_legs(rig: Rig, row: Floats, positions: Floats) -> Parting:
    left_twist = right_twist = 0.0
    left_shift = right_shift = (0.0, 0.0, 0.0)
    total = 0.0
    worst = 0.0
    for pair in range(4):
        left_knee, left_way = _bone(rig, positions, 0, pair // 2)
        right_knee, right_way = _bone(rig, positions, 1, pair % 2)
        left, right = _nearest_points(left_knee, left_way, right_knee, right_way)
        distance = norm(sub(left, right))
        lack = _NEAR - distance
        if lack <= 0.0:
            continue
        away = scale(sub(left, right), 1.0 / max(distance, 0.015))
        level = (away[0], 0.0, away[2])
        left_turn, left_move = _levers(rig, positions, 0, left, away)
        right_turn, right_move = _levers(rig, positions, 1, right, away)
        left_free = row[FREEDOM] * left_move
        right_free = row[FREEDOM + 1] * right_move
        give = _KNEE_EASE * (left_turn**2 + right_turn**2) + 0.03
        give += dot(level, level) * (left_free * left_move + right_free * right_move)
        push = lack * lack / give
        left_twist += push * _KNEE_EASE * left_turn
        right_twist -= push * _KNEE_EASE * right_turn
        left_shift = add(left_shift, scale(level, push * left_free))
        right_shift = sub(right_shift, scale(level, push * right_free))
        total += lack * lack
        worst = max(worst, lack)
    if total == 0.0:
        return NO_PARTING
    share = _MADE_UP * worst / total
    twists = (
        clamp(share * left_twist, -_WIDEST_TWIST, _WIDEST_TWIST),
        clamp(share * right_twist, -_WIDEST_TWIST, _WIDEST_TWIST),
    )
    return Parting(
        True, twists, (_shortened(scale(left_shift, share)), _shortened(scale(right_shift, share)))
    )
