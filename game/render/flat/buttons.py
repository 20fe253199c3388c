"""Pictures of pad buttons and keys, for prompts."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

import numpy as np

from game.render import palette
from game.render.flat import glyphs
from game.render.palette import Colour

if TYPE_CHECKING:
    from game.render.flat.overlay import Overlay

_FACES = {"A": palette.MINT, "B": palette.CORAL, "X": palette.SKY, "Y": palette.GOLD}
_SYMBOLS = {"cross": palette.SKY, "circle": palette.CORAL, "square": palette.PINK, "triangle": palette.MINT}
# Pen strokes, in units of the button's size from its centre.
_STROKES = {
    "cross": [[(-0.18, -0.18), (0.18, 0.18)], [(0.18, -0.18), (-0.18, 0.18)]],
    "square": [[(-0.18, -0.18), (0.18, -0.18), (0.18, 0.18), (-0.18, 0.18), (-0.18, -0.18)]],
    "triangle": [[(0, -0.24), (0.22, 0.15), (-0.22, 0.15), (0, -0.24)]],
    "circle": [[(0.22 * np.sin(angle), 0.22 * np.cos(angle)) for angle in np.linspace(0, 2 * np.pi, 17)]],
    "left": [[(0.08, -0.18), (-0.12, 0), (0.08, 0.18)]],
    "right": [[(-0.08, -0.18), (0.12, 0), (-0.08, 0.18)]],
    "up": [[(-0.18, 0.08), (0, -0.12), (0.18, 0.08)]],
    "down": [[(-0.18, -0.1), (0, 0.1), (0.18, -0.1)]],
}
_LETTERING = 0.56


def width(label: str, size: float) -> float:
    if len(label) == 1 or label in _STROKES or label in ("stick", "dpad"):
        return size
    return size * max(1.0, _LETTERING * glyphs.text_width(label, "bold") + 0.5)


def draw(
    overlay: "Overlay", label: str, position: Sequence[float], size: float, colour: Colour | None
) -> None:
    """`colour` replaces a face button's own; given one, A, B, X and Y are key caps like other letters."""
    across = width(label, size)
    x, y = position[0] + across / 2, position[1]
    face = colour or _FACES.get(label) or _SYMBOLS.get(label) or palette.CREAM
    ink = palette.faded(palette.INK, palette.rgba(face)[3])
    if label == "stick":
        overlay.circle((x, y), size / 2, face, outline=0.07 * size)
        overlay.circle((x + 0.06 * size, y - 0.06 * size), 0.27 * size, face)
        return
    if label == "dpad":
        for wide, high in ((size, 0.36 * size), (0.36 * size, size)):
            overlay.panel((x - wide / 2, y - high / 2, wide, high), face, 0.08 * size)
        return
    if label in _SYMBOLS or (label in _FACES and colour is None):
        overlay.circle((x, y), size / 2, face)
    else:
        edge = (*(0.62 * channel for channel in face[:3]), ink[3])
        overlay.panel((position[0], y - 0.4 * size, across, 0.94 * size), edge, 0.22 * size)
        overlay.panel((position[0], y - 0.5 * size, across, 0.94 * size), face, 0.22 * size)
        y -= 0.03 * size
    if label in _STROKES:
        for stroke in _STROKES[label]:
            overlay.line(np.array(stroke) * size + (x, y), ink, 0.09 * size)
    else:
        overlay.text(label, (x, y), _LETTERING * size, ink, (0.5, 0.5), "bold")
