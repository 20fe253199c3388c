"""Constraints on points of the legs: planted feet, the floor, and legs that stay apart.

Every row is n·(a − b) − target, for a fixed world direction n, a point a on the body, and either
another such point b or the world's origin.
"""

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.body import rotations as rot
from solver.body.algebra import Vec, add, cross, dot, quat_at, rotate, scale, sub, vec_at
from solver.body.arrays import Bools, Floats, Ints
from solver.body.body import Body
from solver.body.compiled import formula, lean_kernel
from solver.body.t_pose import UP
from solver.control.family.track import vec_from
from solver.spacetime.clip.footprints import ankle_axes, flat_foot
from solver.spacetime.clip.freedoms import Freedoms, freedoms_of
from solver.spacetime.clip.seed import Seed
from solver.spacetime.terms.pose import Poses
from solver.spacetime.terms.terms import (
    AT_MOST,
    FIRST_ANGLE,
    HARD,
    SOFT,
    Layout,
    RowTable,
    Section,
    Term,
    make_term,
)

_FOOT_DIRECTION = 12.0  # per radian of a planted foot's turn or roll
_HEEL = 6.0  # per metre of difference from the clip's heel lift
_STEP = 20.0  # per metre from the footprint, one node away
_CONTACT = 120.0  # per metre into the floor or the other leg
_CLEARANCE = 0.02  # m under a foot one node from a contact; twice that further away
_LEG_GAPS = np.array([0.14, 0.12, 0.12])  # knees, ankles and balls, in leg lengths

# Where each part of a row's numbers starts. A point is a joint's index, then an offset in its frame.
POINT_A = 0
POINT_B = 4
DIRECTION = 8
TARGET = 11
_ORIGIN = np.array([-1.0, 0, 0, 0])  # a point on no joint


def _rows(
    name: str, kind: int, weight: float, layout: Layout, nodes: Ints, *geometry: ArrayLike, target: ArrayLike
) -> Term:
    """`geometry` is a, b and n. A point (..., 4) is a kept joint's index and an offset in its frame."""
    goal = np.asarray(target, float)
    columns = np.empty((len(nodes), *goal.shape[1:], FIRST_ANGLE + layout.freedoms), np.int64)
    columns[:] = layout.nodes[nodes].reshape(-1, *(1,) * max(goal.ndim, 1)) + np.arange(columns.shape[-1])
    return make_term(name, kind, nodes, weight, columns, *geometry, goal[..., None])


class _Legs(NamedTuple):
    """Points (2, 4), left and right. `side` lies a metre along the ankle's axis. tiptoe: (2,), metres."""

    knee: Floats
    ankle: Floats
    ball: Floats
    side: Floats
    tiptoe: Floats


@lru_cache(maxsize=8)
def _legs_of(body: Body) -> _Legs:
    def points(part: str, offsets: Floats) -> Floats:
        joints = [getattr(leg, part) for leg in body.humanoid.legs]
        return np.column_stack([np.searchsorted(freedoms_of(body).kept, joints), offsets])

    centred = np.zeros((2, 3))
    return _Legs(
        knee=points("knee", centred),
        ankle=points("ankle", centred),
        ball=points("ball", centred),
        side=points("ankle", ankle_axes(body)),
        tiptoe=0.15 * np.linalg.norm(flat_foot(body), axis=1),
    )


def _just_off(contacts: Bools) -> Bools:
    """(nodes, 2): in the air, one node from a contact."""
    beside = np.zeros_like(contacts)
    beside[1:] |= contacts[:-1]
    beside[:-1] |= contacts[1:]
    return beside & ~contacts


def planted_feet(seed: Seed, layout: Layout, free: Bools) -> Iterator[Term]:
    """The ball is pinned. The foot keeps its direction and roll, and its heel may lift but not sink."""
    nodes, foot = np.nonzero(seed.nodes.contacts & free[:, None])
    at = nodes, foot
    feet = seed.feet
    legs = _legs_of(seed.body)
    ball = legs.ball[foot]
    ankle = legs.ankle[foot]
    forward = feet.forwards[at]
    yield _rows(
        "planted feet", HARD, 1.0, layout, nodes, ball[:, None], _ORIGIN, np.eye(3), target=feet.balls[at]
    )
    across = np.stack([forward, np.cross(feet.sides[at], forward)], axis=1)
    square = np.zeros((len(nodes), 2))
    yield _rows(
        "foot direction",
        SOFT,
        _FOOT_DIRECTION,
        layout,
        nodes,
        legs.side[foot, None],
        ankle[:, None],
        across,
        target=square,
    )
    yield _rows("heel", SOFT, _HEEL, layout, nodes, ankle, ball, UP, target=feet.rise[at])
    yield _rows("floor", AT_MOST, _CONTACT, layout, nodes, ball, ankle, UP, target=-feet.flat_rise[at])
    yield _rows("heel", AT_MOST, _CONTACT / 2, layout, nodes, ankle, ball, forward, target=-legs.tiptoe[foot])


