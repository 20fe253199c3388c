"""How well a shape between two poses keeps their edge lengths and volume."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.tween.timeline import moment_at


class Distortion(NamedTuple):
    """Shares of the two poses' values, interpolated: the mean error of an edge, and the volume's gain."""

    edges: float
    volume: float


def linear_blend(poses: Floats, time: float) -> Floats:
    """What blend shapes give, from `poses` (poses, ...) that lie evenly from time 0 to 1."""
    segment, share, _, _ = moment_at(time, len(poses))
    return np.asarray((1 - share) * poses[segment] + share * poses[segment + 1])


class Gauge:
    def __init__(self, poses: Floats, triangles: Ints) -> None:
        self._triangles = triangles
        sides = np.sort(triangles[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
        self._edges = np.divmod(np.unique(sides @ (poses.shape[1], 1)), poses.shape[1])
        self._lengths = np.array([self._edge_lengths(pose) for pose in poses])
        self._volumes = np.array([self._volume(pose) for pose in poses])
        self._size = float(np.ptp(poses, axis=1).max())

    def measure(self, shape: Floats, time: float) -> Distortion:
        """Beyond the poses, against the nearest. A mesh that encloses nothing has no volume to lose."""
        lengths, volume = (linear_blend(one, min(max(time, 0), 1)) for one in (self._lengths, self._volumes))
        real = lengths > 1e-7 * self._size
        errors = np.abs(self._edge_lengths(shape)[real] / lengths[real] - 1)
        gain = self._volume(shape) / volume - 1 if abs(volume) > 1e-6 * self._size**3 else 0.0
        return Distortion(float(errors.sum() / max(len(errors), 1)), float(gain))

    def _edge_lengths(self, shape: Floats) -> Floats:
        return np.asarray(np.linalg.norm(shape[self._edges[0]] - shape[self._edges[1]], axis=-1))

    def _volume(self, shape: Floats) -> float:
        a, b, c = (shape - shape.mean(0))[self._triangles.T]
        return float(np.vdot(a, np.cross(b, c))) / 6
