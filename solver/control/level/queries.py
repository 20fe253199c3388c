"""Where floors, ceilings and walls are. Nothing here allocates, raises or minds a face's winding."""

import math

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
from solver.control.level.layout import Terrain, bands, tick
from solver.control.level.terrain import is_endless

NO_FLOOR = -1e9
NO_CEILING = 1e9

_LEVEL_WITH = 1e-9  # metres: a surface this little above a point is at its height
_FINEST_PER_CELL = float(1 << at.FINEST_BITS)
_WITHIN_PARENT = at.SPLIT - 1

Wall = tuple[float, float, float]  # distance, then x and z of the direction away from it


@exact_kernel
def floor_below(terrain: Terrain, x: float, y: float, z: float) -> tuple[float, float, float]:
    """The height, dh/dx and dh/dz of the highest surface at or below a point, or NO_FLOOR."""
    limit = y + _LEVEL_WITH
    if is_endless(terrain):
        return (0.0 if limit >= 0.0 else NO_FLOOR), 0.0, 0.0
    faces = terrain.faces
    best = NO_FLOOR
    found = -1
    first, end = _lying_entries(terrain, x, z)
    for entry in range(first, end):
        if terrain.entries[entry, at.HIGH] + 1 <= best * at.TICKS_PER_METRE:
            break
        face = terrain.entries[entry, at.FACE]
        if terrain.entries[entry, at.LOW] <= limit * at.TICKS_PER_METRE and covers(faces, face, x, z):
            height = height_at(faces, face, x, z)
            if best < height <= limit:
                best = height
                found = face
    if found < 0:
        return NO_FLOOR, 0.0, 0.0
    return best, faces[found, at.SLOPE_X], faces[found, at.SLOPE_Z]


@exact_kernel
def ceiling_above(terrain: Terrain, x: float, y: float, z: float) -> float:
    """The height of the lowest surface above a point, or NO_CEILING."""
    limit = y + _LEVEL_WITH
    if is_endless(terrain):
        return 0.0 if limit < 0.0 else NO_CEILING
    best = NO_CEILING
    lowest = tick(y)
    first, end = _lying_entries(terrain, x, z)
    for entry in range(first, end):
        face = terrain.entries[entry, at.FACE]
        if terrain.entries[entry, at.HIGH] < lowest:
            break
        if covers(terrain.faces, face, x, z):
            height = height_at(terrain.faces, face, x, z)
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
    for row in range(box[1] >> at.FINEST_BITS, (box[3] >> at.FINEST_BITS) + 1):
        for column in range(box[0] >> at.FINEST_BITS, (box[2] >> at.FINEST_BITS) + 1):
            cell = row * columns + column
            if terrain.cells[cell, at.TOP] >= lowest and terrain.cells[cell, at.BOTTOM] <= highest:
                wall = _nearest_under(terrain, cell, column, row, box, (x, z, low, high), wall)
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
        for entry in range(terrain.cells[cell, at.FIRST], terrain.cells[cell, at.END]):
            if terrain.entries[entry, at.HIGH] >= lowest and terrain.entries[entry, at.LOW] <= highest:
                best = min(best, crossing(terrain.faces, terrain.entries[entry, at.FACE], start, travel))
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
def _leaf(terrain: Terrain, column: int, row: int) -> tuple[int, int]:
    """The unsplit cell that holds this finest cell, and log₂ of how many of those it is wide."""
    bits = at.FINEST_BITS
    cell = (row >> bits) * int(terrain.grid[at.COLUMNS]) + (column >> bits)
    while terrain.cells[cell, at.CHILD]:
        bits -= at.SPLIT_BITS
        cell = _child(terrain, cell, column >> bits, row >> bits)
    return cell, bits


@inline_formula
def _child(terrain: Terrain, parent: int, column: int, row: int) -> int:
    return (
        int(terrain.cells[parent, at.CHILD]) + (row & _WITHIN_PARENT) * at.SPLIT + (column & _WITHIN_PARENT)
    )


