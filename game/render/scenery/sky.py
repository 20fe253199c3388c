"""Skies, as unit directions around the eye."""

from functools import cache

import numpy as np

from game.render.scenery.sketch import HAZE, Sketch, mixed, polar
from solver.body.arrays import Floats

STUDIO_HAZE = (0.38, 0.47, 0.68)
# Degrees above the horizon, and the colour there.
_EVENING = (
    (0, *HAZE),
    (2.5, 1.0, 0.80, 0.70),
    (5.5, 0.90, 0.78, 0.80),
    (10, 0.62, 0.73, 0.92),
    (20, 0.38, 0.60, 0.92),
    (45, 0.24, 0.44, 0.84),
    (90, 0.20, 0.36, 0.76),
)
_STUDIO = (
    (-90, 0.47, 0.57, 0.76),
    (-30, 0.46, 0.56, 0.75),
    (-1, *STUDIO_HAZE),
    (1, *STUDIO_HAZE),
    (25, 0.21, 0.27, 0.48),
    (90, 0.21, 0.27, 0.48),
)


def _direction(azimuth: Floats, degrees: Floats) -> Floats:
    return polar(azimuth, np.cos(np.radians(degrees)), np.sin(np.radians(degrees)))


def _dome(table: Floats) -> Sketch:
    sketch = Sketch()
    sketch.sheet(_direction(np.linspace(0, 2 * np.pi, 33), table[:, :1]), table[:, None, 1:])
    return sketch


@cache
def studio() -> Sketch:
    return _dome(np.array(_STUDIO))


@cache
def evening() -> Sketch:
    """Flat-bottomed clouds, each a row of domes that are lit on top and melt into the sky below."""
    table, random = np.array(_EVENING), np.random.default_rng(5)
    sketch, arc = _dome(table), np.linspace(0, np.pi, 12)
    for azimuth in np.linspace(0, 2 * np.pi, 17, endpoint=False) + random.uniform(-0.12, 0.12, 17):
        base, size = random.uniform(4.5, 13), random.uniform(0.9, 1.7)
        places = np.array([-2.2, -1.1, 0.1, 1.3, 2.3])[:, None]
        radii = size * random.uniform(0.8, 1.2, (5, 1)) * (1.25 - 0.3 * np.abs(places))
        rise = radii * np.sin(arc)
        behind = [np.interp(base, table[:, 0], column) for column in table.T[1:]]
        colours = mixed(mixed(behind, (1.0, 0.86, 0.82), 0.55), (1.0, 0.97, 0.93), rise / (1.4 * size))
        sketch.polygons(
            _direction(azimuth + np.radians(size * places + 1.5 * radii * np.cos(arc)), base + rise), colours
        )
    return sketch
