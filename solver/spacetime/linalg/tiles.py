"""An 8 × 8 tile as a tuple of eight columns. A tuple stays in registers; an array would not."""

from typing import Any

from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.spacetime.linalg.lanes import LANES, item, load, minus_scaled, store

Tile = tuple[Any, ...]


@formula
def load_tile(values: Floats, at: int) -> Tile:
    return (
        load(values, at),
        load(values, at + LANES),
        load(values, at + 2 * LANES),
        load(values, at + 3 * LANES),
        load(values, at + 4 * LANES),
        load(values, at + 5 * LANES),
        load(values, at + 6 * LANES),
        load(values, at + 7 * LANES),
    )


@formula
def store_tile(values: Floats, at: int, tile: Tile) -> None:
    for column in range(LANES):
        store(values, at + LANES * column, tile[column])


@formula
def minus_outer(tile: Tile, column: Any, values: Floats, at: int) -> Tile:
    """tile − column · values[at : at + 8]ᵀ."""
    return (
        minus_scaled(tile[0], column, item(values, at)),
        minus_scaled(tile[1], column, item(values, at + 1)),
        minus_scaled(tile[2], column, item(values, at + 2)),
        minus_scaled(tile[3], column, item(values, at + 3)),
        minus_scaled(tile[4], column, item(values, at + 4)),
        minus_scaled(tile[5], column, item(values, at + 5)),
        minus_scaled(tile[6], column, item(values, at + 6)),
        minus_scaled(tile[7], column, item(values, at + 7)),
    )
