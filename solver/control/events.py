"""What a step hands back."""

from typing import TYPE_CHECKING, Generic, Literal, NamedTuple

from solver.body.arrays import Floats


class Event(NamedTuple):
    """A take-off or a touchdown, at its exact `time` in seconds.

    character: its index in a crowd; 0 for a controller.
    position, heading: the stance that it leaves or lands on: (x, z) in metres, and radians about +Y.
    target, target_heading: where that jump lands.
    impulse: N·s, the body's momentum as it leaves or meets the floor.
    """

    kind: Literal["take-off", "touchdown"]
    character: int
    time: float
    position: tuple[float, float]
    heading: float
    target: tuple[float, float]
    target_heading: float
    impulse: float


if TYPE_CHECKING:
    from typing_extensions import TypeVar

    AnyEvent = TypeVar("AnyEvent", default=Event)  # a plain `Pose` is a controller's
else:
    from typing import TypeVar

    AnyEvent = TypeVar("AnyEvent")


class Pose(NamedTuple, Generic[AnyEvent]):
    """A character after a step. A crowd's arrays have one more axis in front.

    positions: (joints, 3), world, metres.
    rotations, local_rotations: (joints, 4), quaternions (x, y, z, w), in the world and in each
        joint's parent.
    events: those of this step, each character's in order of time.
    """

    positions: Floats
    rotations: Floats
    local_rotations: Floats
    events: tuple[AnyEvent, ...]
