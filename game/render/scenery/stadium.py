"""Low stands around the running track, with a crowd, bunting and floodlights."""

from functools import cache

import numpy as np

from game.render import palette
from game.render.scenery.sketch import Sketch, mixed, polar
from game.render.shapes import lathe
from solver.body.arrays import Floats

_STANDS, _STAND_ANGLE = 8, 0.56  # radians; trees show through the gaps between them
_FRONT, _ROWS, _TREAD, _RISER, _WALL = 26.0, 4, 0.9, 0.42, 0.8  # metres
_DUSK = (0.52, 0.48, 0.68)
_BOARD = (0.08, 0.14, 0.42)
_MIDDLES = np.arange(_STANDS) * 2 * np.pi / _STANDS
_BRIGHTS = np.array([*palette.PLAYERS, palette.CREAM, palette.SKY])
_SKINS = np.array([(0.96, 0.78, 0.64), (0.86, 0.62, 0.46), (0.62, 0.42, 0.30), (0.42, 0.28, 0.22)])


def _distant(colours: Floats | palette.Colour) -> Floats:
    """Sunk into the dusk, so that white lines and the players stand out against the stands."""
    return mixed(colours, _DUSK, 0.36)


@cache
def stadium() -> Sketch:
    sketch = Sketch()
    _hoardings(sketch)
    for middle in _MIDDLES:
        azimuth = middle + np.linspace(-0.5, 0.5, 7) * _STAND_ANGLE
        for row in range(_ROWS + 1):
            radius, top = _FRONT + row * _TREAD, _WALL + row * _RISER
            face = polar(azimuth, radius, [[top - _RISER if row else 0.0], [top]])
            sketch.sheet(face, _distant((0.22, 0.26, 0.52)))
            sketch.sheet(polar(azimuth, [[radius], [radius + _TREAD]], top), _distant((0.42, 0.48, 0.70)))
            side = polar(azimuth[[0, -1], None], radius + _TREAD * np.array([0, 1, 1, 0]), (0, 0, top, top))
            sketch.polygons(side, _distant((0.86, 0.82, 0.84)))
    _floodlights(sketch)
    _bunting(sketch)
    return sketch


def _hoardings(sketch: Sketch) -> None:
    """A ring of boards, each with three chevrons."""
    count, radius = 48, _FRONT - 1.5
    step, starts = 2 * np.pi / count, np.arange(count)[:, None] * 2 * np.pi / count
    colours = np.array([_BOARD, palette.CORAL, _BOARD, (0.2, 0.5, 0.85)])[np.arange(count) % 4]
    boards = polar(starts + step * np.array([0, 1, 1, 0]), radius, (0, 0, 0.75, 0.75))
    sketch.polygons(boards, _distant(colours)[:, None])
    for place in (0.3, 0.45, 0.6):
        for edge in (0.15, 0.6):
            slant = place + np.array([0, 0.06, 0.13, 0.07])
            stroke = polar(starts + step * slant, radius - 0.1, (edge, edge, 0.375, 0.375))
            sketch.polygons(stroke, _distant(np.roll(colours, 1, axis=0))[:, None])


def _floodlights(sketch: Sketch) -> None:
    azimuth, radius = _MIDDLES + np.pi / _STANDS, _FRONT + 4
    sketch.solids(lathe([(0.16, 0), (0.08, 6.4)], 4), polar(azimuth, radius, 0.0), 1.0, palette.CREAM)
    across, up = np.array([-1, 1, 1, -1]), np.array([-1, -1, 1, 1])
    frames = polar(azimuth[:, None] + across * 0.95 / radius, radius - 0.2, 6.6 + 0.55 * up)
    sketch.polygons(frames, _distant((0.3, 0.35, 0.56)))
    turn = np.linspace(0, 2 * np.pi, 8, endpoint=False)
    for x in (-0.58, 0, 0.58):
        for y in (6.35, 6.85):
            lamps = polar(
                azimuth[:, None] + (x + 0.22 * np.cos(turn)) / radius, radius - 0.4, y + 0.2 * np.sin(turn)
            )
            sketch.polygons(lamps, (1.0, 0.98, 0.86))


def _bunting(sketch: Sketch) -> None:
    flags, radius = 26, _FRONT + 4
    along = (np.arange(_STANDS * flags)[:, None] + np.array([0.1, 0.9, 0.5])) / flags
    height = 5.4 - 5.0 * (along % 1) * (1 - along % 1) - (0, 0, 0.55)
    corners = polar((along + 0.5) * 2 * np.pi / _STANDS, radius, height)
    sway = np.stack(np.broadcast_arrays((0.02, 0.02, 0.07), 20 * along), axis=-1)
    sketch.triangles(corners, _BRIGHTS[np.arange(len(along)) % len(_BRIGHTS), None], sway)


@cache
def crowd() -> Sketch:
    """Flat figures that face the court and bounce."""
    sketch, random, seats = Sketch(), np.random.default_rng(1), 22
    stand, row, seat = np.indices((_STANDS, _ROWS, seats)).reshape(3, -1, 1)
    taken = random.random(len(stand)) < 0.85
    stand, row, seat, count = stand[taken], row[taken], seat[taken], int(taken.sum())
    azimuth = _MIDDLES[stand] + ((seat + random.uniform(0.3, 0.7, (count, 1))) / seats - 0.5) * _STAND_ANGLE
    radius, floor = _FRONT + (row + 0.5) * _TREAD, _WALL + row * _RISER - 0.08
    size = random.uniform(0.85, 1.1, (count, 1))
    sway = np.column_stack([0.07 * random.random(count) ** 2, random.uniform(0, 7, count)])[:, None]
    turn = np.linspace(0, 2 * np.pi, 7, endpoint=False)
    shirt = np.array([(-0.22, 0), (0.22, 0), (0.23, 0.42), (0.13, 0.54), (-0.13, 0.54), (-0.23, 0.42)]).T
    head = np.array([0.125 * np.sin(turn), 0.68 + 0.135 * np.cos(turn)])
    for (x, y), colours in ((shirt, _BRIGHTS), (head, _SKINS)):
        paint = _distant(0.88 * random.choice(colours, count))[:, None]
        sketch.polygons(polar(azimuth + size * x / radius, radius, floor + size * y), paint, sway)
    return sketch
