"""Everything around the players: the sky, the ground and the far scenery."""

import math
from collections.abc import Iterator

import moderngl

from game.render import palette
from game.render.camera import Camera
from game.render.device.gpu import Gpu, Quads, packed
from game.render.device.resident import Resident
from game.render.palette import Colour
from game.render.quality import Quality
from game.render.scene import Ground, Mark, Marker, Scene, Shape
from game.render.scenery import landscape, sky, stadium
from game.render.scenery.sketch import HAZE, HAZE_DISTANCE, Sketch
from solver.body.arrays import Floats

_FREE_ROAM = 9.0  # metres that the camera's target may stray before the scenery comes along
_OUTDOORS = (Ground.ARENA, Ground.WATER, Ground.SKY)
_LAYOUT = ("3f 3f 2f", "position", "colour", "sway")


def haze_of(ground: Ground, camera: Camera) -> tuple[Colour, float]:
    """The colour of the horizon, and the distance at which the ground has faded into it."""
    colour, distance = (HAZE, HAZE_DISTANCE) if ground in _OUTDOORS else (sky.STUDIO_HAZE, 60.0)
    return colour, max(distance, 12 * camera.distance)


def scenery_origin(scene: Scene, camera: Camera) -> tuple[float, float, float]:
    """The stadium or the shore keeps its distance, so that a player can hop one way for ever."""
    x, _, z = camera.target
    follows = scene.ground in (Ground.WATER, Ground.SKY)
    share = 1 if follows else 1 - _FREE_ROAM / max(math.hypot(x, z), _FREE_ROAM)
    return x * share, scene.ground_height, z * share


def grounding_marks(scene: Scene) -> Iterator[Marker]:
    """Shade beneath each character, which shows how high it is, and foam where stones meet the water."""
    level = scene.ground_height
    if scene.ground is Ground.WATER:
        for shape, (x, y, z), size, *_ in scene.props:
            if shape is Shape.STONE and abs(y - level) < size[1] / 2:
                swell, radius = (0.35 * scene.time + 0.37 * (x + z)) % 1, 0.56 * max(size[0], size[2])
                yield Marker(Mark.DISC, (x, level, z), radius + 0.05, palette.faded(palette.WHITE, 0.45))
                ripple = palette.faded(palette.WHITE, 0.35 * (1 - swell))
                yield Marker(Mark.RING, (x, level, z), radius + 0.05 + 0.3 * swell, ripple)
    elif scene.ground not in (Ground.NONE, Ground.SKY):
        for character in scene.characters:
            if character.opacity >= 1:
                x, y, z = character.positions[character.positions[:, 1].argsort()[:8]].mean(0)
                gap = max(y - level, 0.0)
                shade = palette.faded(palette.INK, 0.36 / (1 + 1.5 * gap))
                yield Marker(Mark.SHADOW, (x, level, z), 0.42 + 0.1 * gap, shade)


class World:
    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self._squares = Quads(gpu, ("3f/i", "square"))
        self._mats = Quads(gpu, ("2f 2f 4f/i", "xs", "zs", "colour"))
        self._sketches: dict[Sketch, Resident] = {}

    def draw(self, scene: Scene, camera: Camera, quality: Quality, shadows: Floats) -> None:
        """Leaves the depth test on. `shadows` are the squares of ground that may hold one."""
        ctx, outdoors = self._gpu.ctx, scene.ground in _OUTDOORS
        ctx.enable_only(moderngl.NOTHING)
        self._draw_sketch(sky.evening() if outdoors else sky.studio(), SKY=True)
        if scene.ground is not Ground.NONE:
            self._draw_ground(scene, camera)
            ctx.blend_func = moderngl.DST_COLOR, moderngl.ZERO
            self._squares.draw(self._gpu.program("shadow", TAPS=quality.ground_taps), packed(shadows))
            ctx.blend_func = moderngl.DEFAULT_BLENDING
        ctx.enable_only(moderngl.DEPTH_TEST)
        if scene.ground is Ground.ARENA:
            self._draw_sketch(stadium.crowd())
            self._draw_sketch(stadium.stadium())
        if outdoors:
            self._draw_sketch(landscape.landscape(scene.ground is Ground.WATER))

    def draw_behind_level(self, scene: Scene, camera: Camera, into: moderngl.Framebuffer) -> None:
        """The water and the sky, wherever the level has left a pixel free. Leaves the depth test on."""
        if scene.ground is Ground.WATER:
            self._draw_ground(scene, camera)
        self._gpu.ctx.enable_only(moderngl.DEPTH_TEST)
        into.depth_mask = False
        self._draw_sketch(sky.evening(), SKY=True, FURTHEST=True)
        self._draw_sketch(landscape.far_hills(), SKY=True, FURTHEST=True)
        into.depth_mask = True

    def _draw_ground(self, scene: Scene, camera: Camera) -> None:
        """Leaves blending on."""
        gpu, (x, _, z) = self._gpu, camera.target
        extent = haze_of(scene.ground, camera)[1] + camera.distance
        gpu.ctx.enable_only(moderngl.DEPTH_TEST)
        self._squares.draw(gpu.program("ground", **{scene.ground.name: True}), packed((x, z, extent)))
        gpu.ctx.enable_only(moderngl.BLEND)
        self._mats.draw(
            gpu.program("mat"), packed([(*xs, *zs, *palette.rgba(colour)) for xs, zs, colour in scene.mats])
        )

    def _draw_sketch(self, sketch: Sketch, **variant: int) -> None:
        if sketch not in self._sketches:
            self._sketches[sketch] = Resident(self._gpu, *sketch.arrays(), _LAYOUT)
        self._sketches[sketch].array(self._gpu.program("scenery", **variant)).render()
