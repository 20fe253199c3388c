"""The sun, and the shadows that it casts."""

import math
from collections.abc import Sequence
from itertools import product

import numpy as np

from game.render.camera import Camera
from game.render.device.gpu import SHADOW_UNIT, Gpu
from game.render.parts.props import Batches
from game.render.scene import Character
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body

SUN = rot.unit((0.55, 0.78, -0.30))  # towards it
_ACROSS = rot.unit(np.cross(SUN, (0.0, 1.0, 0.0)))
_SUN_AXES = np.array([_ACROSS, np.cross(SUN, _ACROSS), -SUN])
_SHADOW_SHIFT = SUN[::2] / SUN[1]  # along the ground, for each metre of height
_DEEPEST, _FLESH = 1.0, 0.2  # metres
_SQUARES = 64  # along each side of the grid, which spans twice the shadow map
_DEPTH = 3.0  # of the shadow map, in units of its reach

Pixels = tuple[int, int, int, int]  # left, bottom, width, height


def shadow_reach(camera: Camera) -> float:
    """Metres from the shadow map's centre to its edge; in steps, so that zooming does not make it crawl."""
    return float(2 ** (math.ceil(2 * math.log2(1.3 * camera.shadow_range * camera.distance)) / 2))


def shadow_from_world(camera: Camera, texels: int) -> Floats:
    """(4, 4). It moves by whole texels, which keeps the edges of shadows still while the camera moves."""
    reach = shadow_reach(camera)
    centre = _SUN_AXES @ (
        camera.target + (1 - 0.65 / camera.shadow_range) * reach * camera.axes[2] * (1, 0, 1)
    )
    texel = 2 * reach / texels
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = _SUN_AXES, -np.round(centre / texel) * texel
    matrix[:3] /= ((reach,), (reach,), (_DEPTH * reach,))
    return matrix


def shadow_squares(people: Sequence[Character], batches: Batches, camera: Camera, level: float) -> Floats:
    """Rows (column, row, side) of the squares of a grid on the ground on which a shadow may fall.

    The rest of the ground need not read the shadow map, which would be most of a software renderer's work.
    """
    side = shadow_reach(camera) / 16
    bounds = [_bounds(_prop_corners(batches), level, 0.1)] if batches else []
    for person in people:
        # How far a shadow reaches beyond the joints'; a user's character may have a huge head.
        flesh = 0.45 * person.body.leg_length if isinstance(person.body, Body) else 0.9
        bounds.append(_bounds(person.positions[None], level, flesh))
    first = camera.target[::2] // side - _SQUARES // 2
    shaded = np.zeros((_SQUARES, _SQUARES), bool)
    if bounds:
        ranges = np.concatenate(bounds) // side - first + ((0,), (1,))
        for (left, near), (right, far) in ranges.clip(0, _SQUARES).astype(int).tolist():
            shaded[left:right, near:far] = True
    squares = np.argwhere(shaded) + first
    return np.column_stack([squares, np.full(len(squares), side)])


def shadow_window(people: Sequence[Character], clip_from_world: Floats, viewport: Pixels) -> Pixels:
    """The part of a viewport that holds these people's shadows, on floors up to a leap below them."""
    clouds = [np.empty((0, 4))]
    for person in people:
        heights = person.positions[:, 1:2] - person.positions[:, 1].min()
        ends = np.concatenate(
            [person.positions - (heights + drop) * SUN / SUN[1] for drop in (0.0, _DEEPEST)]
        )
        box = np.array(list(product(*zip(ends.min(0) - _FLESH, ends.max(0) + _FLESH, strict=True))))
        seen = box @ clip_from_world[:, :3].T + clip_from_world[:, 3]
        if seen[:, 3].max() > 0:
            clouds.append(seen)
    seen = np.concatenate(clouds)
    shares = (0.5 + 0.5 * seen[:, :2] / np.maximum(seen[:, 3:], 1e-3)).clip(0, 1)
    low = (shares.min(0, initial=1) * viewport[2:]).astype(int)
    width, height = np.maximum(np.ceil(shares.max(0, initial=0) * viewport[2:]).astype(int) - low, 0)
    return viewport[0] + low[0], viewport[1] + low[1], width, height


def _prop_corners(batches: Batches) -> Floats:
    rows = np.concatenate(list(batches.values()))[:, None]
    boxes = np.repeat([mesh.corners for mesh in batches], [len(batch) for batch in batches.values()], axis=0)
    return np.asarray(rot.rotate(rows[..., 10:], boxes * rows[..., 3:6]) + rows[..., :3])


def _bounds(clouds: Floats, level: float, margin: float) -> Floats:
    """The least and greatest x and z (n, 2, 2) of the shadows of `clouds` (n, points, 3)."""
    flat = clouds[..., ::2] - np.maximum(clouds[..., 1:2] - level, 0) * _SHADOW_SHIFT
    return np.stack([flat.min(1) - margin, flat.max(1) + margin], axis=1)


class ShadowMap:
    def __init__(self, gpu: Gpu, texels: int) -> None:
        self._gpu, self.texels = gpu, texels
        self._depth = gpu.own(gpu.ctx.depth_texture((texels, texels)))
        self._depth.compare_func, self._depth.repeat_x, self._depth.repeat_y = "<=", False, False
        self._framebuffer = gpu.own(gpu.ctx.framebuffer(depth_attachment=self._depth))

    def begin(self) -> None:
        self._framebuffer.use()
        self._framebuffer.clear()
        self._depth.use(SHADOW_UNIT)

    def release(self) -> None:
        self._gpu.release(self._framebuffer, self._depth)
