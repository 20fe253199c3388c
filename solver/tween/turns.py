"""The way that each triangle turns from one pose to the next.

The paper slerps each triangle the short way, which tears the mesh wherever neighbours lie either side of
180°. So the turn is split into factors that are each slerped: the whole part's, then, where the part
curls that far, the bend summed along the surface, and last whatever is left.
"""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats, Ints
from solver.tween.graphs import Laplacian, connected_parts, means_by, sums_by
from solver.tween.surface import Gradients, Surface

_FAR = np.radians(150)  # from the part's mean, a turn that may be on either side of the tear
_FAR_SHARE = 0.002  # of a part's area; less than this is crumpled triangles, not a curl
_CREASE = np.radians(30)  # neighbours whose turns differ by much more say nothing about the bend


def turn_factors(surface: Surface, shape: Gradients, pose: int, guides: Ints) -> Floats:
    """Rotation vectors (factors, triangles, 3), in the order that they apply, from `pose` to the next.

    A part goes round the way that its `guides` (triangles,) do, unless it turns far from them.
    """
    turns = rot.multiply(shape.orientations[pose + 1], rot.inverse(shape.orientations[pose]))
    parts = np.unique(surface.parts[surface.triangles[:, 0]], return_inverse=True)[1]

    def strays(carried: Floats) -> Bools:
        far = rot.angle_between(carried, turns) > _FAR
        return means_by(parts, far[:, None].astype(float), shape.areas)[parts] > _FAR_SHARE

    carried = _mean_turn(parts, turns, shape.areas)
    factors = [rot.log(carried)]
    if (curled := strays(carried)).any():
        bend = curled * _summed_bend(surface, turns, shape.areas)
        whole = _mean_turn(parts, rot.multiply(turns, rot.exp(-bend)), shape.areas)
        # The short way is taken at the stillest place, so that the base of a curling tail does not spin.
        base = means_by(parts, bend, shape.areas * _stillness(surface, pose))[parts]
        factors = [bend, -base, rot.log(rot.multiply(whole, rot.exp(base)))]
        carried = rot.multiply(whole, rot.exp(bend))
    guides = np.where(strays(turns[guides])[:, 0], np.arange(len(turns)), guides)
    rest = rot.log(rot.multiply(rot.inverse(carried[guides]), turns))
    return np.array([rest, *(factor[guides] for factor in factors)])


def end_velocities(factors: Floats) -> tuple[Floats, Floats]:
    """Angular velocities (triangles, 3) at the start and the end, when all `factors` grow steadily."""
    arriving = factors[0]
    for factor in factors[1:]:
        arriving = factor + rot.rotate(rot.exp(factor), arriving)
    return factors.sum(0), arriving


def _mean_turn(parts: Ints, turns: Floats, areas: Floats) -> Floats:
    """For each triangle, the rotation that best fits its whole part, whatever the quaternions' signs."""
    moments = np.stack([means_by(parts, turns * turns[:, [k]], areas) for k in range(4)], axis=1)
    return np.asarray(np.linalg.eigh(moments)[1][parts, :, -1])


def _stillness(surface: Surface, pose: int) -> Floats:
    """Highest for the triangles that move least."""
    moved = ((surface.points[pose + 1] - surface.points[pose]) ** 2).sum(-1)[surface.triangles].mean(1)
    return np.asarray((moved / max(moved.mean(), 1e-300) + 1e-4) ** -2)


def _summed_bend(surface: Surface, turns: Floats, areas: Floats) -> Floats:
    """Rotation vectors of any length, whose differences match the turns between neighbours.

    They are found by least squares, so one crumpled triangle cannot pass a wrong branch on.
    """
    pairs = _neighbours(surface)
    steps = rot.log(rot.multiply(rot.inverse(turns[pairs[:, 0]]), turns[pairs[:, 1]]))
    weights = 1 / (1 + (steps**2).sum(-1) / _CREASE**2) ** 3
    pulls, sheets = weights[:, None] * steps, connected_parts(len(turns), pairs)
    loads = sums_by(pairs[:, 1], pulls, len(turns)) - sums_by(pairs[:, 0], pulls, len(turns))
    bend = Laplacian(pairs, weights, sheets).solve(loads)
    return bend - means_by(sheets, bend, areas)[sheets]


def _neighbours(surface: Surface) -> Ints:
    """(pairs, 2): triangles that share a side."""
    sides = np.sort(surface.sides, axis=1) @ (len(surface.parts), 1)
    order = np.argsort(sides, kind="stable")
    shared = np.flatnonzero(np.diff(sides[order]) == 0)
    return np.column_stack([order[shared], order[shared + 1]]) // 3
