"""A level that is ready to be run through and drawn."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from precompute.io.formats.text.decoding import read_bytes
from precompute.levels.gltf_level import read_gltf_level
from precompute.levels.merging import merged
from precompute.levels.model import FARTHEST, Model, Point, Surface, check_count, plain_surface
from precompute.levels.obj_level import read_obj_level
from precompute.levels.starting import settle_start
from solver.body.arrays import Floats, Ints
from solver.body.errors import InputError
from solver.control.level.terrain import Terrain, terrain_of

_READERS: dict[str, Callable[[Path], Model]] = {
    ".glb": read_gltf_level,
    ".gltf": read_gltf_level,
    ".fbx": read_gltf_level,
    ".obj": read_obj_level,
}
_ARRAYS = "The level"


@dataclass(frozen=True, eq=False)
class IndexedLevel:
    """vertices (n, 3) and triangles (m, 3): all of `surfaces` as one mesh, with its flat regions merged."""

    surfaces: Sequence[Surface]
    vertices: Floats
    triangles: Ints
    terrain: Terrain
    start: Point
    start_heading: float


def load_level(path: Path) -> IndexedLevel:
    if (reader := _READERS.get(path.suffix.lower())) is None:
        read_bytes(path)  # a missing or empty file is the truer reason
        raise InputError(f"{path} is not in a level format that Hangtime reads; use {', '.join(_READERS)}.")
    return indexed(reader(path), path)


def level_from_arrays(vertices: ArrayLike, triangles: ArrayLike) -> IndexedLevel:
    points = _rows_of_three(vertices, "vertices", "iuf", "x, y and z in metres")
    corners = _rows_of_three(triangles, "triangles", "iuf", "the whole-number indices of three vertices")
    check_count(_ARRAYS, len(corners))
    if len(wrong := corners[~((corners >= 0) & (corners < len(points)) & (corners == np.round(corners)))]):
        raise InputError(
            f"A triangle of the level uses vertex {wrong[0]}, but there are {len(points):,}; count from 0."
        )
    return indexed(Model([plain_surface(points.astype(float), corners.astype(np.int64))]), _ARRAYS)


def indexed(model: Model, name: object) -> IndexedLevel:
    """`name` stands for the level in messages."""
    surfaces = [surface for surface in model.surfaces if len(surface.triangles)]
    if not surfaces:
        raise InputError(f"{name} is empty: it has no triangles; export it with its meshes.")
    check_count(name, sum(len(surface.triangles) for surface in surfaces))
    firsts = np.cumsum([0, *(len(surface.positions) for surface in surfaces[:-1])])
    vertices = np.concatenate([surface.positions for surface in surfaces])
    triangles = np.concatenate([one.triangles + first for one, first in zip(surfaces, firsts, strict=True)])
    corners = vertices[triangles]
    _check_reach(name, corners)
    has_area = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]).any(1)
    if not has_area.any():
        raise InputError(f"{name} is empty: none of its triangles has any area; check its scale.")
    triangles = merged(vertices, triangles[has_area])
    terrain = terrain_of(vertices, triangles)
    start, heading = settle_start(name, terrain, vertices[triangles], model.start)
    return IndexedLevel(surfaces, vertices, triangles, terrain, start, heading)


def _rows_of_three(values: ArrayLike, what: str, kinds: str, meaning: str) -> Floats:
    try:
        rows = np.asarray(values)
    except ValueError:  # rows of different lengths
        rows = np.array(None)
    if rows.size == 0:
        raise InputError(f"The level is empty: it has no {what}; give at least one triangle.")
    if rows.dtype.kind not in kinds or rows.shape[1:] != (3,):
        raise InputError(f"The level's {what} are not numbers of shape (n, 3); give rows of {meaning}.")
    return rows


def _check_reach(name: object, corners: Floats) -> None:
    reach = max(corners.max(), -corners.min())
    if not np.isfinite(reach):
        raise InputError(f"{name} has a vertex that is not a number; remove it.")
    if reach > FARTHEST:
        raise InputError(
            f"{name} reaches {reach:,.0f} m from the origin, and the limit is {FARTHEST:,.0f} m;"
            " export it in metres, near the origin."
        )
