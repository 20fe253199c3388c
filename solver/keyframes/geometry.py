"""Curvature and torsion of a sampled path, by finite differences."""

import numpy as np

from solver.body.arrays import Floats

# Per derivative: fourth-order central, second-order central and second-order forward differences.
_STENCILS = {
    1: (np.array([1, -8, 0, 8, -1]) / 12, np.array([-1, 0, 1]) / 2, np.array([-3, 4, -1]) / 2),
    2: (np.array([-1, 16, -30, 16, -1]) / 12, np.array([1, -2, 1]), np.array([2, -5, 4, -1])),
    3: (
        np.array([1, -8, 13, 0, -13, 8, -1]) / 8,
        np.array([-1, 2, 0, -2, 1]) / 2,
        np.array([-5, 18, -24, 14, -3]) / 2,
    ),
}
SLOW = 0.05  # m/s; below it a path's direction is the capture's noise
_STRAIGHT = 1e-4  # 1/m; a straighter path has no plane to twist out of


def derivative(path: Floats, order: int, step: float) -> Floats:
    """Of `path` (samples, 3), `step` seconds apart, by the best formula that fits; zero where none does."""
    fine, central, forward = _STENCILS[order]
    backward = (-1) ** order * forward[::-1]
    rising = (
        (backward, len(backward) - 1),
        (forward, 0),
        (central, len(central) // 2),
        (fine, len(fine) // 2),
    )
    result = np.zeros(path.shape)
    for stencil, before in rising:
        if (count := len(path) - len(stencil) + 1) > 0:
            result[before : before + count] = sum(w * path[k : k + count] for k, w in enumerate(stencil))
    return result / step**order


def curvature_and_torsion(path: Floats, fps: float) -> tuple[Floats, Floats]:
    """|r′ × r″| / |r′|³ and (r′ × r″)·r‴ / |r′ × r″|², each (samples,) in 1/m; zero where it is slow."""
    first, second, third = (derivative(path - path[0], order, 1 / fps) for order in (1, 2, 3))
    normal = np.cross(first, second)
    speed, turning = np.linalg.norm(first, axis=-1), np.linalg.norm(normal, axis=-1)
    curvature = np.divide(turning, speed**3, out=np.zeros(len(path)), where=speed > SLOW)
    twisting = (normal * third).sum(-1)
    return curvature, np.divide(twisting, turning**2, out=np.zeros(len(path)), where=curvature > _STRAIGHT)
