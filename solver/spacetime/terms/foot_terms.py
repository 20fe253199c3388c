"""Constraints on points of the legs: planted feet, the floor, and legs that stay apart.

Every row is n·(a − b) − target, for a fixed world direction n, a point a on the body, and either
another such point b or the world's origin.
"""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike

from solver.body import rotations as rot
from solver.body.algebra import add, cross, dot, quat_at, rotate, sub, vec_at
from solver.body.arrays import Bools, Floats, Ints
from solver.body.compiled import lean_kernel
from solver.body.t_pose import UP
from solver.spacetime.clip.footprints import ankle_axes, flat_foot
from solver.spacetime.clip.freedoms import Freedoms, freedoms_of
from solver.spacetime.clip.seed import Seed
from solver.spacetime.terms.pose import Poses
from solver.spacetime.terms.terms import AT_MOST, HARD, SOFT, Layout, RowTable, Section, Term, make_term

_FOOT_DIRECTION = 12.0  # per radian of a planted foot's turn or roll
_HEEL = 6.0  # per metre of difference from the clip's heel lift
_STEP = 20.0  # per metre from the footprint, one node away
_CONTACT = 120.0  # per metre into the floor or the other leg
_CLEARANCE = 0.02  # m under a foot one node from a contact; twice that further away
_LEG_GAPS = np.array([0.14, 0.12, 0.12])  # knees, ankles and balls, in leg lengths
_ORIGIN = np.array([-1.0, 0, 0, 0])


def _rows(
    name: str, kind: int, weight: float, layout: Layout, nodes: Ints, *geometry: ArrayLike, target: ArrayLike
) -> Term:
    """`geometry` is a, b and n. A point (..., 4) is a kept joint's index and an offset in its frame."""
    goal = np.asarray(target, float)
    columns = np.empty((len(nodes), *goal.shape[1:], 3 + layout.freedoms), np.int64)
    columns[:] = layout.nodes[nodes].reshape(-1, *(1,) * max(goal.ndim, 1)) + np.arange(columns.shape[-1])
    return make_term(name, kind, nodes, weight, columns, *geometry, goal[..., None])


