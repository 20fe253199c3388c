"""The renderer: a scene and a camera in, a frame in the window's framebuffer out."""

import math
from collections.abc import Sequence

import moderngl
import numpy as np

from game.render import palette
from game.render.camera import Camera
from game.render.device.gpu import FRAME_BINDING, Quads, Target, packed, refill
from game.render.device.targets import SceneTargets
from game.render.flat.overlay import Overlay
from game.render.panes import Pane
from game.render.parts import sun
from game.render.parts.characters import Characters, recast
from game.render.parts.level_mesh import LevelMesh
from game.render.parts.levels import Levels, Sight
from game.render.parts.props import Props, batched, is_solid
from game.render.parts.strokes import MARKER_LAYOUT, STROKE_LAYOUT, dust_rows, line_rows, marker_rows
from game.render.parts.world import World, grounding_marks, haze_of, scenery_origin
from game.render.quality import Governor, level_named, starting_level
from game.render.scene import Character, Scene
from game.window import Window
from precompute.io.gltf.character.avatar import Avatar
from solver.body.arrays import Floats

_FAINTEST_GHOST = 0.01
_SCENERY_PERIOD = 100.0  # seconds after which waves and flags repeat; single precision cannot count a day


def _faded(character: Character, camera: Camera) -> Character:
    if not camera.fade_within:
        return character
    share = math.dist(character.positions[0, ::2], camera.eye[::2]) / camera.fade_within
    is_overhead = camera.eye[1] - character.positions[0, 1] > 1.5 * camera.fade_within
    return (
        character
        if share >= 1 or is_overhead
        else character._replace(opacity=0.5 * share * character.opacity)
    )


