"""Words that pop up and fade."""

from game.modes.stage import Callout
from game.render import palette
from game.render.camera import Camera
from game.render.overlay import Overlay

_LIFE = 1.1  # seconds


class Callouts:
    def __init__(self) -> None:
        self._showing: list[tuple[Callout, float]] = []

    def add(self, callout: Callout) -> None:
        if callout.position is None:  # there is room for one
            self._showing = [(other, age) for other, age in self._showing if other.position is not None]
        self._showing.append((callout, 0.0))

    def step(self, dt: float) -> None:
        self._showing = [(callout, age + dt / _LIFE) for callout, age in self._showing if age < 1]

    def draw(self, overlay: Overlay, camera: Camera) -> None:
        for (text, colour, position), age in self._showing:
            if position is None:
                x, y, depth, size = overlay.width / 2, 0.26 * overlay.height, 1.0, 64
            else:
                (x, y, depth), size = camera.project(position, overlay.size), 42
            if depth > 0:
                faded, grown = palette.faded(colour, max(1 - age**3, 0.0)), min(1 + 4 * age, 1.3) / 1.3
                overlay.text(text, (x, y - 46 * age), size * grown, faded, (0.5, 0.5), "title", shadow=True)
