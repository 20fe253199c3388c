"""Where floors, ceilings and walls are. Nothing here allocates, raises or minds a face's winding."""

import math

import numpy as np

from solver.body.algebra import Vec, norm, sub
from solver.body.compiled import inline_formula
from solver.control.exact.kernel import exact_kernel
from solver.control.level import layout as at
from solver.control.level.faces import (
    corner,
    covers,
    crossing,
    height_at,
    is_beyond,
    is_upright,
    offset_from_slice,
)
from solver.control.level.layout import Terrain, bands, cell_at, entry_at, face_at, tick
from solver.control.level.rows import Row
from solver.control.level.terrain import is_endless

NO_FLOOR = -1e9
NO_CEILING = 1e9

_LEVEL_WITH = 1e-9  # metres: a surface this little above a point is at its height
_FINEST_PER_CELL = float(1 << at.FINEST_BITS)
_WITHIN_PARENT = at.SPLIT - 1

Wall = tuple[float, float, float]  # distance, then x and z of the direction away from it
Probe = tuple[float, float, float, float]  # x, z, and the heights between which it looks
Heights = tuple[int, int, int]  # the same in ticks, then their bands
Box = tuple[int, int, int, int]  # the least column and row of finest cells, then the greatest
Recent = tuple[int, int, int, int]  # faces


@exact_kernel
def floor_below(terrain: Terrain, x: float, y: float, z: float) -> tuple[float, float, float]:
    """The height, dh/dx and dh/dz of the highest surface at or below a point, or NO_FLOOR."""
    limit = y + _LEVEL_WITH
    if is_endless(terrain):
        return (0.0 if limit >= 0.0 else NO_FLOOR), 0.0, 0.0
    best = NO_FLOOR
    found = -1
    first, end = _lying_entries(terrain, x, z)
    for index in range(first, end):
        entry = entry_at(terrain, index)
        if entry[at.HIGH] + 1 <= best * at.TICKS_PER_METRE:
            break
        face = face_at(terrain, entry[at.FACE])
        if entry[at.LOW] <= limit * at.TICKS_PER_METRE and covers(face, x, z):
            height = height_at(face, x, z)
            if best < height <= limit:
                best = height
                found = entry[at.FACE]
    if found < 0:
        return NO_FLOOR, 0.0, 0.0
    face = face_at(terrain, found)
    return best, face[at.SLOPE_X], face[at.SLOPE_Z]


@exact_kernel
def ceiling_above(terrain: Terrain, x: float, y: float, z: float) -> float:
    """The height of the lowest surface above a point, or NO_CEILING."""
    limit = y + _LEVEL_WITH
    if is_endless(terrain):
        return 0.0 if limit < 0.0 else NO_CEILING
    best = NO_CEILING
    lowest = tick(y)
    first, end = _lying_entries(terrain, x, z)
    for index in range(first, end):
        entry = entry_at(terrain, index)
        if entry[at.HIGH] < lowest:
            break
        face = face_at(terrain, entry[at.FACE])
        if covers(face, x, z):
            height = height_at(face, x, z)
            if limit < height < best:
                best = height
    return best


@exact_kernel
def nearest_wall(terrain: Terrain, x: float, z: float, low: float, high: float, radius: float) -> Wall:
    """The least horizontal distance to anything between two heights, and the unit direction away from it.

    (radius, 0, 0) if nothing is nearer. At a distance of 0 the direction is downhill, or (0, 0) if none is.
    """
    wall = (float(radius), 0.0, 0.0)
    if is_endless(terrain):
        return (0.0, 0.0, 0.0) if low <= 0.0 <= high else wall
    columns = int(terrain.grid[at.COLUMNS])
    west, south = _in_finest_cells(terrain, x - radius, z - radius)
    east, north = _in_finest_cells(terrain, x + radius, z + radius)
    width, depth = _extent(terrain)
    if not (east >= 0.0 and north >= 0.0 and west < width and south < depth and low <= high and radius > 0.0):
        return wall
    box = (int(max(west, 0.0)), int(max(south, 0.0)), int(min(east, width - 1)), int(min(north, depth - 1)))
    lowest = tick(low)
    highest = tick(high)
    heights = lowest, highest, bands(lowest, highest)
    for row in range(box[1] >> at.FINEST_BITS, (box[3] >> at.FINEST_BITS) + 1):
        for column in range(box[0] >> at.FINEST_BITS, (box[2] >> at.FINEST_BITS) + 1):
            cell = cell_at(terrain, row * columns + column)
            if _reaches(cell, heights):
                wall = _nearest_under(terrain, cell, column, row, box, (x, z, low, high), heights, wall)
    return wall


