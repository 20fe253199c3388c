"""Words that pop up and fade."""

from collections.abc import Mapping

from game.modes.venue import Callout
from game.render import palette
from game.render.flat.overlay import Overlay, Point
from game.render.palette import Colour
from game.render.panes import Pane

_LIFE = 1.1  # seconds
_SIZE = 30


class Callouts:
    def __init__(self) -> None:
        self._showing: list[tuple[Callout, float]] = []

    def add(self, callout: Callout) -> None:
        self._showing.append((callout, 0.0))

    def step(self, dt: float) -> None:
        self._showing = [(callout, age + dt / _LIFE) for callout, age in self._showing if age < 1]

    def draw(self, overlay: Overlay, panes: Mapping[int, Pane]) -> None:
        for (text, colour, position, player), age in self._showing:
            if place := panes.get(player, panes[0]).place_of(position, overlay.size):
                x, y = place
                _draw_word(
                    overlay, text, colour, (x, y - 46 * age), _SIZE * min(0.7 + 3 * age, 1.0), 1 - age**4
                )


def _draw_word(
    overlay: Overlay, text: str, colour: Colour, centre: Point, size: float, opacity: float
) -> None:
    """On a dark pill, so that it reads against the crowd or a net."""
    width, height = overlay.measure(text, size, "title") + size, 1.4 * size
    x = min(max(centre[0], width / 2), overlay.width - width / 2)
    y, opacity = max(centre[1], height / 2), max(opacity, 0.0)
    overlay.panel(
        (x - width / 2, y - height / 2, width, height), palette.faded(palette.INK, 0.8 * opacity), height
    )
    overlay.text(text, (x, y), size, palette.faded(colour, opacity), (0.5, 0.5), "title")
