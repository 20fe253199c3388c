"""What happens to a running character."""

from typing import Literal, NamedTuple

from solver.control.records import Records
from solver.control.runner.state import Happening

Kind = Literal["footfall", "take-off", "touchdown", "fall"]
Foot = Literal["left", "right", "both"]
_KINDS: tuple[Kind, ...] = ("footfall", "take-off", "touchdown", "fall")
_FEET: tuple[Foot, ...] = ("left", "right", "both")


class StepEvent(NamedTuple):
    """An event of a `Character`, at its exact `time` in seconds.

    kind: "footfall" whenever a foot lands; "take-off" and "touchdown" at the ends of a jump or a drop,
        but not of a run's own flights; "fall" once it has dropped too far to land on its feet.
    position: (x, y, z) in metres, on the ground under the ball of that foot, or between both.
    speed: m/s, of the centre of mass, up or down.
    character: its index in a crowd; otherwise 0.
    """

    kind: Kind
    time: float
    foot: Foot
    position: tuple[float, float, float]
    speed: float
    character: int = 0


def events_of(happenings: Records[Happening], count: int) -> tuple[StepEvent, ...]:
    rows = happenings[:count].tolist()  # type: ignore[index, attr-defined]
    return tuple(
        StepEvent(_KINDS[kind], time, _FEET[foot], (x, y, z), speed, character)
        for kind, character, time, foot, x, y, z, speed in rows
    )
