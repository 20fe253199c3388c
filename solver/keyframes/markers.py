"""Rotations for bare markers, so that the paper's distance between poses applies to them."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton
from solver.keyframes.keys import even_frames

_SAMPLES = 40


def with_bone_turns(motion: Motion) -> Motion:
    """`motion` itself if any joint turns. Otherwise its points are joined into a tree, and each is given
    the turn of its bone since frame 0. That serves to compare poses, not to rebuild them."""
    if motion.translations is None or np.ptp(np.abs(motion.rotations), axis=0).max() > 0:
        return motion
    points = motion.world()[0]
    order, parents = stiffest_tree(points)
    points = points[:, order]
    bones = points - points[:, np.maximum(parents, 0)]
    turns = np.where(bones[:1].any(-1, keepdims=True), rot.swing(bones[0], bones), rot.IDENTITY)
    names = tuple(motion.skeleton.names[point] for point in order)
    return Motion(
        Skeleton(names, parents, bones[0], np.zeros(len(order), bool)), motion.fps, points[:, 0], turns
    )


def stiffest_tree(points: Floats) -> tuple[list[int], Ints]:
    """Joins `points` (frames, points, 3), from point 0 outwards, by short bones that keep their length.

    Prim's algorithm, by hand because SciPy's takes a zero distance, as between twin markers, for no edge.
    Returns the order in which they joined, and each one's parent as a place in that order.
    """
    sample = points[even_frames(len(points), min(_SAMPLES, len(points)))]
    order, parents = [0], [-1]
    best, nearest = np.full(points.shape[1], np.inf), np.zeros(points.shape[1], np.int64)
    while len(order) < len(best):
        lengths = np.linalg.norm(sample - sample[:, order[-1:]], axis=-1)
        slack = lengths.std(0) + 0.05 * lengths.mean(0)
        nearest[slack < best] = len(order) - 1
        best = np.minimum(best, slack)
        best[order] = np.inf
        order.append(int(best.argmin()))
        parents.append(int(nearest[order[-1]]))
    return order, np.array(parents, np.int64)
