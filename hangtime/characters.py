"""The public face of the controller. Floor points and sticks are (x, z) in world axes."""

import copy
from typing import Any, Literal, Self

from numpy.typing import ArrayLike

from hangtime.arguments import number_of, numbers_of, point_of
from hangtime.family import Family, solved_of
from solver.control.events import Pose
from solver.control.hop import controller, crowd
from solver.control.hop.controller import CENTRED, Point

Facing = Literal["travel", "fixed"]


class Copyable:
    """A copy, shallow or deep, moves on its own and exactly as its original would."""

    _core: Any

    def __copy__(self) -> Self:
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        twin._core = copy.deepcopy(self._core)
        return twin


class Controller(Copyable):
    """One character, standing at `position` and turned `heading` radians about +Y from facing +Z.

    facing: with no `face` input, "travel" turns towards the stick and "fixed" never turns.
    foresight: the paper's controller, whose stick decides only the jump after next.
    """

    def __init__(
        self,
        family: Family,
        *,
        position: Point = CENTRED,
        heading: float = 0.0,
        facing: Facing = "travel",
        foresight: bool = False,
    ) -> None:
        place = point_of(position, "position"), number_of(heading, "heading")
        self._core: controller.Controller = controller.Controller(solved_of(family), *place)
        self._core.facing = facing
        self._core.foresight = foresight

    def step(self, dt: float, stick: Point = CENTRED, face: Point = CENTRED, hop: bool = False) -> Pose:
        """Advance by `dt` seconds with this input held. A `stick` of length 1 is the longest jump."""
        return self._core.step(dt, stick, face, hop)

    def reset(self, position: Point = CENTRED, heading: float = 0.0) -> None:
        """Stand at rest in a new place."""
        self._core.reset(point_of(position, "position"), number_of(heading, "heading"))

    def stick_towards(self, point: Point) -> Point:
        """The stick that lands the next jump exactly on a floor point; longer than 1 if it is too far."""
        return self._core.stick_towards(point_of(point, "point"))

    @property
    def target(self) -> Point:
        """Where the present jump lands, or where the character stands."""
        return self._core.target


class Crowd(Copyable):
    """Characters at `positions` (count, 2), each moving exactly as a `Controller` would."""

    def __init__(
        self, family: Family, positions: ArrayLike, *, headings: ArrayLike = 0.0, facing: Facing = "travel"
    ) -> None:
        places = numbers_of(positions, "positions")
        self._core: crowd.Crowd = crowd.Crowd(solved_of(family), places, numbers_of(headings, "headings"))
        self._core.facing = facing

    def step(
        self, dt: float, sticks: ArrayLike = 0.0, faces: ArrayLike = 0.0, hops: ArrayLike = False
    ) -> Pose:
        """`sticks` and `faces` broadcast to (count, 2), and `hops` to (count,)."""
        return self._core.step(dt, sticks, faces, hops)
