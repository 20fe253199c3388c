"""Screens that lie over the game, and the list of rows that most of them are."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol

from game.input.navigation import Gesture
from game.options import Options
from game.render import palette
from game.render.flat.overlay import Box, Overlay
from game.storage.scores import Scores
from game.storage.settings import Settings
from game.storage.times import Times
from game.ui.prompts import Prompter


class Host(Protocol):
    """What a screen may ask of the game that shows it."""

    options: Options
    settings: Settings
    scores: Scores
    times: Times
    course: str

    @property
    def mode(self) -> str: ...

    @property
    def table(self) -> str: ...

    def play(self, name: str) -> None: ...

    def preview(self, name: str) -> None: ...

    def show_title(self) -> None: ...

    def open(self, screen: "Screen") -> None: ...

    def close_screen(self) -> None: ...

    def save_settings(self) -> None: ...

    def quit(self) -> None: ...


class Row(NamedTuple):
    label: str
    choose: Callable[[], object]


class Screen(ABC):
    """pauses: the round stops. live: the round runs even so, and the sticks still play it.

    takes_every_button: no button has its usual meaning.
    boxes: where each row was last drawn, for the mouse.
    """

    pauses = live = takes_every_button = False

    def __init__(self, host: Host, rows: Sequence[Row]) -> None:
        self.host, self.rows = host, rows
        self.selected, self.age = 0, 0.0
        self.boxes: list[Box] = []

    def handle(self, gesture: Gesture, dt: float) -> str | None:
        """Returns the sound that answers it."""
        self.age += dt
        before, pointed = self.selected, self.row_at(gesture.pointer)
        if step := gesture.down if pointed is None else pointed - before:
            self.move(step)
        if gesture.accept or (gesture.clicked and pointed is not None):
            self.rows[self.selected].choose()
            return "select"
        if gesture.back:
            self.go_back()
        return "tick" if gesture.back or self.selected != before else None

    def move(self, rows: int) -> None:
        self.selected = (self.selected + rows) % len(self.rows)

    def go_back(self) -> None:
        self.host.close_screen()

    def row_at(self, point: Sequence[float] | None) -> int | None:
        for index, (x, y, width, height) in enumerate(self.boxes):
            if point and 0 <= point[0] - x < width and 0 <= point[1] - y < height:
                return index
        return None

    @abstractmethod
    def draw(self, overlay: Overlay, prompter: Prompter) -> None: ...

    def draw_rows(self, overlay: Overlay, first: Box, size: float) -> None:
        """One under another, the selected one on gold."""
        x, top, width, height = first
        self.boxes = [(x, top + index * height, width, height) for index in range(len(self.rows))]
        for index, (row, box) in enumerate(zip(self.rows, self.boxes, strict=True)):
            if index == self.selected:
                overlay.panel(box, palette.GOLD, min(14, height / 3))
            overlay.text(
                row.label, (x + 0.7 * size, box[1] + height / 2), size, self.ink(index), (0, 0.5), "bold"
            )

    def ink(self, index: int) -> palette.Colour:
        return palette.INK if index == self.selected else palette.CREAM


def shade_left(overlay: Overlay, width: float) -> None:
    """A backing for a menu, which leaves the middle of the picture clear."""
    dark = palette.faded(palette.INK, 0.9)
    edge = round((width - 70) * overlay.scale) / overlay.scale  # on a whole pixel, or a seam shows
    overlay.panel((0, 0, edge, overlay.height), dark, 0)
    overlay.fade((edge, 0, 200, overlay.height), dark, palette.faded(palette.INK, 0.0), horizontal=True)
