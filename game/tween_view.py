"""The window of `hangtime tween --view`: the linear blend beside ours, over a time slider."""

import math
from pathlib import Path

import numpy as np
import pygame

from game.render import palette
from game.render.camera import Camera
from game.render.flat.overlay import Overlay
from game.render.mesh import Mesh
from game.render.renderer import Renderer
from game.render.scene import Ground, Prop, Scene
from game.window import Window, open_window
from precompute.io.formats.axes import world_from_file
from precompute.tools.in_betweens import InBetweens
from solver.body.arrays import Floats
from solver.tween.quality import linear_blend

_EARLIEST, _LATEST = -0.25, 1.25
_SECONDS_PER_POSE, _NUDGE = 1.5, 0.025
_MARGIN, _SLIDER_RISE = 90, 84  # in the overlay's units
_SIDES = (("Linear blend", palette.SAND), ("Hangtime", palette.CORAL))
_HELP = "Slider, Left, Right: time     Space: play     Drag: turn     Scroll: zoom     Esc: quit"


class TweenView:
    """With no `time` to start at, it plays to and fro."""

    def __init__(self, window: Window, shapes: InBetweens, time: float | None, up: str) -> None:
        self._window, self._renderer, self._shapes = window, Renderer(window), shapes
        self.time, self.playing, self.open = 0.5 if time is None else time, time is None, True
        self._way, self._sliding = 1.0, False
        samples = np.array([shapes.tween.at(time) for time in np.linspace(0, 1, 2 * len(shapes.poses) + 1)])
        upright = world_from_file(up).T
        self._to_stage = upright * 2 / (np.ptp(samples @ upright, axis=(0, 1)).max() or 1.0)
        cloud = samples.reshape(-1, 3) @ self._to_stage
        low, high = cloud.min(0), cloud.max(0)
        self._origin = np.array([(low[0] + high[0]) / 2, low[1], (low[2] + high[2]) / 2])
        self._gap = 1.06 * np.linalg.norm((cloud - self._origin)[:, ::2], axis=1).max() + 0.05
        self._mesh = Mesh(cloud[:0], shapes.mesh.triangles, colours=shapes.mesh.colours)
        side_on = math.pi / 2 if high[2] - low[2] > high[0] - low[0] else math.pi
        self.camera = Camera(yaw=side_on, pitch=math.radians(10), fov=math.radians(24))
        self.camera.frame([cloud - self._origin + place for place in self._places()], 2.4)
        self.camera.zoom(1.35)  # leaves room for the panels above and below
        self.camera.snap(self.camera.target - (0, 0.018 * self.camera.distance, 0))

    def handle(self, event: pygame.event.Event) -> None:
        key = event.key if event.type == pygame.KEYDOWN else None
        if event.type == pygame.QUIT or key == pygame.K_ESCAPE:
            self.open = False
        elif key == pygame.K_SPACE:
            self.playing = not self.playing
        elif key in (pygame.K_LEFT, pygame.K_RIGHT):
            self._seek(self.time + (_NUDGE if key == pygame.K_RIGHT else -_NUDGE))
        elif event.type == pygame.MOUSEWHEEL:
            self.camera.zoom(0.9**event.y)
        elif event.type == pygame.MOUSEBUTTONDOWN and event.button == pygame.BUTTON_LEFT:
            overlay = self._renderer.overlay
            self._sliding = overlay.from_window(event.pos)[1] > overlay.height - _SLIDER_RISE - 30
            self._drag(event.pos, (0, 0))
        elif event.type == pygame.MOUSEMOTION and event.buttons[0]:
            self._drag(event.pos, event.rel)

    def step(self, dt: float) -> None:
        if self.playing:
            self._way = -1.0 if self.time >= 1 else 1.0 if self.time <= 0 else self._way
            self.time += self._way * dt / (_SECONDS_PER_POSE * (len(self._shapes.poses) - 1))
        self.camera.follow(self.camera.target, dt)

    def draw(self) -> None:
        scene, overlay = Scene(Ground.GRID), self._renderer.overlay
        shapes = linear_blend(self._shapes.poses, self.time), self._shapes.tween.at(self.time)
        for side, (shape, place) in enumerate(zip(shapes, self._places(), strict=True)):
            name, colour = _SIDES[side]
            mesh = self._mesh.moved(shape @ self._to_stage - self._origin)
            scene.props.append(Prop(mesh, place, colour=colour if mesh.colours is None else palette.WHITE))
            edges, volume = self._shapes.gauge.measure(shape, self.time)
            x = overlay.width * (0.25 + 0.5 * side)
            overlay.panel((x - 190, 20, 380, 84))
            overlay.text(name, (x, 47), 30, colour, (0.5, 0.5), "bold")
            overlay.text(
                f"edges {edges:.1%} out, volume {volume:+z.0%}", (x, 82), 21, palette.MIST, (0.5, 0.5)
            )
        self._draw_slider(overlay)
        self._renderer.draw(scene, self.camera)

    def adapt(self, frame_seconds: float) -> None:
        self._renderer.adapt(frame_seconds)

    def _places(self) -> list[Floats]:
        """Side by side as the camera sees them, however it turns."""
        return [side * self._gap * self.camera.axes[0] for side in (-1, 1)]

    def _seek(self, time: float) -> None:
        self.time, self.playing = min(max(time, _EARLIEST), _LATEST), False

    def _drag(self, position: tuple[int, int], moved: tuple[int, int]) -> None:
        overlay = self._renderer.overlay
        if self._sliding:
            ends = (_MARGIN, overlay.width - _MARGIN)
            self._seek(float(np.interp(overlay.from_window(position)[0], ends, (_EARLIEST, _LATEST))))
        else:
            self.camera.orbit(-0.008 * moved[0], 0.008 * moved[1])

    def _draw_slider(self, overlay: Overlay) -> None:
        y, poses = overlay.height - _SLIDER_RISE, np.linspace(0, 1, len(self._shapes.poses))
        ends = (_MARGIN, overlay.width - _MARGIN)
        knob, *stops = np.interp([self.time, *poses], (_EARLIEST, _LATEST), ends).tolist()
        overlay.panel((_MARGIN - 50, y - 50, ends[1] - ends[0] + 100, 118))
        overlay.line(np.array([(x, y) for x in ends]), palette.faded(palette.MIST, 0.35), 4)
        overlay.line(np.array([(stops[0], y), (stops[-1], y)]), palette.MIST, 6)
        for x in stops:
            overlay.circle((x, y), 7, palette.CREAM)
        overlay.circle((knob, y), 13, palette.GOLD)
        overlay.text(f"{self.time:z.2f}", (knob, y - 30), 21, palette.GOLD, (0.5, 0.5), "bold")
        overlay.text(_HELP, (overlay.width / 2, y + 42), 18, palette.MIST, (0.5, 0.5))


def show(shapes: InBetweens, time: float | None, up: str, screenshot: Path | None, headless: bool) -> None:
    with open_window(f"Hangtime: {shapes.paths[0].name}", headless=headless) as window:
        view, clock = TweenView(window, shapes, time, up), pygame.time.Clock()
        view.draw()
        while view.open and not headless:
            window.present()
            dt = clock.tick(60) / 1000
            for event in pygame.event.get():
                view.handle(event)
            view.step(min(dt, 0.1))
            view.adapt(clock.get_rawtime() / 1000)
            view.draw()
        if screenshot:
            window.save_screenshot(screenshot)
