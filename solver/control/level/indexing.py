"""Building a terrain in memory that the caller provides: `terrain_sizes`, then `fill_terrain`.

Vertices are (n, 3) float64 and finite. Triangles are (m, 3) int32, at least one, and index the vertices.
"""

import math

from solver.body.algebra import Vec, vec_at
from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula
from solver.control.exact.kernel import exact_kernel
from solver.control.level import layout as at
from solver.control.level.faces import corner, describe, height_at, is_upright
from solver.control.level.layout import Terrain, bands, face_at, tick

_COARSEST = 1.0  # metres: about the width of a wall query, which then visits four cells
_FINEST = 0.03
_MARGIN = 1e-4  # a face this near a cell is listed in it
_CROWDED = 7  # faces in a cell
_FINEST_FOR_WALLS = 0.4  # smaller cells would list each wall many times over within one query
_CROWDED_WHEN_SMALL = 24  # faces that are not upright
_WORTH_SPLITTING = 0.7  # the children's mean count over their parent's; stacked floors never thin out
_SPARE_CELLS = 3  # for splitting, per triangle
_SPARE_ENTRIES = 20
_SPARE_TRIANGLES = 2000  # small levels may split more freely
_NO_ROOM = -1
_EMPTY = 2**31 - 1

Grid = tuple[float, float, float, int, int]  # origin x and z, cell size, columns, rows


@exact_kernel
def terrain_sizes(vertices: Floats, triangles: Ints) -> tuple[int, int]:
    """How many rows `cells` and `entries` need. `faces` needs one for each triangle."""
    (_, _, _, columns, rows), entries = _coarsest_grid(vertices, triangles)
    count = len(triangles) + _SPARE_TRIANGLES
    return columns * rows + _SPARE_CELLS * count, entries + _SPARE_ENTRIES * count


@exact_kernel
def fill_terrain(vertices: Floats, triangles: Ints, terrain: Terrain) -> tuple[int, int]:
    """Returns how many rows of `cells` and `entries` are in use; the rest may be freed."""
    grid, _ = _coarsest_grid(vertices, triangles)
    origin_x, origin_z, size, columns, rows = grid
    terrain.grid[at.ORIGIN_X] = origin_x
    terrain.grid[at.ORIGIN_Z] = origin_z
    terrain.grid[at.CELL_SIZE] = size
    terrain.grid[at.COLUMNS] = columns
    terrain.grid[at.ROWS] = rows
    used = 0
    for face in range(len(triangles)):
        a, b, c = _corners(vertices, triangles, face)
        describe(face_at(terrain, face), a, b, c)
        used = _enter(terrain, face, grid, used)
    cell_count = columns * rows
    _sort_into_cells(terrain, 0, used, 0, cell_count, -1)
    cell = 0
    while cell < cell_count:
        if terrain.cells[cell, at.END] - terrain.cells[cell, at.FIRST] > _CROWDED:
            cell_count, used = _split(terrain, cell, cell_count, used)
        if not terrain.cells[cell, at.CHILD]:
            _sort_downwards(terrain.entries, terrain.cells[cell, at.FIRST], terrain.cells[cell, at.UPRIGHT])
        cell += 1
    return cell_count, _drop_split_lists(terrain, cell_count)


@formula
def _corners(vertices: Floats, triangles: Ints, face: int) -> tuple[Vec, Vec, Vec]:
    a, b, c = vec_at(triangles, face)
    return vec_at(vertices, a), vec_at(vertices, b), vec_at(vertices, c)


@formula
def _coarsest_grid(vertices: Floats, triangles: Ints) -> tuple[Grid, int]:
    """The finest grid that stays in proportion to the triangles, and a bound on its entries."""
    west = south = math.inf
    east = north = -math.inf
    area = spans = 0.0
    count = len(triangles)
    for face in range(count):
        a, b, c = _corners(vertices, triangles, face)
        west = min(west, a[0], b[0], c[0])
        east = max(east, a[0], b[0], c[0])
        south = min(south, a[2], b[2], c[2])
        north = max(north, a[2], b[2], c[2])
        area += 0.5 * abs((b[0] - a[0]) * (c[2] - a[2]) - (c[0] - a[0]) * (b[2] - a[2]))
        spans += max(a[0], b[0], c[0]) - min(a[0], b[0], c[0]) + 4 * _MARGIN
        spans += max(a[2], b[2], c[2]) - min(a[2], b[2], c[2]) + 4 * _MARGIN
    size = _COARSEST
    while True:
        columns = int((east - west) / size) + 2
        rows = int((north - south) / size) + 2
        entries = int(1.01 * area / size**2 + 2.0 * spans / size) + 5 * count
        if columns * rows <= count + 2**16 and entries <= 16 * count + 2**19:
            # Off the round numbers where people put their walls, which would each be listed on both sides.
            return (west - 0.37 * size, south - 0.37 * size, size, columns, rows), entries
        size *= 1.25


