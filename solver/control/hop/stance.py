"""Where a character stands, and the jumps that take it from one stance to the next."""

from typing import NamedTuple

from solver.body.algebra import rotate, yaw
from solver.body.compiled import formula
from solver.control.family.mixing import Frame


class Stance(NamedTuple):
    """The middle of the footprints in the world, the heading about +Y, and the feet that bear weight."""

    x: float
    height: float
    z: float
    heading: float
    left_bears: bool
    right_bears: bool


class Jump(NamedTuple):
    """Metres in the frame of the stance that it leaves, and radians."""

    x: float
    z: float
    turn: float


NO_JUMP = Jump(0.0, 0.0, 0.0)


@formula
def frame_of(stance: Stance) -> Frame:
    return Frame(stance.x, stance.height, stance.z, stance.heading)


@formula
def after_jump(stance: Stance, jump: Jump) -> Stance:
    """A chain's jumps are level, and land on the feet that they left from."""
    x, _, z = rotate(yaw(stance.heading), (jump.x, 0.0, jump.z))
    heading = stance.heading + jump.turn
    return Stance(stance.x + x, stance.height, stance.z + z, heading, stance.left_bears, stance.right_bears)


@formula
def part_way(start: Jump, end: Jump, share: float) -> Jump:
    """Exactly `end` at a share of 1."""
    rest = 1.0 - share
    return Jump(
        end.x - rest * (end.x - start.x),
        end.z - rest * (end.z - start.z),
        end.turn - rest * (end.turn - start.turn),
    )
