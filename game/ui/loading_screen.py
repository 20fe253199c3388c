"""What shows while kernels compile or a family is solved."""

import math

from game.render import palette
from game.render.flat.overlay import Overlay


def draw_loading(overlay: Overlay, message: str, seconds: float, done: float | None = None) -> None:
    """A ball hops while we wait. `done`, from 0 to 1, adds a bar."""
    x, y = overlay.width / 2, overlay.height / 2
    overlay.fade((0, 0, overlay.width, overlay.height), palette.INK, (0.16, 0.2, 0.45))
    left = x - overlay.measure("HANGTIME", 96, "title") / 2
    left += overlay.text("HANG", (left, y - 30), 96, palette.CREAM, style="title")
    overlay.text("TIME", (left, y - 30), 96, palette.GOLD, style="title")
    for trail in range(8, -1, -1):
        share, side = math.modf((seconds - 0.03 * trail) / 0.8 % 2)
        place = x + 220 * (share - 0.5) * (1 - 2 * side), y - 50 - 480 * share * (1 - share)
        overlay.circle(place, 15 - 1.3 * trail, palette.faded(palette.CORAL, 0.7**trail))
    overlay.text(message, (x, y + 96), 22, palette.MIST, (0.5, 0))
    if done is not None:
        overlay.panel((x - 200, y + 170, 400, 10), palette.faded(palette.CREAM, 0.2), 5)
        overlay.panel((x - 200, y + 170, 400 * done, 10), palette.GOLD, 5)
