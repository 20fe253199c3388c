"""Surfaces lofted through rings. A grid is (rings, sides, 3), and each ring closes on itself."""

import numpy as np
from numpy.typing import ArrayLike

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.body.splines import smoothstep


def soft_step(x: ArrayLike) -> Floats:
    """From 0 at x ≤ −1 to 1 at x ≥ 1."""
    return np.asarray(smoothstep(np.clip(np.asarray(x, float) / 2 + 0.5, 0, 1)))


def refined(rows: ArrayLike, times: int = 1) -> Floats:
    """A table (n, k) with a row between each two, on a cubic that never overshoots.

    Not SciPy's, which the game does not import.
    """
    table = np.asarray(rows, float)
    for _ in range(times):
        steps = np.diff(table, axis=0)
        before, after = np.vstack([steps[:1], steps]), np.vstack([steps, steps[-1:]])
        slopes = 2 * np.maximum(before * after, 0) / np.where(before * after > 0, before + after, 1)
        middles = table[:-1] + steps / 2 - np.diff(slopes, axis=0) / 8
        table = np.insert(table, np.arange(1, len(table)), middles, axis=0)
    return table


def around(sides: int) -> Floats:
    """The angle (sides,) of each vertex of a ring; the middle of the first face lies at 0."""
    return (np.arange(sides) - 0.5) * (2 * np.pi / sides)


def rings(centres: Floats, first: Floats, second: Floats, angles: Floats, roundness: float = 1.0) -> Floats:
    """Ellipses with these centres and semi-axes (rings, 3); `roundness` below 1 squares them off."""
    cos, sin = (np.sign(wave) * np.abs(wave) ** roundness for wave in (np.cos(angles), np.sin(angles)))
    return np.asarray(centres[:, None] + first[:, None] * cos[:, None] + second[:, None] * sin[:, None])


def sweep(path: ArrayLike, radii: ArrayLike, sides: int, across: ArrayLike = (0.3, 0.2, 0.9)) -> Floats:
    """A round tube along `path` (n, 3), with blunt ends. The path must never run along `across`."""
    points = np.asarray(path, float)
    widths, tangents = np.broadcast_to(radii, len(points)), rot.unit(np.gradient(points, axis=0))
    rows = np.r_[0, 0, : len(points), -1, -1]
    reach, shrink = np.zeros(len(rows)), np.ones(len(rows))
    reach[[0, 1, -2, -1]], shrink[[0, 1, -2, -1]] = (-0.9, -0.6, 0.6, 0.9), (0, 0.7, 0.7, 0)
    first = rot.unit(np.cross(tangents, np.asarray(across)))[rows] * (widths[rows] * shrink)[:, None]
    centres = points[rows] + tangents[rows] * (widths[rows] * reach)[:, None]
    return rings(centres, first, np.cross(tangents[rows], first), around(sides))


def ellipsoid(centre: ArrayLike, axes: ArrayLike, sides: int) -> Floats:
    """`axes` (3, 3) holds the semi-axes as rows; the poles lie on the second."""
    polar, (x, y, z) = np.linspace(0, np.pi, sides // 2 + 1)[:, None], np.asarray(axes, float)
    width = np.sin(polar).round(12)
    return rings(np.asarray(centre) - np.cos(polar) * y, width * x, width * z, around(sides))


def stitched(grid: Floats) -> tuple[Ints, Ints]:
    """Outward triangles (n, 3) over the grid's flattened points, and the face (n,) that each belongs to.

    Faces are numbered as in an array (rings − 1, sides). A ring that is a single point is welded.
    """
    index = np.arange(grid[..., 0].size).reshape(grid.shape[:2])
    pole = np.ptp(grid, axis=1).max(-1) < 1e-12
    index[pole] = index[pole, :1]
    a, b = index[:-1], index[1:]
    c, d = np.roll(b, -1, axis=1), np.roll(a, -1, axis=1)
    triangles = np.stack([a, b, c, a, c, d], axis=-1).reshape(-1, 3)
    corners = (grid - grid.mean((0, 1))).reshape(-1, 3)[triangles]
    if np.linalg.det(corners).sum() < 0:
        triangles = triangles[:, ::-1]
    real = np.flatnonzero((triangles != np.roll(triangles, 1, axis=1)).all(1))
    return triangles[real], real // 2
