"""A crowd of running characters, whose inputs and readings are arrays."""

import copy
from numbers import Integral
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.control.events import Pose
from solver.control.level.terrain import Terrain
from solver.control.runner.events import StepEvent
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.runners import Runners
from solver.control.runner.stepping import JUMP, STICK_X


class RunnerCrowd:
    """`positions` are (count, 3), and `headings` broadcast to (count,)."""

    def __init__(
        self, moves: MoveSet, terrain: Terrain | None, positions: Floats, headings: Floats, gravity: float
    ) -> None:
        if positions.ndim != 2 or positions.shape[1] != 3:
            raise InputError(f"Positions of shape {positions.shape} are not points; give (count, 3).")
        self.count = len(positions)
        if headings.shape not in ((), (1,), (self.count,)):
            raise InputError(f"There are {self.count} positions; give one heading, or one for each.")
        self.runners = Runners(moves, terrain, self.count, gravity)
        for index, heading in enumerate(np.broadcast_to(headings, self.count).tolist()):
            self.runners.place(index, positions[index].tolist(), heading)

    def __deepcopy__(self, _: dict[int, Any]) -> Self:
        twin = copy.copy(self)
        twin.runners = copy.deepcopy(self.runners)
        return twin

    def checked(self, index: object) -> int:
        """Kernels trust their indices."""
        if isinstance(index, bool) or not isinstance(index, Integral) or not 0 <= int(index) < self.count:
            raise InputError(f"There is no character {index!r:.60}; give an index below {self.count}.")
        return int(index)

    def step(self, dt: float, sticks: ArrayLike, jumps: ArrayLike) -> Pose[StepEvent]:
        inputs = self.runners.troupe.inputs
        try:
            inputs[:, STICK_X:JUMP] = sticks
            inputs[:, JUMP] = jumps
        except (TypeError, ValueError, OverflowError):
            raise InputError(
                f"Give sticks as ({self.count}, 2) numbers, and jumps as ({self.count},)."
            ) from None
        return self.runners.run(dt)

    def read(self, field: str, *shape: int) -> Floats:
        """One field of every character's `Reading`, as (count, *shape)."""
        values = [getattr(self.runners.read(index), field) for index in range(self.count)]
        return np.array(values, float).reshape(self.count, *shape)
