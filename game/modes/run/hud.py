"""The running games' panels. `box` is a player's part of the screen."""

import math
from collections.abc import Sequence

from game.modes.standings import RANKS, clock_text
from game.render import palette
from game.render.flat.medals import draw_medal
from game.render.flat.overlay import Box, Overlay
from game.render.palette import Colour

_WIDTH, _HEIGHT, _MARGIN = 232, 118, 24
_SMALL = 0.72  # the scale on a split screen


def _panel(overlay: Overlay, box: Box, title: str, height: float) -> tuple[float, float, float]:
    """Returns its left and top, inside the padding, and its scale."""
    scale = 1.0 if box[2] >= overlay.width - 1 else _SMALL
    left = box[0] + scale * _MARGIN
    top = box[1] + scale * _MARGIN
    overlay.panel((left, top, scale * _WIDTH, scale * height))
    title = title.upper()
    while overlay.measure(title, 15, "bold") > _WIDTH - 40:
        title = title[:-2] + "…"
    overlay.text(
        title, (left + 20 * scale, top + 12 * scale), max(15 * scale, 13), palette.MIST, style="bold"
    )
    return left + 20 * scale, top + 30 * scale, scale


def _steady_digits(
    overlay: Overlay, text: str, left: float, top: float, size: float, colour: Colour
) -> float:
    """Each digit in a box of one width, so that a running number does not shake. Returns where it ends."""
    for letter in text:
        width = overlay.measure("0" if letter.isdigit() else letter, size, "title") * 0.96
        overlay.text(letter, (left + width / 2, top), size, colour, (0.5, 0), "title")
        left += width
    return left


def draw_speed(overlay: Overlay, box: Box, title: str, speed: float, colour: Colour) -> None:
    left, top, scale = _panel(overlay, box, title, 96)
    end = _steady_digits(overlay, f"{speed:.1f}", left, top, 54 * scale, colour)
    overlay.text("m/s", (end + 10 * scale, top + 25 * scale), 22 * scale, palette.MIST, style="bold")


def draw_clock(
    overlay: Overlay,
    box: Box,
    title: str,
    seconds: float,
    colour: Colour,
    gates: Sequence[float],
    runners: Sequence[tuple[float, Colour]],
) -> None:
    """Under the time, the course as a bar: `gates` and `runners` are shares of it."""
    left, top, scale = _panel(overlay, box, title, _HEIGHT)
    _steady_digits(overlay, clock_text(min(seconds, 599.9), 1), left - 2, top, 54 * scale, colour)
    length = scale * (_WIDTH - 44)
    y = top + 69 * scale
    overlay.panel((left, y - 2, length, 4), palette.faded(palette.MIST, 0.4), 2)
    for share in gates:
        overlay.circle((left + share * length, y), 4 * scale, palette.MINT)
    for share, dot in runners:
        overlay.circle((left + share * length, y), 9 * scale, palette.INK)
        overlay.circle((left + share * length, y), 7 * scale, dot)


def draw_targets(overlay: Overlay, lines: Sequence[tuple[str, str | None]]) -> None:
    for row, (text, medal) in enumerate(lines):
        y = _MARGIN + _HEIGHT + 23 + 36 * row
        indent = 22 if medal else 0
        overlay.panel((_MARGIN, y - 15, overlay.measure(text, 18, "bold") + 40 + indent, 30), radius=15)
        overlay.text(text, (_MARGIN + 20 + indent, y), 18, anchor=(0, 0.5), style="bold")
        if medal:
            draw_medal(overlay, medal, (_MARGIN + 24, y), 10)


def draw_rank(overlay: Overlay, box: Box, rank: int, colour: Colour) -> None:
    left = box[0] + _SMALL * (_MARGIN + _WIDTH) + 8
    top = box[1] + _SMALL * _MARGIN
    overlay.panel((left, top, 72, 44), colour, 14)
    overlay.text(RANKS[rank], (left + 35, top + 22), 27, palette.INK, (0.5, 0.5), "title")


def draw_countdown(overlay: Overlay, seconds: float, small: bool = False) -> None:
    radius = 36 if small else 70 + 14 * (seconds % 1) ** 4
    centre = overlay.width / 2, overlay.height / 2
    overlay.circle(centre, radius + 5, palette.INK)
    overlay.circle(centre, radius, palette.GOLD)
    overlay.text(str(math.ceil(seconds)), centre, 1.2 * radius, palette.INK, (0.52, 0.5), "title")


def draw_fault(overlay: Overlay, message: str) -> None:
    text = overlay.wrap(f"The level was not reloaded. {message[-240:]}", 17, 520, "bold")
    height = 44 + 21 * text.count("\n")
    top = overlay.height - 100 - height
    overlay.panel((_MARGIN, top, 560, height), palette.RED)
    overlay.text(text, (_MARGIN + 20, top + 13), 17, style="bold")
