"""Things to grab in the 3D view. They are laid out afresh each frame; the last drawn is picked first."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from imgui_bundle import imgui

from game.editor.ui import theme
from game.editor.ui.viewport.lens import Drag, Lens
from game.editor.ui.widgets import Box
from game.render import palette
from game.render.palette import Colour, faded
from solver.body.arrays import Floats

_KNOB, _TAG_HEIGHT = 12.0, 22.0
_RIM = faded(palette.INK, 0.75)


class Grip(NamedTuple):
    """What a handle does. `begin` gets where it was grabbed."""

    name: str
    hint: str
    begin: Callable[[Floats], Drag]


class Handle(NamedTuple):
    """The mouse is on it within `reach` of any of its `points` (n, 2)."""

    grip: Grip
    points: Floats
    reach: float


class Gizmos:
    """hot: the name of the grip under the mouse, or in its hold."""

    def __init__(self, lens: Lens, hot: str = "") -> None:
        self.lens, self._hot = lens, hot
        self.handles: list[Handle] = []
        self._taken: list[Box] = []

    def pick(self, mouse: Floats) -> Grip | None:
        near = (h for h in reversed(self.handles) if np.hypot(*(h.points - mouse).T).min() <= h.reach)
        return next((handle.grip for handle in near), None)

    def area(self, grip: Grip, points: Floats, metres: float) -> None:
        """Something that the scene draws, at world `points` (n, 3)."""
        reach = 0.7 * metres / self.lens.metres_per_unit(points[0])
        self.handles.append(Handle(grip, self.lens.project(points), max(reach, 8.0)))

    def path(self, points: Floats, colour: Colour, width: float, grip: Grip | None = None) -> None:
        """A line through world `points` (n, 3)."""
        flat = self.lens.project(points)
        if flat.min() > -1e4:
            colour = self._lit(grip, colour) if grip else colour
            imgui.get_window_draw_list().add_polyline(flat.tolist(), theme.ink(colour), width, 0)
            self.handles += [Handle(grip, flat, 8.0)] if grip else []

    def knob(self, grip: Grip, point: Floats, icon: str, colour: Colour, rise: float = 0.0) -> None:
        """A round button at a world point, or on a stalk so many units above it."""
        draw, foot = imgui.get_window_draw_list(), self.lens.project(point)
        x, y = foot - (0, rise)
        if rise:
            draw.add_line(foot.tolist(), (x, y), theme.ink(colour), 2.5)
        draw.add_circle_filled((x, y), _KNOB + 1.5, theme.ink(_RIM))
        draw.add_circle_filled((x, y), _KNOB, theme.ink(self._lit(grip, colour)))
        size = imgui.calc_text_size(icon)
        draw.add_text((x - size.x / 2 + 0.5, y - size.y / 2), theme.ink(palette.INK), icon)
        self.handles.append(Handle(grip, np.array([(x, y)]), _KNOB + 3))

    def tag(self, grip: Grip, point: Floats, words: str, colour: Colour, offset: tuple[float, float]) -> None:
        """A label on a leader from a world point. It steps aside from others, so that each can be grabbed."""
        draw, foot, width = (
            imgui.get_window_draw_list(),
            self.lens.project(point),
            imgui.calc_text_size(words).x,
        )
        box = Box(foot[0] + offset[0] - width / 2 - 9, foot[1] + offset[1], width + 18, _TAG_HEIGHT)
        if self.lens.sees(point[None]):
            box = box._replace(y=min(max(box.y, self.lens.box.y + 4), self.lens.box.bottom - _TAG_HEIGHT - 4))
        while others := [other for other in self._taken if _touch(box, other)]:
            box = box._replace(x=max(other.right for other in others) + 5)
        self._taken.append(box)
        middle = box.x + box.width / 2, box.y + box.height / 2
        edge = middle[0], middle[1] - math.copysign(box.height / 2, offset[1])
        draw.add_line(foot.tolist(), edge, theme.ink(faded(colour, 0.55)), 1.5)
        draw.add_circle_filled(foot.tolist(), 4, theme.ink(self._lit(grip, colour)))
        draw.add_rect_filled(box[:2], (box.right, box.bottom), theme.ink(self._lit(grip, colour)), 11)
        draw.add_text((box.x + 9, middle[1] - imgui.get_font_size() / 2), theme.ink(palette.INK), words)
        row = np.linspace((box.x + 8, middle[1]), (box.right - 8, middle[1]), 15)
        self.handles.append(Handle(grip, np.vstack([row, foot]), _TAG_HEIGHT / 2 + 1))

    def _lit(self, grip: Grip, colour: Colour) -> Colour:
        return tuple(0.45 + 0.55 * part for part in colour[:3]) if grip.name == self._hot else colour


def _touch(one: Box, other: Box) -> bool:
    return one.x < other.right + 4 and other.x < one.right + 4 and abs(one.y - other.y) < _TAG_HEIGHT + 2
