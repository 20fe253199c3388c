"""What one player asks for at one moment, whatever the device."""

import math
from collections.abc import Iterable
from enum import StrEnum, auto
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    from game.render.camera import Camera

Stick = tuple[float, float]
CENTRED: Stick = (0.0, 0.0)
_FULL_TILT = 0.95  # worn sticks, and round gates on the diagonals, stop short of 1


class Action(StrEnum):
    """A mode may use `HOP` and the three tricks. The game keeps the rest."""

    HOP = auto()
    TRICK1 = auto()
    TRICK2 = auto()
    TRICK3 = auto()
    EXPLAIN = auto()
    COMPARE = auto()
    SLOW = auto()
    PAUSE = auto()
    ORBIT_LEFT = auto()
    ORBIT_RIGHT = auto()
    UP = auto()
    DOWN = auto()
    LEFT = auto()
    RIGHT = auto()


class Controls(NamedTuple):
    """move, face: no longer than 1, and exactly (0, 0) at rest. A device gives them as (right, up)
        on the screen; a mode gets them as (x, z) in the world.
    pressed: what went down since the last step.
    """

    move: Stick = CENTRED
    face: Stick = CENTRED
    held: frozenset[Action] = frozenset()
    pressed: frozenset[Action] = frozenset()

    def in_world(self, camera: "Camera") -> "Controls":
        return self._replace(
            move=camera.ground_direction(*self.move), face=camera.ground_direction(*self.face)
        )


def tap(*actions: Action, move: Stick = CENTRED) -> Controls:
    """These buttons, going down now."""
    return Controls(move, CENTRED, frozenset(actions), frozenset(actions))


def clipped(x: float, y: float) -> Stick:
    length = max(math.hypot(x, y), 1.0)
    return x / length, y / length


def without_dead_zone(x: float, y: float, dead_zone: float) -> Stick:
    """Radial, so the direction is kept; the length rises from 0 at the zone's edge."""
    length = math.hypot(x, y)
    if length <= dead_zone:
        return CENTRED
    scale = min((length - dead_zone) / (_FULL_TILT - dead_zone), 1.0) / length
    return x * scale, y * scale


def merged(several: Iterable[Controls]) -> Controls:
    """Every button of all of them, and the sticks that are pushed furthest."""
    moves, faces, held, pressed = zip(Controls(), *several, strict=True)
    move, face = (max(sticks, key=lambda stick: math.hypot(*stick)) for sticks in (moves, faces))
    return Controls(move, face, frozenset().union(*held), frozenset().union(*pressed))
