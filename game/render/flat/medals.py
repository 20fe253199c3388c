"""Pictures of medals."""

import numpy as np

from game.render import palette
from game.render.flat.overlay import Overlay, Point

COLOURS = {"gold": palette.GOLD, "silver": (0.82, 0.86, 0.93), "bronze": (0.87, 0.55, 0.33)}
_STAR = np.array([(np.sin(turn), -np.cos(turn)) for turn in np.arange(6) * 0.8 * np.pi])


def draw_medal(overlay: Overlay, medal: str, centre: Point, radius: float, ribbon: bool = False) -> None:
    colour = COLOURS[medal]
    dark = tuple(0.72 * channel for channel in colour)
    x, y = centre
    for side, cloth in ((-1, palette.SKY), (1, palette.CORAL)) if ribbon else ():
        overlay.line(
            [(x + 0.55 * side * radius, y - 1.5 * radius), (x, y - 0.5 * radius)], cloth, 0.55 * radius
        )
    overlay.circle(centre, radius, colour)
    overlay.circle(centre, 0.82 * radius, dark, outline=max(0.06 * radius, 1.0))
    overlay.line(centre + 0.42 * radius * _STAR, dark, 0.2 * radius)
    overlay.circle(centre, 0.2 * radius, dark)
