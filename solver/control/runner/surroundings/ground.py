"""A terrain's queries, in the planner's units and floor vectors."""

from typing import NamedTuple

from solver.body.algebra import Vec, scale
from solver.body.compiled import formula
from solver.control.level.queries import ceiling_above, first_hit, floor_below, nearest_wall
from solver.control.level.terrain import Terrain, is_endless
from solver.control.runner.floor import raised

HIGHEST_STEP = 0.33  # metres up or down that are taken in stride
HIGHEST_BOX = 0.78  # a surface higher than this above the feet is a wall or a ceiling
DEEPEST_DROP = 1.62
STEEPEST = 0.6  # gradient
STANDING_HEIGHT = 1.82


class Ground(NamedTuple):
    """`size` is the body's beside the athlete's: the metres in one of the planner's."""

    terrain: Terrain
    size: float


@formula
def is_flat(ground: Ground) -> bool:
    return is_endless(ground.terrain)


@formula
def floor_at(ground: Ground, at: complex, top: float) -> tuple[float, complex]:
    """The highest surface at or below `top`, and its gradient. Far below if there is none."""
    size = ground.size
    height, slope_x, slope_z = floor_below(ground.terrain, at.imag * size, top * size, at.real * size)
    return height / size, complex(slope_z, slope_x)


@formula
def ceiling_at(ground: Ground, at: complex, bottom: float) -> float:
    size = ground.size
    return ceiling_above(ground.terrain, at.imag * size, bottom * size, at.real * size) / size


@formula
def wall_near(ground: Ground, at: complex, low: float, high: float, radius: float) -> tuple[float, complex]:
    """The distance to anything between two heights, at most `radius`, and the direction away from it."""
    size = ground.size
    distance, away_x, away_z = nearest_wall(
        ground.terrain, at.imag * size, at.real * size, low * size, high * size, radius * size
    )
    return distance / size, complex(away_z, away_x)


@formula
def share_in_sight(ground: Ground, start: Vec, end: Vec) -> float:
    """Of the line between two points, up to the first surface."""
    return first_hit(ground.terrain, scale(start, ground.size), scale(end, ground.size))


@formula
def is_in_sight(ground: Ground, start: complex, start_height: float, end: complex, end_height: float) -> bool:
    return share_in_sight(ground, raised(start, start_height), raised(end, end_height)) >= 1.0
