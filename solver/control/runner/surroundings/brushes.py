"""What a body does about walls from tick to tick: it draws in its arms, and is stopped by one in the air."""

from solver.body.algebra import Vec
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import along, facing, flat, outward, ramp
from solver.control.runner.surroundings.ground import Ground, wall_near

_ARM = 0.95  # metres from the centre of mass at which an arm starts to be drawn in
_FORESIGHT = 0.16  # seconds
_FOOT_SIGHT = 0.65
_BODY = 0.4  # metres: the radius of a body in the air


@formula
def tuck_arms(ground: Ground, com: Vec, velocity: complex, heading: float, tucks: Floats) -> None:
    """Fill `tucks` (2,), from 0 for a free arm to 1 for one that hangs."""
    gap, away = wall_near(ground, flat(com), com[1] - 0.2, com[1] + 0.9, _ARM + 0.5)
    gap += _FORESIGHT * min(along(velocity, away), 0.0)
    beside = along(-away, 1j * facing(heading))
    # An arm reaches further forwards than sideways.
    nearness = ramp(gap, _ARM - 0.25 * abs(beside), 0.62 - 0.14 * abs(beside))
    for side in range(2):
        tucks[side] = nearness * (1.0 if gap < 0.45 else ramp(outward(side) * beside, -0.85, -0.5))


@formula
def wall_by_foot(ground: Ground, point: Vec, floor: float) -> tuple[complex, complex]:
    """A point of the wall that a swinging foot must keep off, and the direction away from it; 0 if none.

    floor: of the higher of its prints. What is lower than a step above that, it passes over.
    """
    low = max(floor + 0.26, point[1] - 0.05)
    gap, away = wall_near(ground, flat(point), low, low + 0.6, _FOOT_SIGHT)
    return flat(point) - gap * away, away if gap > 0.005 else 0j


@formula
def collision(ground: Ground, com: Vec, velocity: complex, cleared: float) -> complex:
    """The change of velocity with which a wall stops a body in the air; 0 if none does.

    cleared: the height of what the flight is known to pass over.
    """
    gap, away = wall_near(
        ground, flat(com), max(com[1] - 0.52, min(cleared, com[1] + 0.3)), com[1] + 0.7, _BODY + 0.2
    )
    approach = -along(velocity, away)
    if gap - approach / 60.0 > _BODY or approach < 0.1:
        return 0j
    return away * approach
