"""Making a `Terrain`: a level's triangles as the plain arrays that kernels take."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from solver.body.arrays import dense
from solver.body.compiled import formula
from solver.control.level import layout as at
from solver.control.level.indexing import fill_terrain, terrain_sizes
from solver.control.level.layout import Terrain

__all__ = ["Terrain", "endless_floor", "is_endless", "terrain_of"]

_ALIGNMENT = 128  # bytes: a face, and the pair of cache lines that a processor fetches together


def terrain_of(vertices: ArrayLike, triangles: ArrayLike) -> Terrain:
    """From finite vertices (n, 3) in metres and at least one triangle (m, 3), which are not checked."""
    points = dense(vertices)
    corners = dense(triangles, np.int32)
    roomy = _blank(*terrain_sizes(points, corners), len(corners))
    cells, entries = fill_terrain(points, corners, roomy)
    terrain = _blank(cells, entries, 0)._replace(grid=roomy.grid, faces=roomy.faces)
    terrain.cells[:] = roomy.cells[:cells]
    terrain.entries[:] = roomy.entries[:entries]
    return terrain


def endless_floor() -> Terrain:
    """The plane y = 0."""
    return _blank(1, 1, 1)


@formula
def is_endless(terrain: Terrain) -> bool:
    return bool(terrain.grid[at.COLUMNS] == 0.0)


def _blank(cells: int, entries: int, faces: int) -> Terrain:
    return Terrain(
        np.zeros(at.GRID_FIELDS),
        _aligned_table(cells, at.CELL_FIELDS, np.int32),
        _aligned_table(entries, at.ENTRY_FIELDS, np.int32),
        _aligned_table(faces, at.FACE_FIELDS, np.float64),
    )


def _aligned_table(rows: int, columns: int, kind: DTypeLike) -> NDArray[Any]:
    """Zeros. A query mostly waits for memory, so no row should lie across more cache lines than it must."""
    size = rows * columns * np.dtype(kind).itemsize
    room = np.zeros(size + _ALIGNMENT, np.uint8)
    start = -room.ctypes.data % _ALIGNMENT
    return room[start : start + size].view(kind).reshape(rows, columns)
