"""The public face of a level."""

import os
from typing import Self

from numpy.typing import ArrayLike

from hangtime.arguments import path_of
from precompute.levels.level import IndexedLevel, level_from_arrays, load_level


class Level:
    """What a character crosses: `vertices` (n, 3) in metres with Y up, and `triangles` (m, 3).

    They may overlap, leave holes and face either way. Any number of characters can share one level.
    """

    def __init__(self, vertices: ArrayLike, triangles: ArrayLike) -> None:
        self._hold(level_from_arrays(vertices, triangles))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """A GLB, glTF, FBX or OBJ file."""
        level = cls.__new__(cls)
        level._hold(load_level(path_of(path)))
        return level

    @property
    def start(self) -> tuple[float, float, float]:
        """The floor under the object named `start`, or else a place with room to run."""
        return self._indexed.start

    @property
    def start_heading(self) -> float:
        """Radians about +Y, from +Z."""
        return self._indexed.start_heading

    def _hold(self, level: IndexedLevel) -> None:
        self._indexed = level
        self._terrain = level.terrain
