"""Weighted least squares whose normal matrix is banded in time.

The lower triangle is stored in panels of eight rows, each from its first non-zero column to the
diagonal, a profile that Cholesky factorisation does not fill beyond. A node reaches back two nodes,
and a control point only to the steps under it, so time and memory grow linearly with the clip.

A panel is a row of 8 × 8 tiles. Once factorised, its diagonal tile holds the rows of its own inverse,
so dividing by that tile is a product, whose terms need not wait for each other.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.linalg.lanes import (
    LANES,
    item,
    load,
    minus_scaled,
    plus,
    plus_product,
    prefetch,
    scaled,
    store,
    summed,
    times,
    zeros,
)
from solver.spacetime.linalg.sparsity import Jacobian, Sparsity
from solver.spacetime.linalg.tiles import load_tile, minus_outer, store_tile

# A long clip's factor does not fit the cache, so it is fetched this many values ahead of its use.
_AHEAD = 1024
_BEYOND_BAND = 8192  # while factorising, as the panels next in line are being added up already
_TILE = LANES * LANES
_IDENTITY = np.eye(LANES).ravel()


class Skyline(NamedTuple):
    """Entry (i, j) is values[origin[i // 8] + 8 j + i % 8], for j from the tile of sparsity.first[i // 8] on.

    vector: one number for each row, as scratch. sums: eight for each, zero between calls.
    block: scratch for one diagonal tile.
    """

    sparsity: Sparsity
    origin: Ints
    values: Floats
    vector: Floats
    sums: Floats
    block: Floats

    @classmethod
    def empty(cls, sparsity: Sparsity) -> "Skyline":
        first = sparsity.first & -LANES
        size = LANES * len(sparsity.first)
        lengths = LANES * (np.arange(LANES, size + 1, LANES) - first)
        values = np.empty(lengths.sum() + LANES)
        to_cache_line = -values.__array_interface__["data"][0] // 8 % LANES
        origin = np.cumsum(lengths) - lengths - LANES * first
        return cls(
            sparsity, origin, values[to_cache_line:], np.empty(size), np.zeros(LANES * size), np.zeros(_TILE)
        )


@formula
def factorise_panel(matrix: Skyline, panel: int) -> bool:
    """Replace the next panel by its Cholesky factor. False if it has none."""
    first = matrix.sparsity.first
    v = matrix.values
    mine = item(matrix.origin, panel)
    for other in range(item(first, panel) >> 3, panel + 1):
        theirs = item(matrix.origin, other)
        j = LANES * other
        tile = load_tile(v, mine + LANES * j)
        for k in range(max(item(first, panel), item(first, other)), j):
            tile = minus_outer(tile, load(v, mine + LANES * k), v, theirs + LANES * k)
        if other == panel:
            store_tile(matrix.block, 0, tile)
            break
        for c in range(LANES):
            at = LANES * (j + c)
            prefetch(v, mine + at + _BEYOND_BAND)
            column = scaled(tile[0], item(v, theirs + at))
            for k in range(1, c + 1):
                column = minus_scaled(column, tile[k], -item(v, theirs + at + k))
            store(v, mine + at, column)
    return _invert_diagonal(matrix.block, v, mine + _TILE * panel)


@formula
def _invert_diagonal(block: Floats, values: Floats, tile: int) -> bool:
    """Factorise the tile in `block`, and put the rows of that factor's inverse at values[tile:]."""
    for c in range(LANES):
        column = load(block, LANES * c)
        row = load(_IDENTITY, LANES * c)
        pivot = block[LANES * c + c]
        for k in range(c):
            entry = block[LANES * k + c]
            pivot -= entry * entry
            column = minus_scaled(column, load(block, LANES * k), entry)
            row = minus_scaled(row, load(values, tile + LANES * k), entry)
        if not pivot > 0.0:
            return False
        inverse = 1.0 / np.sqrt(pivot)
        store(block, LANES * c, scaled(column, inverse))
        store(values, tile + LANES * c, scaled(row, inverse))
    return True


@lean_kernel
def least_squares_step(jacobian: Jacobian, pulls: Floats, factor: Skyline, step: Floats) -> None:
    """step = −(JᵀWJ)⁻¹ Jᵀ pulls, and zero where held; `pulls` is each row's weight times its value."""
    starts, columns, slopes = jacobian
    places = factor.sparsity.places
    vector = factor.vector
    for i in range(len(step)):
        step[i] = 0.0
    for row in range(len(pulls)):
        pull = pulls[row]
        if pull != 0.0:
            for k in range(np.uint64(starts[row]), np.uint64(starts[row + 1])):
                step[np.uint64(columns[k])] -= pull * slopes[k]
    for i in range(len(vector) - LANES, len(vector)):
        vector[i] = 0.0
    for i in range(len(step)):
        if places[i] >= 0:
            vector[np.uint64(places[i])] = step[i]
    _substitute_forwards(factor)
    _substitute_backwards(factor)
    for i in range(len(step)):
        step[i] = vector[np.uint64(places[i])] if places[i] >= 0 else 0.0


@formula
def _substitute_forwards(factor: Skyline) -> None:
    """Divide `vector` by the factor."""
    sparsity, origin, v, vector, _, _ = factor
    for panel in range(len(origin)):
        top = LANES * panel
        base = origin[panel]
        s0 = load(vector, top)
        s1 = s2 = s3 = zeros()  # one sum would wait for itself
        for j in range(sparsity.first[panel] & -4, top, 4):
            at = base + LANES * j
            for column in range(4):
                prefetch(v, at + LANES * column + _AHEAD)
            s0 = minus_scaled(s0, load(v, at), item(vector, j))
            s1 = minus_scaled(s1, load(v, at + 8), item(vector, j + 1))
            s2 = minus_scaled(s2, load(v, at + 16), item(vector, j + 2))
            s3 = minus_scaled(s3, load(v, at + 24), item(vector, j + 3))
        rest = plus(plus(s0, s1), plus(s2, s3))
        for c in range(LANES):
            prefetch(v, base + LANES * (top + c) + _AHEAD)
            vector[np.uint64(top + c)] = summed(times(rest, load(v, base + LANES * (top + c))))


@formula
def _substitute_backwards(factor: Skyline) -> None:
    """Divide `vector` by the factor's transpose."""
    sparsity, origin, v, vector, sums, _ = factor
    for panel in range(len(origin) - 1, -1, -1):
        top = LANES * panel
        base = origin[panel]
        solved = zeros()
        for j in range(top, top + LANES):
            prefetch(v, base + LANES * j - _AHEAD)
            excess = summed(load(sums, LANES * j)) - vector[np.uint64(j)]
            store(sums, LANES * j, zeros())
            solved = minus_scaled(solved, load(v, base + LANES * j), excess)
        store(vector, top, solved)
        for j in range(top - 1, sparsity.first[panel] - 1, -1):
            prefetch(v, base + LANES * j - _AHEAD)
            store(sums, LANES * j, plus_product(load(sums, LANES * j), load(v, base + LANES * j), solved))
