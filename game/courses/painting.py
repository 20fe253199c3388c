"""From solids and their looks to a mesh for the renderer."""

from collections import Counter
from collections.abc import Iterable, Iterator

import numpy as np

from game.courses.looks import LOOKS, Look, Paint
from game.render.parts.level_mesh import LevelMesh, Part, corner_rows, level_mesh
from precompute.levels.solids import Solid
from solver.body import rotations as rot
from solver.body.arrays import Floats

_UP = np.array([0.0, 1.0, 0.0])
_LEAST_TOP = 0.6  # the upward part of a top face's normal
_DUSK_DEPTH, _DEEPEST_DUSK = 30.0, 0.85  # metres below a wall's top, and its share there


def painted(solids: Iterable[Solid]) -> LevelMesh:
    alike: dict[tuple[str, int], list[Floats]] = {}
    for corners, faces, look in solids:
        for face in faces:
            alike.setdefault((look, len(face)), []).append(corners[face])
    groups = [(np.array(faces), LOOKS[look]) for (look, _), faces in alike.items()]
    # The top and a side of one solid share each edge, so more than two faces there mean a seam in a floor.
    uses = Counter(edge for faces, look in groups if look.trim for edge in _edge_names(faces))
    return level_mesh((part for faces, look in groups for part in _parts(faces, look, uses)), closed=True)


def _edge_names(faces: Floats) -> list[bytes]:
    middles = np.round(50 * (faces + np.roll(faces, -1, axis=1)) + 0.123).astype(np.int32)
    return [middle.tobytes() for middle in middles.reshape(-1, 3)]


def _parts(faces: Floats, look: Look, edge_uses: Counter[bytes]) -> Iterator[Part]:
    """`faces` are convex polygons, (n, corners, 3)."""
    spokes = faces - faces[:, :1]
    normals = rot.unit(np.cross(spokes, np.roll(spokes, -1, axis=1)).sum(1))
    is_top = normals[:, 1] > _LEAST_TOP
    if look.side and not is_top.all():
        yield _part(faces[~is_top], normals[~is_top], look.side, look)
    if look.top and is_top.any():
        tops = faces[is_top]
        normals = normals[is_top]
        if look.trim:
            is_outer = np.reshape([edge_uses[edge] <= 2 for edge in _edge_names(tops)], (len(tops), -1, 1))
            inner = _inset(tops, normals, look.border * is_outer)
            border = np.stack([tops, np.roll(tops, -1, 1), np.roll(inner, -1, 1), inner], axis=2)
            yield _part(border.reshape(-1, 4, 3), normals.repeat(tops.shape[1], 0), Paint(look.trim), look)
            tops = inner
        yield _part(tops, normals, look.top, look)


def _inset(faces: Floats, normals: Floats, widths: Floats) -> Floats:
    """Each edge moves in by its own width, (n, corners, 1)."""
    inward = np.cross(normals[:, None], rot.unit(np.roll(faces, -1, axis=1) - faces))
    before = np.roll(inward, 1, axis=1)
    cosine = (inward * before).sum(-1, keepdims=True)
    shift = widths * (inward - cosine * before) + np.roll(widths, 1, axis=1) * (before - cosine * inward)
    return np.asarray(faces + shift / (1 - cosine**2))


def _part(faces: Floats, normals: Floats, paint: Paint, look: Look) -> Part:
    """The pattern follows a wall's top edge, or a floor's first one, and fits a whole number of times."""
    is_floor = np.abs(normals[:, 1:2]) > _LEAST_TOP
    across = rot.unit(np.where(is_floor, faces[:, 1] - faces[:, 0], np.cross(_UP, normals)))
    flat = np.einsum("fka,fba->fkb", faces, np.stack([across, np.cross(across, normals)], axis=1))
    flat -= flat.min(1, keepdims=True)
    sizes = np.maximum(flat.max(1, keepdims=True), 1e-6)
    uvs = flat / sizes * np.maximum(np.round(sizes / paint.cell), 1)
    uvs[..., 0] += paint.slant * flat[..., 1] / paint.cell[0]
    depth = faces[..., 1].max(1, keepdims=True) - faces[..., 1]
    dusk = look.dusk * _DEEPEST_DUSK * np.minimum(depth / _DUSK_DEPTH, 1.0)
    finish = np.stack(np.broadcast_arrays(look.layer, dusk), axis=-1)
    rows = corner_rows(faces, normals[:, None], paint.colour, uvs, paint.ground, paint.fill, finish)
    fan = [(0, k, k + 1) for k in range(1, faces.shape[1] - 1)]
    return Part(rows[:, fan].reshape(-1, 3, rows.shape[-1]), None, look.depth, plain=paint.fill == (1.0, 1.0))