class Renderer:
    """`quality` names a level of `game.render.quality`; None lets `adapt` choose."""

    def __init__(self, window: Window, quality: str | None = None) -> None:
        self._window, gpu = window, window.gpu
        self.overlay = Overlay(window)
        self._world, self._characters, self._props = World(gpu), Characters(gpu), Props(gpu)
        self._strokes, self._markers = Quads(gpu, STROKE_LAYOUT), Quads(gpu, MARKER_LAYOUT)
        self._levels = Levels(gpu)
        self._frame = gpu.stream()
        self._targets = SceneTargets(window)
        self._shadows: sun.ShadowMap | None = None
        self.avatar: Avatar | None = None  # drawn in place of every athlete
        self.set_quality(quality)

    @property
    def gl_objects(self) -> int:
        return len(self._window.gpu)

    def set_quality(self, name: str | None) -> None:
        self.quality = level_named(name) if name else starting_level(self._window.ctx.info["GL_RENDERER"])
        self._governor = None if name else Governor(self.quality)

    def adapt(self, frame_seconds: float) -> None:
        """Report how long the last frame really took."""
        if self._governor:
            self.quality = self._governor.level_after(frame_seconds)

    def draw(self, scene: Scene | None, camera: Camera | None = None) -> None:
        """The scene, or a plain backdrop for None, and then the overlay."""
        self.draw_panes(scene, [Pane(camera or Camera())])

    def draw_panes(self, scene: Scene | None, panes: Sequence[Pane]) -> None:
        """Like `draw`, on a split screen. The panes must fill it."""
        ctx, frame = self._window.ctx, self._window.framebuffer
        ctx.blend_func, ctx.depth_func = moderngl.DEFAULT_BLENDING, "<="
        if scene is None:
            frame.use()
            frame.clear(*palette.INK, 1.0)
        else:
            target = self._targets.first(self.quality)
            target.framebuffer.clear(*haze_of(scene.ground, panes[0].camera)[0], 1.0)
            for pane in panes:
                target.framebuffer.viewport = pane.viewport(target.size)
                self._draw_scene(scene, pane.camera, target)
            target.framebuffer.viewport = (0, 0, *target.size)
            for residents in (self._characters.skins, self._props.surfaces, self._levels.uploads):
                residents.end_frame()
            self._targets.finish()
        self.overlay.flush()

    def _draw_scene(self, scene: Scene, camera: Camera, target: Target) -> None:
        quality, ctx = self.quality, self._window.ctx
        cast = [recast(_faded(character, camera), self.avatar) for character in scene.characters]
        people = [character for character in cast if character.opacity >= 1]
        ghosts = [character for character in cast if _FAINTEST_GHOST < character.opacity < 1]
        batches = batched(filter(is_solid, scene.props))
        width, height = target.framebuffer.viewport[2:]
        clip_from_world = camera.clip_from_world(width / height)
        shadow_from_world = sun.shadow_from_world(camera, quality.shadow_size)
        self._describe_frame(scene, camera, min(width, height), (clip_from_world, shadow_from_world))

        self._shadow_map().begin()
        ctx.enable_only(moderngl.DEPTH_TEST)
        self._characters.cast_shadows(people, quality)
        self._props.draw(batches, CASTING=True)
        if scene.level and quality.level_shadows:
            self._levels.cast_shadows(scene.level, shadow_from_world)

        target.framebuffer.use()
        if scene.level:
            self._draw_level(
                scene.level, Sight(clip_from_world, shadow_from_world, camera.eye), people, target
            )
            self._world.draw_behind_level(scene, camera, target.framebuffer)
        else:
            shadows = sun.shadow_squares(people, batches, camera, scene.ground_height)
            self._world.draw(scene, camera, quality, shadows)
        self._props.draw(batches, TAPS=quality.body_taps)
        self._characters.draw(people, quality)

        target.framebuffer.depth_mask = False
        self._draw_see_through(scene)
        target.framebuffer.depth_mask = True
        self._characters.draw_ghosts(ghosts, quality, target.framebuffer)
        ctx.enable_only(moderngl.BLEND)
        self._draw_strokes(line_rows(line for line in scene.lines if line.on_top))

    def _draw_level(
        self, level: LevelMesh, sight: Sight, people: Sequence[Character], target: Target
    ) -> None:
        taps = self.quality.body_taps
        if self.quality.level_shadows:
            self._levels.draw(level, sight, taps)
            return
        into = target.framebuffer
        into.scissor = sun.shadow_window(people, sight.clip_from_world, into.viewport)
        self._levels.draw(level, sight, taps, unshadowed=False)
        into.scissor = None
        self._window.ctx.depth_func = "<"  # which spares the pixels just drawn
        self._levels.draw(level, sight, 0)
        self._window.ctx.depth_func = "<="

    def _draw_see_through(self, scene: Scene) -> None:
        gpu = self._window.gpu
        gpu.ctx.enable_only(moderngl.DEPTH_TEST | moderngl.BLEND)
        self._markers.draw(gpu.program("marker"), marker_rows([*grounding_marks(scene), *scene.markers]))
        veils = batched(prop for prop in scene.props if not is_solid(prop))
        self._props.draw(veils, TAPS=self.quality.body_taps)
        hidden = line_rows(line for line in scene.lines if not line.on_top)
        self._draw_strokes(hidden + dust_rows(scene.dust))

    def _draw_strokes(self, rows: bytes) -> None:
        self._strokes.draw(self._window.gpu.program("stroke"), rows)

    def _describe_frame(self, scene: Scene, camera: Camera, pixels: int, matrices: Sequence[Floats]) -> None:
        """Fill the `Frame` block of common.glsl. `pixels` span the view's shorter side."""
        haze, haze_distance = haze_of(scene.ground, camera)
        rows = (
            (*camera.eye, scene.time % _SCENERY_PERIOD),
            (*sun.SUN, sun.shadow_reach(camera)),
            (*haze, 2 * math.tan(camera.fov / 2) / pixels),
            (*scenery_origin(scene, camera), haze_distance),
            (2 * sun.shadow_reach(camera) / self.quality.shadow_size, 0, 0, 0),
        )
        refill(self._frame, packed(np.vstack([matrices[0].T, matrices[1].T, rows])))
        self._frame.bind_to_uniform_block(FRAME_BINDING)

    def _shadow_map(self) -> sun.ShadowMap:
        if self._shadows and self._shadows.texels != self.quality.shadow_size:
            self._shadows.release()
            self._shadows = None
        self._shadows = self._shadows or sun.ShadowMap(self._window.gpu, self.quality.shadow_size)
        return self._shadows
