"""The meshes of the standard props, each filling the unit cube."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cache
from itertools import product

import numpy as np

from game.render import palette
from game.render.mesh import Mesh
from game.render.scene import Shape
from precompute.character.skin.loft import around, ellipsoid, rings, stitched
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints


@cache
def mesh_of(shape: Shape) -> Mesh:
    return replace(_MAKERS[shape](), closed=shape is not Shape.NET)


def lathe(profile: Sequence[tuple[float, float]], sides: int) -> Floats:
    """A grid turned about Y through these (radius, height) points."""
    radius, height = np.array(profile).T
    x, y, z = np.eye(3)
    return rings(np.outer(height, y), np.outer(radius, z), np.outer(radius, x), around(sides))


def _smooth(grid: Floats) -> Mesh:
    return Mesh(grid.reshape(-1, 3), stitched(grid)[0])


def _separate(corners: Floats, normals: Floats | None = None, colours: Floats | None = None) -> Mesh:
    """Triangles (n, 3, 3) that share no vertices, with one colour (n, 3) each; flat without `normals`."""
    points = corners.reshape(-1, 3)
    paint = None if colours is None else np.repeat(colours, 3, axis=0)
    return Mesh(points, np.arange(len(points)).reshape(-1, 3), normals, paint)


def _cube_faces(cuts: int) -> tuple[Floats, Ints]:
    """Outward triangles (n, 3, 3) of the unit cube, and the axis (n,) that each faces along."""
    cell = np.array([[(0, 0), (1, 0), (1, 1)], [(0, 0), (1, 1), (0, 1)]])
    flat = np.concatenate([cell + corner for corner in product(range(cuts), repeat=2)]) / cuts - 0.5
    face = np.insert(flat, 0, 0.5, axis=-1)
    sides = [np.roll(face * (sign, sign, 1), axis, axis=-1) for axis in range(3) for sign in (1, -1)]
    return np.concatenate(sides), np.repeat(np.arange(3), 2 * len(face))


def _ball(corners: Floats, colours: Floats) -> Mesh:
    normals = rot.unit(corners)
    return _separate(normals / 2, normals.reshape(-1, 3), colours)


def _volleyball() -> Mesh:
    corners, axes = _cube_faces(6)
    across = corners.mean(1)[np.arange(len(axes)), (axes + 1) % 3]
    middles = np.array([palette.GOLD, (0.15, 0.3, 0.8), palette.GOLD])[axes]
    return _ball(corners, np.where(np.abs(across)[:, None] < 1 / 6, middles, palette.CREAM))


def _football() -> Mesh:
    golden = (1 + 5**0.5) / 2
    points = np.array([np.roll((0, a, b * golden), k) for a in (1, -1) for b in (1, -1) for k in range(3)])
    touching = np.isclose(np.linalg.norm(points[:, None] - points, axis=-1), 2)
    white, black = [], []
    for i, j, k in np.argwhere(touching[:, :, None] & touching[:, None] & touching):
        a, b, c = points[[i, j, k]]
        if np.linalg.det([a, b, c]) > 0:  # each corner of each face of the icosahedron, once
            near, other, far, middle = (2 * a + b) / 3, (2 * a + c) / 3, (a + 2 * b) / 3, (a + b + c) / 3
            black.append((a, near, other))
            white += [(near, middle, other), (near, far, middle)]
    corners = np.array(white + black)
    halves = (corners + np.roll(corners, -1, axis=1)) / 2
    quarters = np.concatenate([corners, halves], axis=1)[:, [(0, 3, 5), (1, 4, 3), (2, 5, 4), (3, 4, 5)]]
    colours = np.repeat([palette.WHITE, palette.INK], [4 * len(white), 4 * len(black)], axis=0)
    return _ball(quarters.reshape(-1, 3, 3), colours)


def _stone() -> Mesh:
    """A level, round top, where the feet go, on rough and faceted flanks."""
    profile = [(0.0, -0.5), (0.52, -0.5), (0.56, -0.1), (0.55, 0.25), (0.525, 0.44), (0.49, 0.5), (0.0, 0.5)]
    grid = lathe(profile, 14)
    grid[1:5] *= 1 + np.random.default_rng(3).uniform(-1, 1, (4, 14, 3)) * (0.045, 0.1, 0.045)
    triangles, faces = stitched(grid)
    shades = np.array([0.62, 0.62, 0.7, 0.8, 0.92, 1.0])[faces // 14]
    return _separate(grid.reshape(-1, 3)[triangles], colours=np.outer(shades, np.ones(3)))


_MAKERS: dict[Shape, Callable[[], Mesh]] = {
    Shape.BOX: lambda: _separate(_cube_faces(1)[0]),
    Shape.CYLINDER: lambda: _smooth(lathe([(0, -0.5), *[(0.5, -0.5)] * 2, *[(0.5, 0.5)] * 2, (0, 0.5)], 28)),
    Shape.CONE: lambda: _smooth(lathe([(0, -0.5), *[(0.5, -0.5)] * 2, (0.02, 0.46), (0, 0.5)], 28)),
    Shape.SPHERE: lambda: _smooth(ellipsoid(np.zeros(3), np.eye(3) / 2, 24)),
    Shape.STONE: _stone,
    Shape.NET: lambda: _separate(_cube_faces(1)[0][8:10] * (1, 1, 0)),
    Shape.FOOTBALL: _football,
    Shape.VOLLEYBALL: _volleyball,
}
