"""Any number of running characters of one move set on one terrain, stepped in one call."""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from numbers import Real
from typing import Any, Self, cast

import numpy as np

from solver.body.errors import InputError
from solver.body.momentum import GRAVITY
from solver.control.calling import specialised
from solver.control.events import Pose
from solver.control.level.terrain import Terrain, endless_floor
from solver.control.runner.events import StepEvent, events_of
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.readings import Reading, read
from solver.control.runner.scheduling.effort import TOP_SPEED
from solver.control.runner.snapshot import restore_state, save_state, signature_of
from solver.control.runner.stepping import advance, place
from solver.control.runner.troupe import LONGEST_STEP, empty_troupe, world_of

Point = tuple[float, float, float]
GRAVITIES = (1.0, 100.0)  # m/s²
_FARTHEST = 1e6  # metres, or radians
_LONGEST_DT = 600.0  # seconds
_REFUSALS = {
    1: "There is no floor under {}; start the character over the level.",
    2: "There is no room to stand at {}; start the character clear of walls, ceilings and edges.",
}


def number_within(name: str, value: object, least: float, most: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not least <= cast(float, value) <= most:
        raise InputError(f"{name} cannot be {value!r:.60}; give a number from {least:g} to {most:g}.")
    return float(value)


class Runners:
    """Each must be placed before it steps."""

    def __init__(self, moves: MoveSet, terrain: Terrain | None, count: int, gravity: float = GRAVITY) -> None:
        self.moves = moves
        self.world = world_of(moves, endless_floor() if terrain is None else terrain)
        self.troupe = empty_troupe(self.world, count)
        self._points = count, len(moves.body.skeleton), 3
        self._turns = count, len(moves.body.skeleton), 4
        self._advance = specialised(advance, self.world, self.troupe, 0.0, *np.empty((3, 1, 1, 1)))
        self._longest_part = LONGEST_STEP / self.tempo_at(GRAVITIES[1])
        tempo = self.tempo_at(number_within("gravity", gravity, *GRAVITIES))
        for index in range(count):
            state = self.troupe.states[index]
            state.tempo = tempo
            state.top_speed = TOP_SPEED
            state.jump_height = 1.0
            state.landing_help = 1.0

    def tempo_at(self, gravity: float) -> float:
        """Bodies of one shape move alike when time runs as √(gravity / size)."""
        return math.sqrt(gravity / GRAVITY / self.world.size)

    def place(self, index: int, position: Sequence[float], heading: float) -> None:
        """Stand one character on the floor at or below (x, y, z), at rest."""
        try:
            x, y, z = (number_within("A coordinate", value, -_FARTHEST, _FARTHEST) for value in position)
        except InputError:
            raise
        except (TypeError, ValueError):
            raise InputError(f"Cannot stand at {position!r:.60}; give a position as (x, y, z).") from None
        heading = number_within("heading", heading, -_FARTHEST, _FARTHEST)
        if refusal := place(self.world, self.troupe, index, x, y, z, heading):
            raise InputError(_REFUSALS[refusal].format(f"({x:g}, {y:g}, {z:g})"))

    def run(self, dt: float) -> Pose[StepEvent]:
        """Step with the inputs as they stand."""
        try:
            left = float(dt) if 0.0 <= dt <= _LONGEST_DT else -1.0
        except (TypeError, ValueError, OverflowError):
            left = -1.0
        if left < 0.0:
            raise InputError(f"Cannot step by {dt!r:.60} seconds; give a time from 0 to {_LONGEST_DT:g}.")
        positions = np.empty(self._points)
        rotations = np.empty(self._turns)
        local = np.empty(self._turns)
        events: tuple[StepEvent, ...] = ()
        while True:
            part = left if left < self._longest_part else self._longest_part
            reported = self._advance(self.world, self.troupe, part, positions, rotations, local)
            if reported:
                if reported < 0:
                    raise InputError("A stick is not finite; give plain numbers.")
                events += events_of(self.troupe.events, reported)
            if (left := left - part) <= 0.0:
                return Pose(positions, rotations, local, events)

    @cached_property
    def _read(self) -> Callable[..., Reading]:
        return specialised(read, self.world, self.troupe, 0)

    def read(self, index: int) -> Reading:
        return self._read(self.world, self.troupe, index)

    @cached_property
    def _signature(self) -> bytes:
        return signature_of(self.world, self.troupe)

    def save(self, index: int) -> bytes:
        return save_state(self.troupe, index, self._signature)

    def restore(self, index: int, saved: bytes) -> None:
        restore_state(self.troupe, index, self._signature, saved)

    def __deepcopy__(self, _: dict[int, Any]) -> Self:
        """The moves and the terrain never change, so the copy shares them."""
        count = len(self.troupe.states)
        twin = type(self)(self.moves, self.world.terrain, count)
        for index in range(count):
            twin.restore(index, self.save(index))
        return twin