def _points(seed: Seed, part: str) -> Floats:
    """(2, 4): the left and right knee, ankle or ball."""
    kept = freedoms_of(seed.body).kept
    return np.outer(
        np.searchsorted(kept, [getattr(leg, part) for leg in seed.body.humanoid.legs]), [1.0, 0, 0, 0]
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
    body, feet, at = seed.body, seed.feet, (nodes, foot)
    ball, ankle, forward = _points(seed, "ball")[foot], _points(seed, "ankle")[foot], feet.forwards[at]
    yield _rows(
        "planted feet", HARD, 1.0, layout, nodes, ball[:, None], _ORIGIN, np.eye(3), target=feet.balls[at]
    )
    side = ankle.copy()
    side[:, 1:] = ankle_axes(body)[foot]
    across = np.stack([forward, np.cross(feet.sides[at], forward)], axis=1)
    square = np.zeros((len(nodes), 2))
    yield _rows(
        "foot direction",
        SOFT,
        _FOOT_DIRECTION,
        layout,
        nodes,
        side[:, None],
        ankle[:, None],
        across,
        target=square,
    )
    yield _rows("heel", SOFT, _HEEL, layout, nodes, ankle, ball, UP, target=feet.rise[at])
    yield _rows("floor", AT_MOST, _CONTACT, layout, nodes, ball, ankle, UP, target=-feet.flat_rise[at])
    tiptoe = 0.15 * np.linalg.norm(flat_foot(body), axis=1)[foot]
    yield _rows("heel", AT_MOST, _CONTACT / 2, layout, nodes, ankle, ball, forward, target=-tiptoe)


def above_floor(seed: Seed, layout: Layout, free: Bools) -> Iterator[Term]:
    """A foot that is not planted clears the floor."""
    nodes, foot = np.nonzero(~seed.nodes.contacts & free[:, None])
    floor = seed.floor[nodes]
    points = np.stack([_points(seed, "ball"), _points(seed, "ankle")], axis=1)[foot]
    clearance = _CLEARANCE * (2 - _just_off(seed.nodes.contacts)[nodes, foot])
    lowest = np.c_[floor + clearance, floor + clearance / 2 + seed.feet.flat_rise[nodes, foot]]
    yield _rows("floor", AT_MOST, _CONTACT, layout, nodes, points, _ORIGIN, -UP, target=-lowest)


def clean_steps(seed: Seed, layout: Layout, free: Bools) -> Iterator[Term]:
    """A foot leaves and meets its footprint from above.

    It cannot reach full speed in no time. The nodes would not show such a jerk, but the frames between do.
    """
    nodes, foot = np.nonzero(_just_off(seed.nodes.contacts) & free[:, None])
    ball, place = _points(seed, "ball")[foot, None], seed.feet.balls[nodes, foot, ::2]
    yield _rows("clean steps", SOFT, _STEP, layout, nodes, ball, _ORIGIN, np.eye(3)[::2], target=place)


def legs_apart(seed: Seed, layout: Layout) -> Iterator[Term]:
    """The left knee, ankle and ball each stay on their own side of the right ones, where the clip has them.

    A separating direction cannot be tunnelled through between nodes, as a distance could. It is the
    clip's own direction from one to the other, so a running stride may pass in front.
    """
    between = rot.rotate(rot.yaw(seed.nodes.heading)[:, None], seed.room.legs)
    gaps = np.minimum(_LEG_GAPS * seed.body.leg_length, 0.85 * np.linalg.norm(between, axis=-1))
    left, right = np.stack([_points(seed, part) for part in ("knee", "ankle", "ball")], axis=1)
    nodes = np.arange(len(between))
    yield _rows(
        "legs apart", AT_MOST, _CONTACT / 2, layout, nodes, right, left, rot.unit(between), target=-gaps
    )


def shifted(table: RowTable, shifts: Floats) -> RowTable:
    """The same rows, with the footprints and the floor at each node moved by `shifts` (nodes, 3)."""
    numbers = table.numbers.copy()
    numbers[:, 11] += (numbers[:, 4] < 0) * np.vecdot(numbers[:, 8:11], shifts[table.nodes])
    return RowTable(table.nodes, numbers)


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
    (nodes, numbers), (rows, values, stiffness) = table, into
    for row in range(len(nodes)):
        if linearise and stiffness[row] == 0.0:
            continue
        t, start = nodes[row], rows.starts[row]
        positions, world, axes, drifts = poses.positions[t], poses.world[t], poses.axes[t], poses.drifts[t]
        first, second = int(numbers[row, 0]), int(numbers[row, 4])
        n = numbers[row, 8], numbers[row, 9], numbers[row, 10]
        offset = numbers[row, 1], numbers[row, 2], numbers[row, 3]
        a = add(vec_at(positions, first), rotate(quat_at(world, first), offset))
        if second < 0:
            com = rows.columns[start]
            b = -x[com], -x[com + 1], -x[com + 2]
        else:
            offset = numbers[row, 5], numbers[row, 6], numbers[row, 7]
            b = add(vec_at(positions, second), rotate(quat_at(world, second), offset))
        values[row] = dot(n, sub(a, b)) - numbers[row, 11]
        if not linearise:
            continue
        for k in range(3):
            rows.slopes[start + k] = n[k] if second < 0 else 0.0
        for d in range(len(body.joints)):
            slope, pivot = 0.0, vec_at(positions, body.joints[d])
            if body.moves[first, d]:
                slope += dot(n, cross(vec_at(axes, d), sub(a, pivot)))
            if second < 0:
                slope -= dot(n, vec_at(drifts, d))
            elif body.moves[second, d]:
                slope -= dot(n, cross(vec_at(axes, d), sub(b, pivot)))
            rows.slopes[start + 3 + d] = slope