@exact_kernel
def first_hit(terrain: Terrain, start: Vec, end: Vec) -> float:
    """The fraction of the way from start to end at which a surface is first met; 1 if none is."""
    if is_endless(terrain):
        return float(start[1] / (start[1] - end[1])) if start[1] * end[1] < 0.0 else 1.0
    travel = sub(end, start)
    across, along = _in_finest_cells(terrain, start[0], start[2])
    end_across, end_along = _in_finest_cells(terrain, end[0], end[2])
    width, depth = _extent(terrain)
    enters_x, leaves_x = _passage(across, end_across - across, 0.0, width)
    enters_z, leaves_z = _passage(along, end_along - along, 0.0, depth)
    now = max(enters_x, enters_z, 0.0)
    nudge = max(at.SEAM / norm(travel), 1e-12)  # into the next cell, whose margin covers what is skipped
    best = 1.0
    while now < min(leaves_x, leaves_z, best) and math.isfinite(across + along + end_across + end_along):
        column = int(min(max(across + now * (end_across - across), 0.0), width - 1))
        row = int(min(max(along + now * (end_along - along), 0.0), depth - 1))
        cell, bits = _leaf(terrain, column, row)
        west = column >> bits << bits
        south = row >> bits << bits
        _, out_x = _passage(across, end_across - across, west, west + (1 << bits))
        _, out_z = _passage(along, end_along - along, south, south + (1 << bits))
        later = max(min(out_x, out_z, 1.0), now) + nudge
        lowest = tick(start[1] + min(now * travel[1], later * travel[1]))
        highest = tick(start[1] + max(now * travel[1], later * travel[1]))
        for index in range(cell[at.FIRST], cell[at.END]):
            entry = entry_at(terrain, index)
            if entry[at.HIGH] >= lowest and entry[at.LOW] <= highest:
                best = min(best, crossing(face_at(terrain, entry[at.FACE]), start, travel))
        now = later
    return best


@inline_formula
def _in_finest_cells(terrain: Terrain, x: float, z: float) -> tuple[float, float]:
    scale = _FINEST_PER_CELL / terrain.grid[at.CELL_SIZE]
    return (x - terrain.grid[at.ORIGIN_X]) * scale, (z - terrain.grid[at.ORIGIN_Z]) * scale


@inline_formula
def _extent(terrain: Terrain) -> tuple[float, float]:
    return terrain.grid[at.COLUMNS] * _FINEST_PER_CELL, terrain.grid[at.ROWS] * _FINEST_PER_CELL


@inline_formula
def _leaf(terrain: Terrain, column: int, row: int) -> tuple[Row, int]:
    """The unsplit cell that holds this finest cell, and log₂ of how many of those it is wide."""
    bits = at.FINEST_BITS
    cell = cell_at(terrain, (row >> bits) * int(terrain.grid[at.COLUMNS]) + (column >> bits))
    while cell[at.CHILD]:
        bits -= at.SPLIT_BITS
        cell = cell_at(terrain, cell[at.CHILD] + _among_siblings(column >> bits, row >> bits))
    return cell, bits


@inline_formula
def _among_siblings(column: int, row: int) -> int:
    return (row & _WITHIN_PARENT) * at.SPLIT + (column & _WITHIN_PARENT)


@inline_formula
def _lying_entries(terrain: Terrain, x: float, z: float) -> tuple[int, int]:
    """The range of entries that lists every face which the vertical through (x, z) may cross."""
    across, along = _in_finest_cells(terrain, x, z)
    width, depth = _extent(terrain)
    if not (0.0 <= across < width and 0.0 <= along < depth):
        return 0, 0
    cell, _ = _leaf(terrain, int(across), int(along))
    return int(cell[at.FIRST]), int(cell[at.UPRIGHT])


@inline_formula
def _passage(start: float, travel: float, low: float, high: float) -> tuple[float, float]:
    """The fractions of a travel along one axis at which it enters and leaves a range."""
    if travel == 0.0:
        return (-math.inf, math.inf) if low <= start <= high else (math.inf, -math.inf)
    at_low = (low - start) / travel
    at_high = (high - start) / travel
    return min(at_low, at_high), max(at_low, at_high)


@inline_formula
def _gap(place: float, column: int, bits: int) -> float:
    """From a place to a column (or row) of cells 2^bits wide, in finest cells."""
    return max((column << bits) - place, place - (column + 1 << bits), 0.0)


@inline_formula
def _reaches(cell: Row, heights: Heights) -> bool:
    """Whether a cell may hold something at these heights. It has no branch for the processor to guess."""
    lowest, highest, wanted = heights
    overlaps = (cell[at.TOP] >= lowest) & (cell[at.BOTTOM] <= highest)
    return bool(overlaps & (cell[at.BANDS] & wanted != 0))


