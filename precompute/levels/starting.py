"""Where a character starts in a level, and which way it faces."""

import math

import numpy as np

from precompute.levels.model import Point, Start
from solver.body.arrays import Floats
from solver.body.compiled import lean_kernel
from solver.body.errors import InputError
from solver.control.level.queries import NO_FLOOR, ceiling_above, first_hit, floor_below, nearest_wall
from solver.control.level.terrain import Terrain

_HEIGHT, _RADIUS = 1.9, 0.3  # metres of room to stand in
_STEP, _STRIDE = 0.25, 0.4  # the rise and length of the steps that measure a way
_STEEPEST = 0.4
_SUNK = 0.5  # how far under its floor a start may have been left
_FAR_ENOUGH = 12.0
_ENOUGH_ROOM = 3.0  # the mean length of the ways from a place
_HEADINGS = np.radians([0, 90, -90, 180, 45, -45, 135, -135])  # the first of equals is taken
_PLACES_TRIED = 400
_TRIANGLES_EXAMINED = 4_000_000  # over all the places that are checked for lying in a solid


def settle_start(name: object, terrain: Terrain, corners: Floats, wish: Start | None) -> tuple[Point, float]:
    """A place on a floor, and a heading. `corners` are the level's triangles, (triangles, 3, 3)."""
    place = _under(name, terrain, wish.position) if wish else _open_place(name, terrain, corners)
    if wish and wish.heading is not None:
        return place, wish.heading
    return place, float(_HEADINGS[_ways_from(terrain, place).argmax()])


def _under(name: object, terrain: Terrain, position: Point) -> Point:
    x, y, z = position
    floor, _, _ = floor_below(terrain, x, y + _SUNK, z)
    if floor == NO_FLOOR:
        raise InputError(
            f"{name}: there is no floor under its start, at ({x:.3g}, {y:.3g}, {z:.3g});"
            " move the start over a floor, or remove it."
        )
    return x, floor, z


def _open_place(name: object, terrain: Terrain, corners: Floats) -> Point:
    """The origin if there is room, and otherwise a roomy place on a low floor."""
    areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])
    level_area = np.where(
        np.hypot(areas[:, 0], areas[:, 2]) <= _STEEPEST * np.abs(areas[:, 1]), areas[:, 1], 0
    )
    if not level_area.any():
        raise InputError(f"{name} has no floor to stand on; export it with Y up, or add one.")
    random = np.random.default_rng(0)
    faces = random.choice(len(corners), _PLACES_TRIED, p=np.abs(level_area) / np.abs(level_area).sum())
    points = np.einsum("pk,pka->pa", random.dirichlet((2, 2, 2), len(faces)), corners[faces])
    # An underside is a floor only where nothing lies over it: then the face is just flipped.
    places = [
        (x, y, z)
        for (x, y, z), face in zip(points.tolist(), faces, strict=True)
        if level_area[face] > 0 or ceiling_above(terrain, x, y + 1e-4, z) > y + 1e3
    ] or [(x, y, z) for x, y, z in points.tolist()]
    room = {place: float(_ways_from(terrain, place).mean()) for place in places}
    lowest = min(place[1] for place in places)
    places.sort(key=lambda place: min(place[1] - lowest, 4.0) - math.sqrt(room[place]))
    origin = (0.0, floor_below(terrain, 0.0, _SUNK, 0.0)[0], 0.0)
    enough = min(_ENOUGH_ROOM, 0.7 * max(room.values()))
    best = [origin] if origin[1] != NO_FLOOR and _ways_from(terrain, origin).mean() >= enough else []
    best += places[: _TRIANGLES_EXAMINED // len(corners) + 1]
    outdoors = (place for place in places if ceiling_above(terrain, *place) > place[1] + 1e3)
    free = (place for place in best if not _is_in_a_solid(corners, areas, place))
    return next(free, None) or next(outdoors, places[0])


def _is_in_a_solid(corners: Floats, areas: Floats, place: Point) -> bool:
    """More faces above it look up than down. Winding is only a hint, so this ranks places and bars none."""
    flat = corners[..., ::2] - (place[0] + 1.3e-6, place[2] + 2.9e-6)  # off any edge
    following = np.roll(flat, -1, axis=1)
    turns = flat[..., 0] * following[..., 1] - flat[..., 1] * following[..., 0]
    crossed = (turns > 0).all(1) | (turns < 0).all(1)
    facing = areas[crossed]
    rises = np.einsum("ta,ta->t", facing, corners[crossed, 0] - place) / facing[:, 1]
    return bool(np.sign(facing[rises > 0.01, 1]).sum() > 0)


def _ways_from(terrain: Terrain, place: Point) -> Floats:
    return np.array([_way(terrain, *place, heading) for heading in _HEADINGS])


@lean_kernel
def _way(terrain: Terrain, x: float, y: float, z: float, heading: float) -> float:
    """How far one could walk straight on."""
    walked = 0.0
    while walked < _FAR_ENOUGH:
        if nearest_wall(terrain, x, z, y + 2 * _STEP, y + _HEIGHT, _RADIUS)[0] < _RADIUS:
            break
        if first_hit(terrain, (x, y + 0.01, z), (x, y + _HEIGHT, z)) < 1.0:
            break
        x += _STRIDE * math.sin(heading)
        z += _STRIDE * math.cos(heading)
        floor, _, _ = floor_below(terrain, x, y + _STEP, z)
        if floor < y - _STEP:
            break
        y = floor
        walked += _STRIDE
    return walked
