"""The paper's method in plain NumPy with a pre-factorised `splu`: what the tween benchmark compares with."""

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints


class PlainTween:
    """All that does not depend on time is done once here too, so that the comparison is fair."""

    def __init__(self, poses: Floats, triangles: Ints) -> None:
        start, end = (_axes(pose, triangles) for pose in poses)
        inverse, count = np.linalg.inv(start), len(triangles)
        left, values, right = np.linalg.svd(end @ inverse)
        self._stretch = right.swapaxes(1, 2) * values[:, None] @ right - np.eye(3)
        vectors = rot.log(rot.from_matrix(left @ right))
        self._angles = np.linalg.norm(vectors, axis=1)[:, None, None]
        self._cross = np.cross(np.eye(3), rot.unit(vectors)[:, None])
        self._cross_squared = self._cross @ self._cross
        slopes = np.stack([-inverse[:, 0] - inverse[:, 1], inverse[:, 0], inverse[:, 1]], axis=2)
        places = np.repeat(np.arange(3 * count), 3), np.repeat(triangles, 3, axis=0).ravel()
        gradient = sparse.csr_array((slopes.ravel(), places))[:, 1:]
        areas = np.linalg.norm(np.cross(start[..., 0], start[..., 1]), axis=1)
        self._gather = (gradient.T @ sparse.diags_array(np.repeat(areas, 3))).tocsr()
        symmetric = {
            "permc_spec": "MMD_AT_PLUS_A",
            "diag_pivot_thresh": 0,
            "options": {"SymmetricMode": True},
        }
        self._factor = splu((self._gather @ gradient).tocsc(), **symmetric)
        self._centroids = poses.mean(1)

    def at(self, time: float) -> Floats:
        angles = time * self._angles
        turns = np.eye(3) + np.sin(angles) * self._cross + (1 - np.cos(angles)) * self._cross_squared
        wanted = (turns @ (np.eye(3) + time * self._stretch)).swapaxes(1, 2).reshape(-1, 3)
        shape = np.vstack([np.zeros(3), self._factor.solve(self._gather @ wanted)])
        return np.asarray(shape - shape.mean(0) + (1 - time, time) @ self._centroids)


def _axes(pose: Floats, triangles: Ints) -> Floats:
    a, b, c = pose[triangles.T]
    return np.stack([b - a, c - a, rot.unit(np.cross(b - a, c - a))], axis=-1)
