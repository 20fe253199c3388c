"""The public face of the running character. Sticks are (x, z) and points (x, y, z), in world axes."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from hangtime.arguments import numbers_of
from hangtime.characters import Copyable
from hangtime.moves import Moves
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.momentum import GRAVITY
from solver.control.events import Pose
from solver.control.level.terrain import Terrain
from solver.control.runner.crowd import RunnerCrowd
from solver.control.runner.events import StepEvent
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.runner import CENTRED, ORIGIN, Runner, Stick
from solver.control.runner.runners import Point

if TYPE_CHECKING:
    from hangtime.level import Level


def parts_of(moves: object, level: object) -> tuple[MoveSet, Terrain | None]:
    if not isinstance(moves, Moves):
        raise InputError(f"A character needs Moves, not {type(moves).__name__}; start with Moves.default().")
    if level is None:
        return moves._solved, None
    from hangtime.level import Level

    if not isinstance(level, Level):
        raise InputError(
            f"A character needs a Level or None, not {type(level).__name__}; use Level.load(path)."
        )
    return moves._solved, level._terrain


class Character(Copyable):
    """One character that walks, runs and jumps. It starts at rest on the floor at or below `position`.

    level: None is an endless floor at y = 0.
    position, heading: by default the level's start, or the origin facing +Z. Radians are about +Y.
    gravity: m/s². More makes every move brisker, and raises `top_speed` with it.
    """

    def __init__(
        self,
        moves: Moves,
        level: "Level | None" = None,
        position: Sequence[float] | None = None,
        heading: float | None = None,
        gravity: float = GRAVITY,
    ) -> None:
        solved, terrain = parts_of(moves, level)
        if heading is None:
            heading = level.start_heading if level and position is None else 0.0
        if position is None:
            position = level.start if level else ORIGIN
        self._core: Runner = Runner(solved, terrain, position, heading, gravity)

    def step(self, dt: float, stick: Stick = CENTRED, jump: bool = False) -> Pose[StepEvent]:
        """Advance by `dt` seconds with this input held.

        `stick` is the wanted velocity over `top_speed`, and `jump` is true while the button is down.
        """
        return self._core.step(dt, stick, jump)

    def place(self, position: Sequence[float] = ORIGIN, heading: float = 0.0) -> None:
        """Stand at rest in a new place."""
        self._core.place(position, heading)

    def save(self) -> bytes:
        """Its whole state, settings included, for `restore`."""
        return self._core.save()

    def restore(self, saved: bytes) -> None:
        """Go back to what `save` returned, from this character or another of the same moves."""
        self._core.restore(saved)

    @property
    def position(self) -> Point:
        """On the ground under the hips."""
        return self._core.position

    @property
    def centre_of_mass(self) -> Point:
        return self._core.centre_of_mass

    @property
    def velocity(self) -> Point:
        """Of the centre of mass, m/s."""
        return self._core.velocity

    @property
    def heading(self) -> float:
        """Radians about +Y from facing +Z, within a half turn either way."""
        return self._core.heading

    @property
    def grounded(self) -> bool:
        """Whether a foot bears on the ground. A run has a short flight between its steps."""
        return self._core.grounded

    @property
    def jumping(self) -> bool:
        """Whether it is between a take-off and a touchdown."""
        return self._core.jumping

    @property
    def ground_force(self) -> Point:
        """In body weights."""
        return self._core.ground_force

    @property
    def footprints(self) -> Floats:
        """(n, 4): x, y, z and heading of the footfalls that it plans."""
        return self._core.footprints

    @property
    def arc(self) -> Floats:
        """(n, 3): the path that it plans for its centre of mass, for about a second."""
        return self._core.arc

    @property
    def gravity(self) -> float:
        return self._core.gravity

    @gravity.setter
    def gravity(self, gravity: float) -> None:
        self._core.gravity = gravity

    @property
    def top_speed(self) -> float:
        """m/s at full stick: 6 for the athlete at 9.81 m/s². It can be lowered."""
        return self._core.top_speed

    @top_speed.setter
    def top_speed(self, speed: float) -> None:
        self._core.top_speed = speed

    @property
    def jump_height(self) -> float:
        """A factor on the rise of every jump, from 0.3 to 1.3."""
        return self._core.jump_height

    @jump_height.setter
    def jump_height(self, share: float) -> None:
        self._core.jump_height = share

    @property
    def landing_help(self) -> float:
        """From 0 to 1: how far a jump is steered onto the landing ahead."""
        return self._core.landing_help

    @landing_help.setter
    def landing_help(self, share: float) -> None:
        self._core.landing_help = share


class CharacterCrowd(Copyable):
    """Characters at `positions` (count, 3), stepped in one call. Each moves exactly as a `Character` would.

    They do not avoid each other.
    """

    def __init__(
        self,
        moves: Moves,
        positions: ArrayLike,
        *,
        level: "Level | None" = None,
        headings: ArrayLike = 0.0,
        gravity: float = GRAVITY,
    ) -> None:
        places = numbers_of(positions, "positions"), numbers_of(headings, "headings")
        self._core: RunnerCrowd = RunnerCrowd(*parts_of(moves, level), *places, gravity)

    def step(self, dt: float, sticks: ArrayLike = 0.0, jumps: ArrayLike = False) -> Pose[StepEvent]:
        """`sticks` broadcast to (count, 2), and `jumps` to (count,)."""
        return self._core.step(dt, sticks, jumps)

    def place(self, index: int, position: Sequence[float] = ORIGIN, heading: float = 0.0) -> None:
        """Stand one of them at rest in a new place."""
        self._core.runners.place(self._core.checked(index), position, heading)

    def save(self, index: int) -> bytes:
        """As `Character.save`, with which it can be exchanged."""
        return self._core.runners.save(self._core.checked(index))

    def restore(self, index: int, saved: bytes) -> None:
        self._core.runners.restore(self._core.checked(index), saved)

    @property
    def positions(self) -> Floats:
        """(count, 3), on the ground under the hips."""
        return self._core.read("position", 3)

    @property
    def velocities(self) -> Floats:
        """(count, 3), of the centres of mass, m/s."""
        return self._core.read("velocity", 3)

    @property
    def headings(self) -> Floats:
        """(count,), radians."""
        return self._core.read("heading")
