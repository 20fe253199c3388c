"""Geometry of one face of a terrain. `face` is its row, from `face_at`."""

import math

from solver.body.algebra import Vec, cross, dot, sub
from solver.body.compiled import formula, inline_formula
from solver.control.level import layout as at
from solver.control.level.rows import Row

_STEEPEST = 1000.0  # a face with a greater slope is upright: a wall, and never a floor
_TINY = 1e-30

Flat = tuple[float, float]  # x and z


@formula
def corner(face: Row, column: int) -> Vec:
    return face[column], face[column + 1], face[column + 2]


@formula
def describe(face: Row, a: Vec, b: Vec, c: Vec) -> None:
    """Fill a face's row from its corners, in any order."""
    if b[1] < a[1]:
        a, b = b, a
    if c[1] < b[1]:
        b, c = c, b
    if b[1] < a[1]:
        a, b = b, a
    for axis in range(3):
        face[at.AX + axis] = a[axis]
        face[at.BX + axis] = b[axis]
        face[at.CX + axis] = c[axis]
    for column in range(at.B_DX, at.FACE_FIELDS):
        face[column] = 0.0
    ab = sub(b, a)
    ac = sub(c, a)
    longest = _longer_from_above(_longer_from_above(ab, ac), sub(c, b))
    length = math.sqrt(longest[0] ** 2 + longest[2] ** 2) + _TINY
    normal = cross(ab, ac)
    if abs(normal[1]) * _STEEPEST > math.sqrt(dot(normal, normal)) + 1e-9:
        face[at.B_DX] = -ac[2] / normal[1]
        face[at.B_DZ] = ac[0] / normal[1]
        face[at.C_DX] = ab[2] / normal[1]
        face[at.C_DZ] = -ab[0] / normal[1]
        face[at.SLOPE_X] = -normal[0] / normal[1]
        face[at.SLOPE_Z] = -normal[2] / normal[1]
        face[at.SLACK] = at.SEAM / length
    else:
        face[at.NORMAL_X] = longest[2] / length
        face[at.NORMAL_Z] = -longest[0] / length
        face[at.THICKNESS] = abs(normal[1]) / length
        face[at.SLACK] = -1.0


@formula
def _longer_from_above(a: Vec, b: Vec) -> Vec:
    return a if a[0] ** 2 + a[2] ** 2 >= b[0] ** 2 + b[2] ** 2 else b


@inline_formula
def is_upright(face: Row) -> bool:
    return bool(face[at.SLACK] < 0.0)


@inline_formula
def covers(face: Row, x: float, z: float) -> bool:
    """Whether the vertical through (x, z) meets a face that is not upright."""
    dx = x - face[at.AX]
    dz = z - face[at.AZ]
    b = face[at.B_DX] * dx + face[at.B_DZ] * dz
    c = face[at.C_DX] * dx + face[at.C_DZ] * dz
    return bool(min(min(b, c), 1.0 - b - c) >= -face[at.SLACK])


@inline_formula
def height_at(face: Row, x: float, z: float) -> float:
    """The height of the plane of a face that is not upright."""
    along_x = face[at.SLOPE_X] * (x - face[at.AX])
    along_z = face[at.SLOPE_Z] * (z - face[at.AZ])
    height: float = face[at.AY] + along_x + along_z
    return height


@inline_formula
def is_beyond(face: Row, x: float, z: float, distance: float) -> bool:
    """A quick test: true only if no part of the face is horizontally nearer, within a seam."""
    ax, _, az = corner(face, at.AX)
    if is_upright(face):
        off_plane = abs(face[at.NORMAL_X] * (x - ax) + face[at.NORMAL_Z] * (z - az))
        if off_plane - face[at.THICKNESS] >= distance - at.SEAM:
            return True
    bx, _, bz = corner(face, at.BX)
    cx, _, cz = corner(face, at.CX)
    dx = max(min(ax, bx, cx) - x, x - max(ax, bx, cx), 0.0)
    dz = max(min(az, bz, cz) - z, z - max(az, bz, cz), 0.0)
    return bool(dx * dx + dz * dz >= distance * distance)


@formula
def offset_from_slice(a: Vec, b: Vec, c: Vec, low: float, high: float) -> Flat:
    """From the outline of a triangle's part between two heights, seen from above, to the origin.

    The corners run from the lowest up, and some of the triangle must lie between the heights.
    """
    long_low = short_low = (a[0], a[2])
    if low > a[1]:
        long_low = _at_height(a, c, low)
        short_low = _at_height(a, b, low) if low <= b[1] else _at_height(b, c, low)
    long_high = short_high = (c[0], c[2])
    if high < c[1]:
        long_high = _at_height(a, c, high)
        short_high = _at_height(a, b, high) if high < b[1] else _at_height(b, c, high)
    bend = (b[0], b[2]) if low <= b[1] <= high else short_low
    nearest = _nearer(_nearest_on(long_low, long_high), _nearest_on(long_high, short_high))
    nearest = _nearer(nearest, _nearer(_nearest_on(short_high, bend), _nearest_on(bend, short_low)))
    nearest = _nearer(nearest, _nearest_on(short_low, long_low))
    return -nearest[0], -nearest[1]


@formula
def _at_height(lower: Vec, upper: Vec, height: float) -> Flat:
    share = (height - lower[1]) / (upper[1] - lower[1])
    return lower[0] + share * (upper[0] - lower[0]), lower[2] + share * (upper[2] - lower[2])


@formula
def _nearest_on(start: Flat, end: Flat) -> Flat:
    dx = end[0] - start[0]
    dz = end[1] - start[1]
    share = min(max(-(start[0] * dx + start[1] * dz) / max(dx * dx + dz * dz, _TINY), 0.0), 1.0)
    return start[0] + share * dx, start[1] + share * dz


@formula
def _nearer(a: Flat, b: Flat) -> Flat:
    return a if a[0] * a[0] + a[1] * a[1] <= b[0] * b[0] + b[1] * b[1] else b


@inline_formula
def crossing(face: Row, start: Vec, travel: Vec) -> float:
    """The share of `travel` after which a ray meets the face, or infinity (Möller and Trumbore)."""
    a = corner(face, at.AX)
    ab = sub(corner(face, at.BX), a)
    ac = sub(corner(face, at.CX), a)
    across = cross(travel, ac)
    volume = dot(ab, across)
    if abs(volume) < 1e-14:
        return math.inf
    offset = sub(start, a)
    turned = cross(offset, ab)
    b = dot(offset, across) / volume
    c = dot(travel, turned) / volume
    share: float = dot(ac, turned) / volume
    return share if share >= 0.0 and min(b, c, 1.0 - b - c) >= -1e-7 else math.inf