@inline_formula
def _lying_entries(terrain: Terrain, x: float, z: float) -> tuple[int, int]:
    """The range of entries that lists every face which the vertical through (x, z) may cross."""
    across, along = _in_finest_cells(terrain, x, z)
    width, depth = _extent(terrain)
    if not (0.0 <= across < width and 0.0 <= along < depth):
        return 0, 0
    cell, _ = _leaf(terrain, int(across), int(along))
    return int(terrain.cells[cell, at.FIRST]), int(terrain.cells[cell, at.UPRIGHT])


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
def _nearest_under(
    terrain: Terrain,
    cell: int,
    column: int,
    row: int,
    box: tuple[int, int, int, int],
    probe: tuple[float, float, float, float],
    wall: Wall,
) -> Wall:
    """Walk those descendants of a coarsest cell that lie in the box. Parent links stand in for a stack."""
    cells = terrain.cells
    west, south, east, north = box
    x, z, low, high = probe
    lowest = tick(low)
    highest = tick(high)
    wanted = bands(lowest, highest)
    across, along = _in_finest_cells(terrain, x, z)
    scale = _FINEST_PER_CELL / terrain.grid[at.CELL_SIZE]
    bits = at.FINEST_BITS
    while True:
        if (
            cells[cell, at.TOP] >= lowest
            and cells[cell, at.BOTTOM] <= highest
            and cells[cell, at.BANDS] & wanted
            and _gap(across, column, bits) ** 2 + _gap(along, row, bits) ** 2 < (wall[0] * scale) ** 2
        ):
            if cells[cell, at.CHILD]:
                bits -= at.SPLIT_BITS
                column = max(column * at.SPLIT, west >> bits)
                row = max(row * at.SPLIT, south >> bits)
                cell = _child(terrain, cell, column, row)
                continue
            # Upright faces come last and are likeliest to be nearest, which rules the others out sooner.
            for entry in range(cells[cell, at.END] - 1, cells[cell, at.FIRST] - 1, -1):
                if terrain.entries[entry, at.HIGH] >= lowest and terrain.entries[entry, at.LOW] <= highest:
                    wall = _nearer_wall(terrain, terrain.entries[entry, at.FACE], x, z, low, high, wall)
        while bits < at.FINEST_BITS:
            cell = int(cells[cell, at.PARENT])
            if column < min(column | _WITHIN_PARENT, east >> bits):
                column += 1
                break
            if row < min(row | _WITHIN_PARENT, north >> bits):
                column = max(column & ~_WITHIN_PARENT, west >> bits)
                row += 1
                break
            bits += at.SPLIT_BITS
            column >>= at.SPLIT_BITS
            row >>= at.SPLIT_BITS
        if bits == at.FINEST_BITS:
            return wall
        cell = _child(terrain, cell, column, row)


@inline_formula
def _nearer_wall(
    terrain: Terrain, face: int, x: float, z: float, low: float, high: float, wall: Wall
) -> Wall:
    faces = terrain.faces
    if faces[face, at.AY] > high or faces[face, at.CY] < low or is_beyond(faces, face, x, z, wall[0]):
        return wall
    if (
        not is_upright(faces, face)
        and covers(faces, face, x, z)
        and low <= height_at(faces, face, x, z) <= high
    ):
        steepness = math.sqrt(faces[face, at.SLOPE_X] ** 2 + faces[face, at.SLOPE_Z] ** 2) + 1e-30
        return 0.0, -faces[face, at.SLOPE_X] / steepness, -faces[face, at.SLOPE_Z] / steepness
    here = (x, 0.0, z)
    a = sub(corner(faces, face, at.AX), here)
    b = sub(corner(faces, face, at.BX), here)
    c = sub(corner(faces, face, at.CX), here)
    away_x, away_z = offset_from_slice(a, b, c, low, high)
    distance = math.sqrt(away_x * away_x + away_z * away_z)
    if distance >= wall[0]:
        return wall
    return distance, away_x / max(distance, 1e-30), away_z / max(distance, 1e-30)
