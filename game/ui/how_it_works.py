"""How it works, on the overlay: the lesson, live plots, and names for the marks in the scene."""

from collections.abc import Sequence

import numpy as np

from game.dynamometer import SPAN, Readings
from game.modes.base import Label
from game.render import palette
from game.render.camera import Camera
from game.render.flat.overlay import Box, Overlay
from game.ui import physics_marks as marks
from solver.body.arrays import Bools, Floats, runs

_WIDTH, _MARGIN, _PLOT_HEIGHT, _PLOT_STEP = 320, 18, 70, 122


def draw_shares(overlay: Overlay, camera: Camera, labels: Sequence[Label]) -> None:
    """Heaviest first; one that would cover another goes under it."""
    taken: list[tuple[float, float]] = []
    for text, point, colour in labels:
        x, y, _ = camera.project(point, overlay.size)
        while any(abs(x - other_x) < 58 and abs(y - other_y) < 28 for other_x, other_y in taken):
            y += 7
        taken.append((x, y))
        overlay.panel((x - 28, y - 13, 56, 26), palette.PANEL, 13)
        overlay.text(text, (x, y), 16, colour, (0.5, 0.5), "bold")


def draw_labels(overlay: Overlay, camera: Camera, labels: Sequence[Label]) -> None:
    """In a column beside the character, each with a leader to its mark."""
    spots = camera.project(np.array([point for _, point, _ in labels]), overlay.size)
    rows: list[float] = []
    for (text, _, colour), (x, y, _) in zip(labels, spots, strict=True):
        rise = {marks.COM: -10, marks.SPIN: -70}.get(colour, 0)
        row = spots[0, 1] + rise if rise else max(y, spots[0, 1] + 40)
        row = min(row, overlay.height - 90)
        while any(abs(row - other) < 32 for other in rows):
            row -= 4
        rows.append(row)
        left = min(spots[0, 0] + 118, overlay.width - _WIDTH - 190)
        overlay.line([(x, y), (left, row)], palette.faded(colour, 0.7), 1.5)
        overlay.panel((left, row - 14, overlay.measure(text, 16, "bold") + 22, 28), palette.PANEL, 14)
        overlay.text(text, (left + 11, row), 16, colour, (0, 0.5), "bold")


def draw_panel(overlay: Overlay, lesson: str, readings: Readings | None) -> None:
    left, inner = overlay.width - _WIDTH - 20 + _MARGIN, _WIDTH - 2 * _MARGIN
    text = overlay.wrap(lesson, 16, inner)
    top = 104 + 20 * text.count("\n")
    overlay.panel((left - _MARGIN, 24, _WIDTH, top + 3 * _PLOT_STEP - 16), palette.faded(palette.INK, 0.93))
    overlay.text("How it works", (left, 38), 26, style="title")
    overlay.text(text, (left, 74), 16, palette.MIST)
    if readings is None:
        return
    travel = np.hypot(readings.velocity[:, 0], readings.velocity[:, 2])
    spin, force = (np.linalg.norm(vectors, axis=1) for vectors in (readings.spin, readings.force))
    plots = (
        ("Horizontal momentum", "Steady in the air (light bands)", travel, 2.5, "{:.1f} m/s", marks.COM),
        ("Angular momentum", "Steady in the air", spin, 0.5, "{:.2f} m²/s", marks.SPIN),
        ("Ground force", "None in the air; stays in its cone", force, 4.0, "{:.1f} × weight", marks.FORCE),
    )
    for row, (title, caption, values, least_top, shown, colour) in enumerate(plots):
        y = top + row * _PLOT_STEP
        overlay.text(title, (left, y + 2), 16, colour, style="bold")
        overlay.text(shown.format(values[-1]), (left + inner, y + 3), 15, anchor=(1, 0))
        overlay.text(caption, (left, y + _PLOT_HEIGHT + 28), 14, palette.MIST)
        box = (left, y + 24, inner, _PLOT_HEIGHT)
        _plot(overlay, box, readings, values / max(least_top, 1.1 * values.max()), colour)
    _shade(overlay, box, readings.times, marks.impossible(readings), palette.faded(marks.IMPOSSIBLE, 0.6))


def _across(box: Box, times: Floats) -> Floats:
    return np.asarray(box[0] + box[2] * (1 + (times - times[-1]) / SPAN))


def _plot(overlay: Overlay, box: Box, readings: Readings, shares: Floats, colour: palette.Colour) -> None:
    overlay.panel(box, palette.faded(palette.MIST, 0.07), 6)
    _shade(overlay, box, readings.times, readings.airborne, palette.faded(palette.SKY, 0.2))
    heights = box[1] + box[3] - 4 - (box[3] - 8) * shares
    overlay.line(np.column_stack([_across(box, readings.times), heights]), colour, 2)


def _shade(overlay: Overlay, box: Box, times: Floats, where: Bools, colour: palette.Colour) -> None:
    xs = _across(box, times)
    for first, last in runs(where):
        overlay.panel((xs[first] - 1, box[1], xs[last] - xs[first] + 1, box[3]), colour, 0)
