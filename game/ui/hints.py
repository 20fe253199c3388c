"""Pictures of the stick and the button, shown at the moment that they are needed."""

import math

from game.input.device import Device
from game.input.labels import control_labels
from game.modes.base import Hint
from game.render import palette
from game.render.flat.overlay import Overlay
from game.render.panes import Pane
from game.storage.settings import Settings

_SIZE = 60


def draw_hint(
    overlay: Overlay, hint: Hint, pane: Pane, device: Device, settings: Settings, time: float
) -> None:
    if (place := pane.place_of(hint.position, overlay.size)) is None:
        return
    size = _SIZE * (0.65 if pane.shares[3] < 1 else 1.0)
    labels = control_labels(hint.control, device, settings)
    colour = palette.CREAM if device.style == "keyboard" else None
    x, y = place
    if hint.control == "move":
        _draw_push(overlay, labels[0], (x, y), size, time)
        return
    is_now = hint.wait <= 0
    size *= 1.15 if is_now else 0.85
    width = overlay.button_width(labels[0], size)
    for grown, shade, outline in (
        (10, palette.GOLD if is_now else palette.PANEL, 0),
        (10 + 46 * hint.wait, palette.GOLD, 4),
    ):
        box = (x - width / 2 - grown, y - size / 2 - grown, width + 2 * grown, size + 2 * grown)
        overlay.panel(box, palette.faded(shade, 1 - 0.7 * hint.wait), size + grown, outline)
    overlay.button(labels[0], (x - width / 2, y), size, colour)


def _draw_push(overlay: Overlay, label: str, centre: tuple[float, float], size: float, time: float) -> None:
    """A stick that is pushed forwards again and again, or the key that does the same."""
    x, y = centre
    push = 0.5 - 0.5 * math.cos(5 * time)
    overlay.circle(centre, 0.95 * size, palette.PANEL)
    tip = y - (1.3 + 0.2 * push) * size
    arrow = [(x - 0.35 * size, tip + 0.3 * size), (x, tip), (x + 0.35 * size, tip + 0.3 * size)]
    overlay.line(arrow, palette.INK, 0.3 * size)
    overlay.line(arrow, palette.GOLD, 0.17 * size)
    if label == "stick":
        overlay.circle(centre, 0.72 * size, palette.CREAM, outline=0.06 * size)
        overlay.circle((x, y - 0.4 * size * push), 0.4 * size, palette.CREAM)
    else:
        overlay.button(
            label, (x - overlay.button_width(label, size) / 2, y + 4 * push - 2), size, palette.CREAM
        )
