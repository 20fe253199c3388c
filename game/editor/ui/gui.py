"""Dear ImGui inside one of the game's windows."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Self

import pygame
from imgui_bundle import imgui, implot

from game.editor.ui import events, theme
from game.editor.ui.painter import Painter
from game.editor.ui.widgets import Box
from game.window import Window

_CANVAS = (1280, 720)
_SMALLEST_CANVAS = (1024, 600)
_GROWTH = 0.6  # a larger window gets somewhat larger type, and the rest as room


class Gui:
    def __init__(self, window: Window) -> None:
        self.window = window
        self._context, self._plots = imgui.create_context(), implot.create_context()
        io = imgui.get_io()
        io.set_ini_filename("")
        io.config_drag_click_to_input_text = True
        theme.apply()
        events.share_clipboard()
        self._painter = Painter(window)
        self._typing = False

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        implot.destroy_context(self._plots)
        imgui.destroy_context(self._context)

    @property
    def points_per_unit(self) -> float:
        usual, smallest = (
            min(side / least for side, least in zip(self.window.points, canvas, strict=True))
            for canvas in (_CANVAS, _SMALLEST_CANVAS)
        )
        return min(round(8 * max(usual, 1.0) ** _GROWTH) / 8, max(smallest, 0.01))

    @property
    def size(self) -> tuple[float, float]:
        (width, height), scale = self.window.points, self.points_per_unit
        return max(width, 1) / scale, max(height, 1) / scale

    def pixels(self, box: Box) -> tuple[int, int, int, int]:
        """As OpenGL counts them, from the bottom left."""
        scale = self.window.size[0] / self.size[0]
        left, top, right, bottom = (round(scale * edge) for edge in (box.x, box.y, box.right, box.bottom))
        return left, self.window.size[1] - bottom, max(right - left, 1), max(bottom - top, 1)

    @contextmanager
    def frame(self, happened: Iterable[pygame.Event], dt: float) -> Iterator[None]:
        """Clears the window, and paints over it whatever is laid out inside."""
        for event in happened:
            events.forward(event, 1 / self.points_per_unit)
        io, density = imgui.get_io(), self.window.size[0] / self.size[0]
        io.display_size, io.display_framebuffer_scale = (
            imgui.ImVec2(*self.size),
            imgui.ImVec2(density, density),
        )
        io.delta_time = max(dt, 1e-4)
        self.window.framebuffer.clear(*theme.BACKDROP, 1.0)
        imgui.new_frame()
        yield
        imgui.render()
        self._allow_typing(io.want_text_input)
        self._painter.paint(imgui.get_draw_data())

    def _allow_typing(self, wanted: bool) -> None:
        """Only inside a text field: elsewhere a held key would open the input method's window."""
        if wanted != self._typing:
            self._typing = wanted
            (pygame.key.start_text_input if wanted else pygame.key.stop_text_input)()

    def show(self) -> None:
        self.window.present()
