"""The flat layer over the scene: text, panels and plots, drawn in call order as one batch."""

import math
import struct
from collections.abc import Sequence
from contextlib import suppress

import moderngl
import numpy as np
from numpy.typing import ArrayLike

from game.render import palette
from game.render.device.gpu import Quads
from game.render.flat import buttons, glyphs
from game.render.flat.glyphs import ATLAS_SIZE, CAP_HEIGHT, LINE_HEIGHT, Atlas, AtlasFull
from game.render.palette import Colour, rgba
from game.window import Window

Point = Sequence[float]
Box = Sequence[float]  # x, y, width, height

_CANVAS = (1280, 720)
_QUAD = struct.Struct("20f")  # see overlay.glsl: box, source, colour, far colour, style
_LARGEST_RASTER = 256


class Overlay:
    """Positions are layout units from the top left, on a canvas at least 1280 by 720 whatever the window."""

    def __init__(self, window: Window) -> None:
        self._window, gpu = window, window.gpu
        self._quads: list[bytes] = []
        self._atlas = Atlas()
        self._texture = gpu.own(gpu.ctx.texture((ATLAS_SIZE, ATLAS_SIZE), 1))
        self._program = gpu.program("overlay")
        self._batch = Quads(gpu, ("4f 4f 4f 4f 4f/i", "box", "source", "near_colour", "far_colour", "style"))

    @property
    def scale(self) -> float:
        """Pixels in a layout unit."""
        width, height = self._window.size
        return min(width / _CANVAS[0], height / _CANVAS[1])

    @property
    def size(self) -> tuple[float, float]:
        return self.width, self.height

    @property
    def width(self) -> float:
        return self._window.size[0] / self.scale

    @property
    def height(self) -> float:
        return self._window.size[1] / self.scale

    def from_window(self, mouse: Point) -> tuple[float, float]:
        ratio = self.width / max(self._window.points[0], 1)
        return mouse[0] * ratio, mouse[1] * ratio

    def measure(self, text: str, size: float = 24, style: str = "regular") -> float:
        return glyphs.text_width(text, style) * size

    def wrap(self, text: str, size: float, width: float, style: str = "regular") -> str:
        """The text with line breaks between words, so that it fits `width`."""
        return glyphs.wrapped(text, width / size, style)

    def text(
        self,
        text: str,
        position: Point,
        size: float = 24,
        colour: Colour = palette.CREAM,
        anchor: Point = (0, 0),
        style: str = "regular",
    ) -> float:
        """Returns the width. `anchor` is the point of the text's box, 0 to 1, that lies at `position`."""
        scale = self.scale
        raster = _raster_size(size * scale)
        block = size * (1 + LINE_HEIGHT * text.count("\n"))
        baseline = position[1] - anchor[1] * block + size * (1 + CAP_HEIGHT) / 2
        with suppress(AtlasFull):  # the next frame starts with an empty one
            letters = self._atlas.layout(text, style, raster, anchor[0])
            quads = np.empty((len(letters), 20), np.float32)
            quads[:] = (
                round(position[0] * scale),
                round(baseline * scale),
                *[0] * 6,
                *rgba(colour) * 2,
                *[0] * 4,
            )
            quads[:, :4] += letters[:, :4] * (size * scale / raster if size * scale > 40 else 1)
            quads[:, 4:8] = letters[:, (4, 5, 2, 3)]
            self._quads.append(quads.tobytes())
        return self.measure(text, size, style)

    def panel(
        self, box: Box, colour: Colour = palette.PANEL, radius: float = 14, outline: float = 0.0
    ) -> None:
        """A rounded rectangle; with `outline`, only a border that thick."""
        self._shape(box, rgba(colour) * 2, radius, outline)

    def circle(self, centre: Point, radius: float, colour: Colour, outline: float = 0.0) -> None:
        self.panel((centre[0] - radius, centre[1] - radius, 2 * radius, 2 * radius), colour, radius, outline)

    def fade(self, box: Box, start: Colour, end: Colour, horizontal: bool = False) -> None:
        """A rectangle that changes colour from top to bottom, or from left to right."""
        self._shape(box, rgba(start) + rgba(end), 0, 0, horizontal)

    def line(self, points: ArrayLike, colour: Colour, width: float = 2) -> None:
        """Through `points` (n, 2), with a gap wherever one is not finite."""
        path, thickness = np.reshape(points, (-1, 2)) * self.scale, width * self.scale
        steps = path[1:] - path[:-1]
        quads = np.empty((len(steps), 20), np.float32)
        quads[:] = (0, 0, 0, thickness, 0, 0, 0, 0, *rgba(colour) * 2, thickness / 2, 0, 0, 0)
        quads[:, 2] = np.hypot(steps[:, 0], steps[:, 1]) + thickness
        quads[:, :2] = path[:-1] + (steps - quads[:, 2:4]) / 2
        quads[:, 18] = np.arctan2(steps[:, 1], steps[:, 0])
        self._quads.append(quads[np.isfinite(quads[:, 2])].tobytes())

    def button(self, label: str, position: Point, size: float = 28, colour: Colour | None = None) -> float:
        """A pad button or key cap whose left edge is centred on `position`. Returns the width."""
        buttons.draw(self, label, position, size, colour)
        return buttons.width(label, size)

    def button_width(self, label: str, size: float = 28) -> float:
        return buttons.width(label, size)

    def flush(self) -> None:
        """Draw what was queued into the framebuffer in use."""
        data, atlas = b"".join(self._quads), self._atlas
        self._quads.clear()
        if atlas.stale_from is not None:
            rows = atlas.pixels[atlas.stale_from : atlas.rows_used]
            self._texture.write(rows.tobytes(), (0, atlas.stale_from, ATLAS_SIZE, len(rows)))
            atlas.stale_from = None
        self._texture.use(0)
        self._program["canvas"].value = self._window.size
        self._window.ctx.enable_only(moderngl.BLEND)
        self._batch.draw(self._program, data)
        if atlas.rows_used > 0.8 * ATLAS_SIZE:
            self._atlas = Atlas()

    def _shape(self, box: Box, colours: Colour, radius: float, outline: float, across: bool = False) -> None:
        if box[2] > 0 and box[3] > 0:
            scale = self.scale
            style = (min(radius, box[2] / 2, box[3] / 2) * scale, outline * scale, 0, across)
            self._quads.append(_QUAD.pack(*(edge * scale for edge in box), 0, 0, 0, 0, *colours, *style))


def _raster_size(pixels: float) -> int:
    """Small text is drawn pixel for pixel. Large sizes come in steps, so that zooming text stays cheap."""
    if pixels <= 40:
        return max(round(pixels), 1)
    return min(math.ceil(2 ** (math.ceil(6 * math.log2(pixels)) / 6)), _LARGEST_RASTER)
