"""One strip of the timeline."""

from collections.abc import Iterable
from typing import NamedTuple

from imgui_bundle import imgui

from game.editor.ui import theme, widgets
from game.editor.ui.widgets import Box
from game.render import palette
from game.render.palette import Colour


class Lane(NamedTuple):
    """A strip that runs from `first` to `last`."""

    box: Box
    first: float
    last: float

    def x(self, value: float) -> float:
        return self.box.x + self.box.width * (value - self.first) / (self.last - self.first)

    def under_mouse(self) -> float:
        share = (imgui.get_mouse_pos().x - self.box.x) / self.box.width
        return self.first + min(max(share, 0.0), 1.0) * (self.last - self.first)

    def bars(self, spans: Iterable[tuple[float, float]], colour: Colour, inset: float = 0.0) -> None:
        for start, end in spans:
            corners = (self.x(start), self.box.y + inset), (self.x(end) + 0.5, self.box.bottom - inset)
            imgui.get_window_draw_list().add_rect_filled(*corners, theme.ink(colour), 3)

    def write(self, words: str, start: float, end: float, colour: Colour) -> None:
        """In the middle of a span, if it fits."""
        size = imgui.calc_text_size(words)
        if size.x + 10 < self.x(end) - self.x(start):
            corner = self.x((start + end) / 2) - size.x / 2, self.box.y + (self.box.height - size.y) / 2
            imgui.get_window_draw_list().add_text(corner, theme.ink(colour), words)

    def name(self, words: str) -> None:
        size = imgui.calc_text_size(words)
        corner = self.box.x - size.x - 12, self.box.y + (self.box.height - size.y) / 2
        imgui.get_window_draw_list().add_text(corner, theme.ink(palette.MIST), words)

    def grip(self, name: str, value: float, hint: str) -> float | None:
        """A handle at `value`. Returns where it is being dragged to."""
        x, box = self.x(value), self.box
        imgui.set_cursor_screen_pos((x - 7, box.y - 2))
        imgui.invisible_button(name, (14, box.height + 4))
        colour = theme.SELECTED if imgui.is_item_hovered() or imgui.is_item_active() else palette.CREAM
        draw = imgui.get_window_draw_list()
        draw.add_rect_filled((x - 4.5, box.y - 3), (x + 4.5, box.bottom + 3), theme.ink(palette.INK), 4)
        draw.add_rect_filled((x - 3, box.y - 2), (x + 3, box.bottom + 2), theme.ink(colour), 3)
        widgets.tip(hint)
        return self.under_mouse() if imgui.is_item_active() and imgui.is_mouse_dragging(0, 2) else None
