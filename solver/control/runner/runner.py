"""One running character, and what a game needs to know about it, in the user's metres and seconds."""

import copy
from collections.abc import Sequence
from typing import Any, Self

import numpy as np

from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.momentum import GRAVITY
from solver.control.events import Pose
from solver.control.level.terrain import Terrain
from solver.control.runner import readings
from solver.control.runner.events import StepEvent
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.runners import GRAVITIES, Point, Runners, number_within
from solver.control.runner.scheduling.effort import TOP_SPEED
from solver.control.runner.state import MOST_PRINTS
from solver.control.runner.stepping import JUMP, STICK_X, STICK_Z

Stick = tuple[float, float]
CENTRED = (0.0, 0.0)
ORIGIN = (0.0, 0.0, 0.0)
JUMP_HEIGHTS = (0.3, 1.3)
_ARC_POINTS = 40


class Runner:
    """`terrain` None is an endless floor."""

    def __init__(
        self,
        moves: MoveSet,
        terrain: Terrain | None = None,
        position: Sequence[float] = ORIGIN,
        heading: float = 0.0,
        gravity: float = GRAVITY,
    ) -> None:
        self._adopt(Runners(moves, terrain, 1, gravity))
        self.place(position, heading)

    def _adopt(self, runners: Runners) -> None:
        self.runners = runners
        self.body = runners.moves.body
        self._state = runners.troupe.states[0]
        self._input = runners.troupe.inputs[0]

    def __deepcopy__(self, _: dict[int, Any]) -> Self:
        twin = copy.copy(self)
        twin._adopt(copy.deepcopy(self.runners))
        return twin

    def step(self, dt: float, stick: Stick = CENTRED, jump: bool = False) -> Pose[StepEvent]:
        """Advance by `dt` seconds, with this input held throughout."""
        given = self._input
        try:
            given[STICK_X], given[STICK_Z] = stick
            given[JUMP] = bool(jump)
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"Give stick as (x, z) and jump as true or false, not {stick!r:.60} and {jump!r:.60}."
            ) from None
        positions, rotations, local, events = self.runners.run(dt)
        return Pose(positions[0], rotations[0], local[0], events)

    def place(self, position: Sequence[float] = ORIGIN, heading: float = 0.0) -> None:
        self.runners.place(0, position, heading)

    def save(self) -> bytes:
        return self.runners.save(0)

    def restore(self, saved: bytes) -> None:
        self.runners.restore(0, saved)

    def _read(self) -> readings.Reading:
        return self.runners.read(0)

    @property
    def position(self) -> Point:
        return self._read().position

    @property
    def centre_of_mass(self) -> Point:
        return self._read().centre_of_mass

    @property
    def velocity(self) -> Point:
        return self._read().velocity

    @property
    def heading(self) -> float:
        return self._read().heading

    @property
    def grounded(self) -> bool:
        return self._read().is_grounded

    @property
    def jumping(self) -> bool:
        return self._read().is_jumping

    @property
    def ground_force(self) -> Point:
        return self._read().ground_force

    @property
    def time(self) -> float:
        return float(self._state.seconds)

    @property
    def footprints(self) -> Floats:
        rows = np.empty((MOST_PRINTS, 4))
        return rows[: readings.fill_footprints(self.runners.world, self.runners.troupe, 0, rows)]

    @property
    def arc(self) -> Floats:
        points = np.empty((_ARC_POINTS, 3))
        readings.fill_arc(self.runners.world, self.runners.troupe, 0, points)
        return points

    @property
    def gravity(self) -> float:
        return round(GRAVITY * self.runners.world.size * float(self._state.tempo) ** 2, 12)

    @gravity.setter
    def gravity(self, gravity: float) -> None:
        self._state.tempo = self.runners.tempo_at(number_within("gravity", gravity, *GRAVITIES))

    @property
    def _speed_scale(self) -> float:
        return self.runners.world.size * float(self._state.tempo)

    @property
    def fastest(self) -> float:
        """The highest `top_speed` that this body can have under its gravity."""
        return round(TOP_SPEED * self._speed_scale, 12)

    @property
    def top_speed(self) -> float:
        return round(float(self._state.top_speed) * self._speed_scale, 12)

    @top_speed.setter
    def top_speed(self, speed: float) -> None:
        self._state.top_speed = number_within("top_speed", speed, 0.0, self.fastest) / self._speed_scale

    @property
    def jump_height(self) -> float:
        return float(self._state.jump_height)

    @jump_height.setter
    def jump_height(self, share: float) -> None:
        self._state.jump_height = number_within("jump_height", share, *JUMP_HEIGHTS)

    @property
    def landing_help(self) -> float:
        return float(self._state.landing_help)

    @landing_help.setter
    def landing_help(self, share: float) -> None:
        self._state.landing_help = number_within("landing_help", share, 0.0, 1.0)
