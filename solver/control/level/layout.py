"""The arrays of a terrain, and what their columns hold.

Seen from above, a square grid covers the level. A crowded cell is split into 4 × 4 smaller ones, again and
again, so a query meets a handful of triangles however many there are and however uneven their sizes.
"""

import math
from typing import NamedTuple

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula
from solver.control.level.rows import Row, row_of


class Terrain(NamedTuple):
    """
    grid: (GRID_FIELDS,) float64, where the coarsest cells lie.
    cells: (cells, CELL_FIELDS) int32, the coarsest first, row by row.
    entries: (entries, ENTRY_FIELDS) int32, the faces in each unsplit cell, floors from the top down.
    faces: (triangles, FACE_FIELDS) float64.
    """

    grid: Floats
    cells: Ints
    entries: Ints
    faces: Floats


# The grid. Columns run along x and rows along z. An endless floor has no columns.
GRID_FIELDS = 5
ORIGIN_X, ORIGIN_Z, CELL_SIZE, COLUMNS, ROWS = range(GRID_FIELDS)

# A cell. CHILD is its first child, or 0. Its entries run from FIRST to END, upright faces from UPRIGHT.
# What it holds lies between the ticks BOTTOM and TOP, and in the bands whose bits are set.
CELL_FIELDS = 8
CHILD, PARENT, FIRST, UPRIGHT, END, BOTTOM, TOP, BANDS = range(CELL_FIELDS)

# An entry: a face, and the ticks between which it lies in this cell. PLACE is scratch for sorting.
ENTRY_FIELDS = 4
FACE, LOW, HIGH, PLACE = range(ENTRY_FIELDS)

# A face: corners A, B and C from the lowest up, then the gradients of B's and C's barycentric weights and of
# the height, and how far below zero a weight may be. An upright face has a negative SLACK, and in place of
# the gradients its horizontal normal and how far its corners stray along that.
FACE_FIELDS = 16
AX, AY, AZ, BX, BY, BZ, CX, CY, CZ, B_DX, B_DZ, C_DX, C_DZ, SLOPE_X, SLOPE_Z, SLACK = range(FACE_FIELDS)
NORMAL_X, NORMAL_Z, THICKNESS = B_DX, B_DZ, C_DX

SPLIT_BITS = 2
SPLIT = 1 << SPLIT_BITS
FINEST_BITS = 6 * SPLIT_BITS  # a coarsest cell is 2¹² of the finest possible cells wide

SEAM = 1e-5  # metres by which faces may overlap, so that rounding opens no crack between them
TICKS_PER_METRE = 1024.0
_FARTHEST = 1e6  # metres: keeps ticks within 32 bits
_BAND_BITS = 8  # a band is 2⁸ ticks, a quarter of a metre
_BAND_COUNT = 31


@formula
def cell_at(terrain: Terrain, index: int) -> Row:
    return row_of(terrain.cells, index, CELL_FIELDS)


@formula
def entry_at(terrain: Terrain, index: int) -> Row:
    return row_of(terrain.entries, index, ENTRY_FIELDS)


@formula
def face_at(terrain: Terrain, index: int) -> Row:
    return row_of(terrain.faces, index, FACE_FIELDS)


@formula
def tick(height: float) -> int:
    """A height as a whole number, rounded down."""
    return math.floor(min(max(height, -_FARTHEST), _FARTHEST) * TICKS_PER_METRE)


@formula
def bands(low: int, high: int) -> int:
    """A bit for each band between two ticks. Bands repeat up the level, so a shared bit means "maybe"."""
    every = (1 << _BAND_COUNT) - 1
    count = (high >> _BAND_BITS) - (low >> _BAND_BITS) + 1
    if count >= _BAND_COUNT:
        return every
    run = ((1 << max(count, 0)) - 1) << ((low >> _BAND_BITS) % _BAND_COUNT)
    return (run | run >> _BAND_COUNT) & every
