"""Markers: named points over time."""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints


class Markers(NamedTuple):
    """points: (frames, markers, 3), NaN where hidden. parents: (markers,), −1 for none; from a table."""

    names: tuple[str, ...]
    points: Floats
    fps: float
    parents: Ints | None = None


def best_rotations(reference: Floats, moved: Floats) -> Floats:
    """The least-squares rotations (frames, 4) from vectors (n, 3) to vectors (frames, n, 3)."""
    left, _, right = np.linalg.svd(np.swapaxes(moved, 1, 2) @ reference)
    left[:, :, 2] *= np.sign(np.linalg.det(left @ right))[:, None]
    return rot.from_matrix(left @ right)


def cluster_poses(cluster: Floats, reference: Floats) -> tuple[Floats, Floats]:
    """Centres (frames, 3) of points (frames, n, 3), and rotations (frames, 4) from `reference` (n, 3)."""
    centres = cluster.mean(1)
    return centres, best_rotations(reference - reference.mean(0), cluster - centres[:, None])


def typical_length(vectors: Floats) -> float:
    return float(np.median(np.linalg.norm(vectors, axis=-1)))


def hinge_axis(upper: Floats, lower: Floats, guess: Floats, trust: float) -> Floats:
    """The axis (frames, 3) about which two bones bend; the straighter they are, the more `guess` counts."""
    bend = np.cross(rot.unit(upper), rot.unit(lower))
    return rot.unit(trust * np.linalg.norm(bend, axis=1, keepdims=True) * bend + guess)