def above_floor(seed: Seed, layout: Layout, free: Bools) -> Iterator[Term]:
    """A foot that is not planted clears the floor."""
    nodes, foot = np.nonzero(~seed.nodes.contacts & free[:, None])
    floor = seed.floor[nodes]
    legs = _legs_of(seed.body)
    points = np.stack([legs.ball, legs.ankle], axis=1)[foot]
    clearance = _CLEARANCE * (2 - _just_off(seed.nodes.contacts)[nodes, foot])
    lowest = np.array([floor + clearance, floor + clearance / 2 + seed.feet.flat_rise[nodes, foot]]).T
    yield _rows("floor", AT_MOST, _CONTACT, layout, nodes, points, _ORIGIN, -UP, target=-lowest)


def clean_steps(seed: Seed, layout: Layout, free: Bools) -> Iterator[Term]:
    """A foot leaves and meets its footprint from above.

    It cannot reach full speed in no time. The nodes would not show such a jerk, but the frames between do.
    """
    nodes, foot = np.nonzero(_just_off(seed.nodes.contacts) & free[:, None])
    ball = _legs_of(seed.body).ball[foot, None]
    place = seed.feet.balls[nodes, foot, ::2]
    yield _rows("clean steps", SOFT, _STEP, layout, nodes, ball, _ORIGIN, np.eye(3)[::2], target=place)


def legs_apart(seed: Seed, layout: Layout) -> Iterator[Term]:
    """The left knee, ankle and ball each stay on their own side of the right ones, where the clip has them.

    A separating direction cannot be tunnelled through between nodes, as a distance could. It is the
    clip's own direction from one to the other, so a running stride may pass in front.
    """
    between = rot.rotate(rot.yaw(seed.nodes.heading)[:, None], seed.room.legs)
    gaps = np.minimum(_LEG_GAPS * seed.body.leg_length, 0.85 * np.linalg.norm(between, axis=-1))
    legs = _legs_of(seed.body)
    left, right = np.stack([legs.knee, legs.ankle, legs.ball], axis=1)
    nodes = np.arange(len(between))
    yield _rows(
        "legs apart", AT_MOST, _CONTACT / 2, layout, nodes, right, left, rot.unit(between), target=-gaps
    )


def shifted(table: RowTable, shifts: Floats) -> RowTable:
    """The same rows, with the footprints and the floor at each node moved by `shifts` (nodes, 3)."""
    numbers = table.numbers.copy()
    in_world = numbers[:, POINT_B] < 0
    numbers[:, TARGET] += in_world * np.vecdot(numbers[:, DIRECTION:TARGET], shifts[table.nodes])
    return RowTable(table.nodes, numbers)


@formula
def _locate(poses: Poses, node: int, given: Floats, point: int) -> Vec:
    """From the centre of mass."""
    joint = int(given[point])
    offset = rotate(quat_at(poses.world[node], joint), vec_from(given, point + 1))
    return add(vec_at(poses.positions[node], joint), offset)


@lean_kernel
def point_rows(
    body: Freedoms,
    poses: Poses,
    table: RowTable,
    x: Floats,
    into: Section,
    linearise: bool | np.bool_,
) -> None:
    """Turning about axis u through pivot p moves a carried point by u × (point − p).

    As the centre of mass is an unknown of its own, every point also moves against that turn's drift.
    """
    jacobian, values, stiffness = into
    for row in range(len(table.nodes)):
        if linearise and stiffness[row] == 0.0:
            continue
        t = table.nodes[row]
        given = table.numbers[row]
        start = jacobian.starts[row]
        joint_a = int(given[POINT_A])
        joint_b = int(given[POINT_B])
        n = vec_from(given, DIRECTION)
        a = _locate(poses, t, given, POINT_A)
        if joint_b < 0:
            b = scale(vec_from(x, jacobian.columns[start]), -1.0)
        else:
            b = _locate(poses, t, given, POINT_B)
        values[row] = dot(n, sub(a, b)) - given[TARGET]
        if not linearise:
            continue
        slopes = jacobian.slopes[start:]
        for k in range(FIRST_ANGLE):
            slopes[k] = n[k] if joint_b < 0 else 0.0
        for d in range(len(body.joints)):
            slope = -dot(n, vec_at(poses.drifts[t], d)) if joint_b < 0 else 0.0
            if body.moves[joint_a, d]:
                slope += dot(n, _swing(body, poses, t, d, a))
            if joint_b >= 0 and body.moves[joint_b, d]:
                slope -= dot(n, _swing(body, poses, t, d, b))
            slopes[FIRST_ANGLE + d] = slope


@formula
def _swing(body: Freedoms, poses: Poses, node: int, freedom: int, point: Vec) -> Vec:
    pivot = vec_at(poses.positions[node], body.joints[freedom])
    return cross(vec_at(poses.axes[node], freedom), sub(point, pivot))
