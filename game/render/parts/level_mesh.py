"""A level's triangles as level.glsl takes them, in chunks that can be skipped when out of sight."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from precompute.levels.model import Surface
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints

LAYOUT = ("3f 3f 3f 2f 3f 2f 2f", "position", "normal", "colour", "uv", "ground_colour", "fill", "finish")
_LAYER = -2  # its column
_CHUNK = 24.0  # metres
_MOST_CHUNKS_ACROSS = 16
_GRID_LINE, _GRID_SHADE = 0.02, 0.88  # of the metre squares on a plain surface, which show speed and size


class Depth(IntEnum):
    """The order of drawing, so that what is covered is never shaded.

    PAINT and GROUND cast no shadows, and FAR neither casts nor shows any.
    """

    PAINT = 0
    SOLID = 1
    FAR = 2
    GROUND = 3


class Part(NamedTuple):
    """corners: (triangles, 3, columns of LAYOUT). plain: it has neither an image nor a pattern."""

    corners: Floats
    image: NDArray[np.uint8] | None = None
    depth: Depth = Depth.SOLID
    plain: bool = False


class Batch(NamedTuple):
    """A part's corners, by chunk. spans: (chunks, 2), first triangle and count. boxes: (chunks, 2, 3)."""

    part: Part
    spans: Ints
    boxes: Floats


@dataclass(frozen=True, eq=False)
class LevelMesh:
    """closed: no back of a face can be seen."""

    batches: Sequence[Batch]
    closed: bool


def corner_rows(
    positions: Floats,
    normals: ArrayLike,
    colours: ArrayLike,
    uvs: ArrayLike,
    ground: ArrayLike,
    fill: ArrayLike,
    finish: ArrayLike = (0.0, 0.0),
) -> Floats:
    """Everything broadcasts to the corners of `positions` (..., 3). See level.glsl for the meanings."""
    columns = (positions, normals, colours, uvs, ground, fill, finish)
    shape = positions.shape[:-1]
    filled = [np.broadcast_to(column, (*shape, np.shape(column)[-1])) for column in columns]
    return np.concatenate(filled, axis=-1, dtype=np.float32)


def level_mesh(parts: Iterable[Part], closed: bool) -> LevelMesh:
    """Parts that share an image are drawn together."""
    alike: dict[tuple[Depth, bool, int], list[Part]] = {}
    for part in parts:
        if len(part.corners):
            alike.setdefault((part.depth, not part.plain, id(part.image)), []).append(part)
    joined = (
        group[0]._replace(corners=np.concatenate([p.corners for p in group]))
        for _, group in sorted(alike.items())
    )
    return LevelMesh([_chunked(part) for part in joined], closed)


def mesh_of_surfaces(surfaces: Iterable[Surface]) -> LevelMesh:
    """A user's level, in its own colours and textures."""
    return level_mesh(map(_part_of, surfaces), closed=False)


def _part_of(surface: Surface) -> Part:
    corners = surface.positions[surface.triangles]
    flat = rot.unit(np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]))[:, None]
    normals = flat if surface.normals is None else surface.normals[surface.triangles]
    normals = np.where((normals * flat).sum(-1, keepdims=True) < 0, -normals, normals)
    colours = surface.colours[surface.triangles]
    if surface.image is not None and surface.uvs is not None:
        uvs = surface.uvs[surface.triangles]
    else:
        across = np.array([(2, 1), (0, 2), (0, 1)])[np.abs(flat).argmax(-1)]
        uvs = np.take_along_axis(corners, across, axis=-1)
    rows = corner_rows(corners, normals, colours, uvs, _GRID_SHADE * colours, (1 - _GRID_LINE,) * 2)
    return Part(rows, surface.image)


def _chunked(part: Part) -> Batch:
    points = part.corners[..., :3]
    lows = points.min(1)
    highs = points.max(1)
    middles = (lows + highs)[:, ::2] / 2
    side = max(_CHUNK, float(np.ptp(middles, axis=0).max()) / _MOST_CHUNKS_ACROSS)
    column, row = ((middles - middles.min(0)) // side).astype(np.int64).T
    is_huge = (highs - lows)[:, ::2].max(1) > 2 * side
    keys = np.where(is_huge, -1, column * (_MOST_CHUNKS_ACROSS + 1) + row)
    order = np.lexsort((-highs[:, 1], -part.corners[:, 0, _LAYER], keys))
    _, firsts, counts = np.unique(keys[order], return_index=True, return_counts=True)
    boxes = np.stack([np.minimum.reduceat(lows[order], firsts), np.maximum.reduceat(highs[order], firsts)], 1)
    return Batch(part._replace(corners=part.corners[order]), np.column_stack([firsts, counts]), boxes)
