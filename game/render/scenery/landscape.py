"""Hills and trees, behind the stadium or around the lake."""

from collections.abc import Sequence
from functools import cache

import numpy as np

from game.render.scenery.sketch import HAZE, Sketch, mixed, polar
from game.render.shapes import lathe

Ridge = tuple[float, float, tuple[float, ...]]  # radius, greatest height, colour of the crest
_RIDGES = (
    (120.0, 7.5, (0.50, 0.60, 0.74)),
    (170.0, 15.0, (0.68, 0.66, 0.81)),
    (230.0, 26.0, (0.84, 0.73, 0.81)),
)
_LEAVES = np.array([(0.16, 0.56, 0.48), (0.24, 0.64, 0.46), (0.12, 0.47, 0.48), (0.95, 0.62, 0.36)])


@cache
def landscape(lake: bool) -> Sketch:
    sketch, random = Sketch(), np.random.default_rng(2)
    if lake:
        _islands(sketch, random)
    else:
        _trees(sketch, random, random.uniform(0, 2 * np.pi, 70), random.uniform(34, 52, 70), 0.0)
    _hills(sketch, random, _RIDGES)
    return sketch


@cache
def far_hills() -> Sketch:
    """To be drawn as part of the sky, so the furthest come first."""
    sketch = Sketch()
    _hills(sketch, np.random.default_rng(4), _RIDGES[:0:-1])
    return sketch


def _hills(sketch: Sketch, random: np.random.Generator, ridges: Sequence[Ridge]) -> None:
    azimuth = np.linspace(0, 2 * np.pi, 145)
    for radius, height, colour in ridges:
        waves = sum(
            np.abs(np.sin(k * azimuth / 2 + random.uniform(0, 7))) / k**0.7 for k in (5, 9, 14, 23, 37)
        )
        crest = height * (1 - 0.75 * (waves - np.min(waves)) / np.ptp(waves))
        levels = np.outer((0, 1), crest)
        sketch.sheet(polar(azimuth, radius, levels), mixed(HAZE, colour, 0.3 + 0.7 * levels / height))


def _islands(sketch: Sketch, random: np.random.Generator) -> None:
    azimuth = np.linspace(0, 2 * np.pi, 13, endpoint=False) + random.uniform(-0.15, 0.15, 13)
    radius, width = random.uniform(42, 85, 13), random.uniform(5, 10, 13)
    places, sizes = polar(azimuth, radius, 0.0), np.column_stack([width, np.ones(13), width])
    sketch.solids(lathe([(1.15, 0), (1, 0.35), (0, 0.4)], 9), places, sizes, (0.96, 0.84, 0.64))
    sketch.solids(lathe([(0.95, 0.3), (0.6, 1.1), (0, 1.4)], 9), places, sizes, (0.36, 0.68, 0.46))
    spread = random.uniform(-0.6, 0.6, (2, 5, 13)) * width
    _trees(sketch, random, (azimuth + spread[0] / radius).ravel(), (radius + spread[1]).ravel(), 0.5)


def _trees(
    sketch: Sketch, random: np.random.Generator, azimuth: np.ndarray, radius: np.ndarray, level: float
) -> None:
    places, count = polar(azimuth, radius, level), len(azimuth)
    sizes = random.uniform(0.75, 1.25, (count, 1)) * np.ones(3)
    colours, slim = random.choice(_LEAVES, count, p=(0.35, 0.3, 0.25, 0.1)), random.random(count) < 0.45
    sketch.solids(lathe([(0.16, 0), (0.12, 1.4)], 3), places, sizes, (0.45, 0.3, 0.28))
    sketch.solids(
        lathe([(0, 0.7), (0.85, 1.3), (0.6, 3.0), (0, 5.0)], 5), places[slim], sizes[slim], colours[slim]
    )
    round_crown = lathe([(0, 1.1), (1.35, 1.7), (1.5, 2.8), (0.85, 3.7), (0, 3.9)], 6)
    sketch.solids(round_crown, places[~slim], sizes[~slim], colours[~slim])
