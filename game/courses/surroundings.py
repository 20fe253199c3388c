"""What lies around a course: a lake with islands, a town, or a field."""

from collections.abc import Iterator

import numpy as np

from game.courses import ornaments
from game.courses.site import Site
from game.render.scene import Ground
from precompute.levels.solids import Solids
from solver.body.arrays import Floats

_BEYOND = 900.0  # metres of ground, which ends in haze
_FIELD_MARGIN = 7.0


def surround(site: Site, path: Floats) -> None:
    """`path` (n, 3) holds points of every line, a metre or two apart. Scenery keeps clear of them."""
    if site.theme.ground is Ground.WATER:
        _lake(site, path)
    elif site.theme.base == "walls":
        _town(site, path)
    else:
        _field(site, path)
    for spot, _, height in _spots(site, path, 75.0, (22.0, 110.0)):
        ornaments.balloon(spot.at((0, height + site.random.uniform(9, 24), 0)), site.random)


def _spots(
    site: Site, path: Floats, apart: float, within: tuple[float, float], jitter: float = 0.4
) -> Iterator[tuple[Solids, float, float]]:
    """Frames at height 0 on a shaken grid, with their distance from the path and its height there."""
    low = path[:, ::2].min(0) - within[1]
    high = path[:, ::2].max(0) + within[1]
    grid = np.mgrid[low[0] : high[0] : apart, low[1] : high[1] : apart].reshape(2, -1).T
    for x, z in grid + site.random.uniform(-jitter, jitter, grid.shape) * apart:
        distances = np.hypot(path[:, 0] - x, path[:, 2] - z)
        if within[0] < distances.min() < within[1]:
            yield site.scenery.at((x, 0, z)), float(distances.min()), float(path[distances.argmin(), 1])


def _lake(site: Site, path: Floats) -> None:
    random = site.random
    water = (0, site.theme.floor, 0)
    for spot, distance, _ in _spots(site, path, 15.0, (9.5, 30.0)):
        if random.random() < 0.22:
            ornaments.boat(spot.at(water), random)
        else:
            ornaments.islet(spot.at(water), random, min(random.uniform(2.0, 5.0), distance - 7.0))
    for spot, _, _ in _spots(site, path, 36.0, (34.0, 85.0)):
        ornaments.islet(spot.at(water), random, random.uniform(5.0, 9.0))
    for spot, _, _ in _spots(site, path, 5.5, (4.8, 9.0)):
        for x, z, width in random.uniform((-0.8, -0.8, 0.3), (0.8, 0.8, 0.6), (2, 3)):
            spot.at(water).stone((x, z), width, (0, 0.01), "lily", 6)


def _town(site: Site, path: Floats) -> None:
    """Roofs near the path lie below it, so that they hide nothing and cannot be mistaken for it."""
    random = site.random
    floor = site.theme.floor
    site.scenery.box((-_BEYOND, _BEYOND), (floor - 1, floor), (-_BEYOND, _BEYOND), "streets")
    for apart, within in ((14.0, (12.5, 36.0)), (26.0, (44.0, 115.0))):
        for spot, distance, height in _spots(site, path, apart, within, 0.08):
            tallest = min(0.3 * (distance - 17.0), -0.45 * floor)
            top = height + random.uniform(0.3 * floor, tallest)
            half = apart * random.uniform(0.26, 0.38, 2)
            ornaments.building(spot.at((0, top, 0)), random, half.tolist(), top - floor, distance < 36.0)
    for spot, _, height in _spots(site, path, 60.0, (24.0, 50.0)):
        ornaments.crane(spot.at((0, height, 0), random.uniform(0, 7)), random.uniform(11, 16))


def _field(site: Site, path: Floats) -> None:
    west, south = path[:, ::2].min(0) - _FIELD_MARGIN
    east, north = path[:, ::2].max(0) + _FIELD_MARGIN
    site.level.box((west, east), (-1, 0), (south, north), "court")
    for xs, zs in (
        ((-_BEYOND, west), (-_BEYOND, _BEYOND)),
        ((east, _BEYOND), (-_BEYOND, _BEYOND)),
        ((west, east), (-_BEYOND, south)),
        ((west, east), (north, _BEYOND)),
    ):
        site.scenery.box(xs, (-1, 0), zs, "meadow")
    corners = [(west, south), (east, south), (east, north), (west, north)]
    for start, end in zip(corners, np.roll(corners, -1, axis=0).tolist(), strict=True):
        site.level.wall(start, end, (0, 1.1), 0.8, "hedge")
    for spot, _, _ in _spots(site, path, 8.0, (_FIELD_MARGIN, 34.0)):
        x, _, z = spot.position
        if not (west - 2 < x < east + 2 and south - 2 < z < north + 2):
            ornaments.tree(spot, site.random, 1.4)