@inline_formula
def _likely_children(
    terrain: Terrain, parent: Row, column: int, row: int, bits: int, box: Box, heights: Heights
) -> int:
    """A bit for each child that lies in the box and `_reaches` the heights. The place is any child's."""
    west, south, east, north = box
    column &= ~_WITHIN_PARENT
    row &= ~_WITHIN_PARENT
    first_column = max((west >> bits) - column, 0)
    last_column = min((east >> bits) - column, _WITHIN_PARENT)
    columns = (2 << last_column) - (1 << first_column)
    likely = 0
    for down in range(at.SPLIT):
        if not south >> bits <= row + down <= north >> bits:
            continue
        in_row = 0
        for along in range(at.SPLIT):
            child = cell_at(terrain, parent[at.CHILD] + down * at.SPLIT + along)
            in_row |= int(_reaches(child, heights)) << along
        likely |= (in_row & columns) << down * at.SPLIT
    return likely


@inline_formula
def _lowest_bit(bits: int) -> int:
    """The place of the lowest one: a float's exponent counts it."""
    return int(np.float64(bits & -bits).view(np.int64) >> 52) - 1023


@inline_formula
def _nearest_under(
    terrain: Terrain, cell: Row, column: int, row: int, box: Box, probe: Probe, heights: Heights, wall: Wall
) -> Wall:
    """Walk those descendants of a coarsest cell that lie in the box. Parent links stand in for a stack."""
    across, along = _in_finest_cells(terrain, probe[0], probe[1])
    scale = _FINEST_PER_CELL / terrain.grid[at.CELL_SIZE]
    bits = at.FINEST_BITS
    parent = cell
    waiting = 0  # a bit for each of the parent's children that is still to be seen
    measured = (-1, -1, -1, -1)
    while True:
        if _gap(across, column, bits) ** 2 + _gap(along, row, bits) ** 2 < (wall[0] * scale) ** 2:
            if cell[at.CHILD]:
                parent = cell
                bits -= at.SPLIT_BITS
                column *= at.SPLIT
                row *= at.SPLIT
                waiting = _likely_children(terrain, parent, column, row, bits, box, heights)
            else:
                wall, measured = _nearest_in(terrain, cell, probe, heights, wall, measured)
        while not waiting:
            bits += at.SPLIT_BITS
            if bits >= at.FINEST_BITS:
                return wall
            column >>= at.SPLIT_BITS
            row >>= at.SPLIT_BITS
            parent = cell_at(terrain, parent[at.PARENT])
            seen = (2 << _among_siblings(column, row)) - 1
            waiting = _likely_children(terrain, parent, column, row, bits, box, heights) & ~seen
        child = _lowest_bit(waiting)
        waiting &= waiting - 1
        column = column & ~_WITHIN_PARENT | child & _WITHIN_PARENT
        row = row & ~_WITHIN_PARENT | child >> at.SPLIT_BITS
        cell = cell_at(terrain, parent[at.CHILD] + child)


@inline_formula
def _nearest_in(
    terrain: Terrain, cell: Row, probe: Probe, heights: Heights, wall: Wall, measured: Recent
) -> tuple[Wall, Recent]:
    """In an unsplit cell. measured: the last faces whose distance was found; neighbours list them again."""
    x, z, low, high = probe
    # Upright faces come last and are likeliest to be nearest, which rules the others out sooner.
    for index in range(cell[at.END] - 1, cell[at.FIRST] - 1, -1):
        entry = entry_at(terrain, index)
        name = int(entry[at.FACE])
        is_level = (entry[at.HIGH] >= heights[0]) & (entry[at.LOW] <= heights[1])
        is_new = (name != measured[0]) & (name != measured[1]) & (name != measured[2]) & (name != measured[3])
        if not is_level & is_new:
            continue
        face = face_at(terrain, name)
        if not (face[at.AY] > high or face[at.CY] < low or is_beyond(face, x, z, wall[0])):
            wall = _nearer_wall(face, x, z, low, high, wall)
            measured = name, measured[0], measured[1], measured[2]
    return wall, measured


@inline_formula
def _nearer_wall(face: Row, x: float, z: float, low: float, high: float, wall: Wall) -> Wall:
    if not is_upright(face) and covers(face, x, z) and low <= height_at(face, x, z) <= high:
        steepness = math.sqrt(face[at.SLOPE_X] ** 2 + face[at.SLOPE_Z] ** 2) + 1e-30
        return 0.0, -face[at.SLOPE_X] / steepness, -face[at.SLOPE_Z] / steepness
    here = (x, 0.0, z)
    a = sub(corner(face, at.AX), here)
    b = sub(corner(face, at.BX), here)
    c = sub(corner(face, at.CX), here)
    away_x, away_z = offset_from_slice(a, b, c, low, high)
    distance = math.sqrt(away_x * away_x + away_z * away_z)
    if distance >= wall[0]:
        return wall
    return distance, away_x / max(distance, 1e-30), away_z / max(distance, 1e-30)
