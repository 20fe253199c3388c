"""The sun, and the shadows that it casts."""

import math
from collections.abc import Sequence

import numpy as np

from game.render.camera import Camera
from game.render.gpu import SHADOW_UNIT, Gpu
from game.render.mesh import Mesh
from game.render.scene import Character, Prop
from solver.body import rotations as rot
from solver.body.arrays import Floats

SUN = rot.unit((0.55, 0.78, -0.30))  # towards it
_ACROSS = rot.unit(np.cross(SUN, (0.0, 1.0, 0.0)))
_SUN_AXES = np.array([_ACROSS, np.cross(SUN, _ACROSS), -SUN])
_SHADOW_SHIFT = SUN[::2] / SUN[1]  # along the ground, for each metre of height
_DEPTH = 3.0  # of the shadow map, in units of its reach


def shadow_reach(camera: Camera) -> float:
    """Metres from the shadow map's centre to its edge; in steps, so that zooming does not make it crawl."""
    return float(2 ** (math.ceil(2 * math.log2(1.3 * camera.distance)) / 2))


def shadow_from_world(camera: Camera, texels: int) -> Floats:
    """(4, 4). It moves by whole texels, which keeps the edges of shadows still while the camera moves."""
    reach = shadow_reach(camera)
    centre = _SUN_AXES @ (camera.target + 0.35 * reach * camera.axes[2] * (1, 0, 1))
    texel = 2 * reach / texels
    matrix = np.eye(4)
    matrix[:3, :3], matrix[:3, 3] = _SUN_AXES, -np.round(centre / texel) * texel
    matrix[:3] /= ((reach,), (reach,), (_DEPTH * reach,))
    return matrix


def shadow_squares(
    characters: Sequence[Character], props: Sequence[Prop], height: float
) -> list[Sequence[float]]:
    """Squares (x, z, half side) on the ground at `height` that hold every shadow.

    The rest of the ground need not read the shadow map, which is most of a software renderer's work.
    """
    squares = [_square_under(character.positions, 0.2, 0.25, height) for character in characters]
    shift_x, shift_z = _SHADOW_SHIFT.tolist()
    for prop in props:
        (x, y, z), radius = prop.position, math.hypot(*prop.size) / 2
        if isinstance(prop.shape, Mesh):
            points = (prop.shape.corners * prop.size) @ rot.to_matrix(prop.rotation).T + prop.position
            squares.append(_square_under(points, 0.0, 0.1, height))
        elif y + radius > height:
            squares.append((x - shift_x * (y - height), z - shift_z * (y - height), radius / SUN[1] + 0.08))
    return squares


def _square_under(points: Floats, growth: float, margin: float, height: float) -> Sequence[float]:
    flat = points[:, ::2] - (points[:, 1:2] - height) * _SHADOW_SHIFT
    low, high = flat.min(0), flat.max(0)
    return (*(low + high) / 2, float((high - low).max()) * (1 + growth) / 2 + margin)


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