@formula
def _enter(terrain: Terrain, face: int, grid: Grid, used: int) -> int:
    """Append an entry for each cell that the face reaches, with that cell in PLACE. Returns the new count."""
    origin_x, origin_z, size, columns, rows = grid
    shape = face_at(terrain, face)
    a = corner(shape, at.AX)
    b = corner(shape, at.BX)
    c = corner(shape, at.CX)
    rise = (0.5 * size + _MARGIN) * (abs(shape[at.SLOPE_X]) + abs(shape[at.SLOPE_Z]))
    first_row = max(math.floor((min(a[2], b[2], c[2]) - _MARGIN - origin_z) / size), 0)
    last_row = min(math.floor((max(a[2], b[2], c[2]) + _MARGIN - origin_z) / size), rows - 1)
    for row in range(first_row, last_row + 1):
        south = origin_z + row * size - _MARGIN
        north = south + size + 2 * _MARGIN
        span = _widened((math.inf, -math.inf), a, b, south, north)
        west, east = _widened(_widened(span, b, c, south, north), c, a, south, north)
        if west > east:
            continue
        first_column = max(math.floor((west - _MARGIN - origin_x) / size), 0)
        last_column = min(math.floor((east + _MARGIN - origin_x) / size), columns - 1)
        for column in range(first_column, last_column + 1):
            if used in (_NO_ROOM, len(terrain.entries)):
                return _NO_ROOM
            low = a[1]
            high = c[1]
            if not is_upright(shape):
                middle = height_at(shape, origin_x + (column + 0.5) * size, 0.5 * (south + north))
                low = min(max(low, middle - rise), high)
                high = max(min(high, middle + rise), low)
            terrain.entries[used, at.FACE] = face
            terrain.entries[used, at.LOW] = tick(low - at.SEAM)
            terrain.entries[used, at.HIGH] = tick(high + at.SEAM)
            terrain.entries[used, at.PLACE] = row * columns + column
            used += 1
    return used


@formula
def _widened(span: tuple[float, float], a: Vec, b: Vec, south: float, north: float) -> tuple[float, float]:
    """A range of x, widened to take in the part of an edge that lies between two values of z."""
    if b[2] < a[2]:
        a, b = b, a
    if a[2] > north or b[2] < south:
        return span
    enters = a[0] if a[2] >= south else a[0] + (b[0] - a[0]) * (south - a[2]) / (b[2] - a[2])
    leaves = b[0] if b[2] <= north else a[0] + (b[0] - a[0]) * (north - a[2]) / (b[2] - a[2])
    return min(span[0], enters, leaves), max(span[1], enters, leaves)


@formula
def _sort_into_cells(
    terrain: Terrain, first: int, end: int, first_cell: int, count: int, parent: int
) -> None:
    """Make `count` cells from these entries, by a counting sort in place."""
    cells = terrain.cells
    entries = terrain.entries
    for cell in range(first_cell, first_cell + count):
        for field in range(at.CELL_FIELDS):
            cells[cell, field] = 0
        cells[cell, at.PARENT] = parent
        cells[cell, at.BOTTOM] = _EMPTY
        cells[cell, at.TOP] = -_EMPTY
    for entry in range(first, end):
        cell = first_cell + entries[entry, at.PLACE]
        cells[cell, at.END if is_upright(face_at(terrain, entries[entry, at.FACE])) else at.UPRIGHT] += 1
        cells[cell, at.BOTTOM] = min(cells[cell, at.BOTTOM], entries[entry, at.LOW])
        cells[cell, at.TOP] = max(cells[cell, at.TOP], entries[entry, at.HIGH])
        cells[cell, at.BANDS] |= bands(entries[entry, at.LOW], entries[entry, at.HIGH])
    # UPRIGHT and END turn from counts into cursors, which stop where their names say.
    start = first
    for cell in range(first_cell, first_cell + count):
        lying = cells[cell, at.UPRIGHT]
        upright = cells[cell, at.END]
        cells[cell, at.FIRST] = start
        cells[cell, at.UPRIGHT] = start
        cells[cell, at.END] = start + lying
        start += lying + upright
    for entry in range(first, end):
        cell = first_cell + entries[entry, at.PLACE]
        cursor = at.END if is_upright(face_at(terrain, entries[entry, at.FACE])) else at.UPRIGHT
        entries[entry, at.PLACE] = cells[cell, cursor]
        cells[cell, cursor] += 1
    for entry in range(first, end):
        while entries[entry, at.PLACE] != entry:
            _swap(entries, entry, entries[entry, at.PLACE])


