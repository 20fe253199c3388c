"""Making a `Terrain`: a level's triangles as the plain arrays that kernels take."""

import numpy as np
from numpy.typing import ArrayLike

from solver.body.arrays import dense
from solver.body.compiled import formula
from solver.control.level import layout as at
from solver.control.level.indexing import fill_terrain, terrain_sizes
from solver.control.level.layout import Terrain

__all__ = ["Terrain", "endless_floor", "is_endless", "terrain_of"]


def terrain_of(vertices: ArrayLike, triangles: ArrayLike) -> Terrain:
    """From finite vertices (n, 3) in metres and at least one triangle (m, 3), which are not checked."""
    points = dense(vertices)
    corners = dense(triangles, np.int32)
    roomy = _blank(*terrain_sizes(points, corners), len(corners))
    cells, entries = fill_terrain(points, corners, roomy)
    return roomy._replace(cells=roomy.cells[:cells].copy(), entries=roomy.entries[:entries].copy())


def endless_floor() -> Terrain:
    """The plane y = 0."""
    return _blank(1, 1, 1)


@formula
def is_endless(terrain: Terrain) -> bool:
    return bool(terrain.grid[at.COLUMNS] == 0.0)


def _blank(cells: int, entries: int, faces: int) -> Terrain:
    return Terrain(
        np.zeros(at.GRID_FIELDS),
        np.zeros((cells, at.CELL_FIELDS), np.int32),
        np.zeros((entries, at.ENTRY_FIELDS), np.int32),
        np.zeros((faces, at.FACE_FIELDS)),
    )