@formula
def _sort_downwards(entries: Ints, first: int, end: int) -> None:
    """The highest entry first, by Shell's method."""
    gap = end - first
    while gap > 1:
        gap = gap // 3 + 1 if gap > 2 else 1
        for newest in range(first + gap, end):
            entry = newest
            while entry - gap >= first and entries[entry - gap, at.HIGH] < entries[entry, at.HIGH]:
                _swap(entries, entry - gap, entry)
                entry -= gap


@formula
def _swap(entries: Ints, one: int, other: int) -> None:
    for field in range(at.ENTRY_FIELDS):
        entries[one, field], entries[other, field] = entries[other, field], entries[one, field]


@formula
def _split(terrain: Terrain, cell: int, cell_count: int, used: int) -> tuple[int, int]:
    """Give a cell children, if there is room and it helps. Returns the new counts of cells and entries."""
    children = at.SPLIT * at.SPLIT
    west, south, size, depth = _square_of(terrain, cell)
    is_finest = size / at.SPLIT < _FINEST or depth * at.SPLIT_BITS == at.FINEST_BITS
    if is_finest or cell_count + children > len(terrain.cells):
        return cell_count, used
    first = terrain.cells[cell, at.FIRST]
    end = terrain.cells[cell, at.END]
    grid = (west, south, size / at.SPLIT, at.SPLIT, at.SPLIT)
    if size < _FINEST_FOR_WALLS and terrain.cells[cell, at.UPRIGHT] - first <= _CROWDED_WHEN_SMALL:
        return cell_count, used
    now_used = used
    for entry in range(first, end):
        now_used = _enter(terrain, int(terrain.entries[entry, at.FACE]), grid, now_used)
    if now_used == _NO_ROOM or now_used - used > _WORTH_SPLITTING * children * (end - first):
        return cell_count, used
    _sort_into_cells(terrain, used, now_used, cell_count, children, cell)
    terrain.cells[cell, at.CHILD] = cell_count
    return cell_count + children, now_used


@formula
def _square_of(terrain: Terrain, cell: int) -> tuple[float, float, float, int]:
    """A cell's least x and z, its size, and how many splits made it."""
    across = along = 0.0  # in coarsest cells
    depth = 0
    while terrain.cells[cell, at.PARENT] >= 0:
        parent = terrain.cells[cell, at.PARENT]
        child = cell - terrain.cells[parent, at.CHILD]
        across = (across + child % at.SPLIT) / at.SPLIT
        along = (along + child // at.SPLIT) / at.SPLIT
        cell = parent
        depth += 1
    columns = int(terrain.grid[at.COLUMNS])
    size = terrain.grid[at.CELL_SIZE]
    west = terrain.grid[at.ORIGIN_X] + (cell % columns + across) * size
    south = terrain.grid[at.ORIGIN_Z] + (cell // columns + along) * size
    return west, south, size / (1 << at.SPLIT_BITS * depth), depth


@formula
def _drop_split_lists(terrain: Terrain, cell_count: int) -> int:
    """Close the gaps that split cells leave among the entries. Returns how many remain."""
    cells = terrain.cells
    used = 0
    for cell in range(cell_count):
        first = cells[cell, at.FIRST]
        if cells[cell, at.CHILD]:
            cells[cell, at.UPRIGHT] = first
            cells[cell, at.END] = first
        shift = first - used
        for entry in range(first, cells[cell, at.END]):
            for field in range(at.ENTRY_FIELDS):
                terrain.entries[used, field] = terrain.entries[entry, field]
            used += 1
        cells[cell, at.FIRST] -= shift
        cells[cell, at.UPRIGHT] -= shift
        cells[cell, at.END] -= shift
    return used
