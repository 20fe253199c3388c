"""The public face of a motion family."""

import functools
import os
from collections.abc import Sequence
from typing import Self

import numpy as np

from hangtime.arguments import frames_of, instance, number_of, numbers_of, path_of
from precompute.io.bundled import asset_path
from precompute.io.family_file import load_family, save_family
from solver.control.events import Pose
from solver.control.family.blend import Blender
from solver.control.family.channels import track_of
from solver.control.family.family import MotionFamily
from solver.control.pose.playback import poses_at
from solver.control.pose.rig import Rig, rig_of

_HOW_TO_MAKE = "start with Family.default(), Family.load(path) or Family.from_clip(path)"


class Family:
    """Solved motions of one character. Make one with `default`, `load` or `from_clip`."""

    def __init__(self, solved: MotionFamily) -> None:
        self._solved = instance(solved, MotionFamily, _HOW_TO_MAKE)

    @classmethod
    def default(cls) -> Self:
        """The bundled athlete's hops."""
        return cls.load(asset_path("families", "hop.npz"))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """A file written by `save` or by `hangtime precompute`."""
        return cls(load_family(path_of(path)))

    @classmethod
    def from_clip(cls, path: str | os.PathLike[str], frames: slice | None = None) -> Self:
        """Solve a chain family from a captured jump. The result is cached, so only the first call is slow."""
        from precompute.jumps.chain_cache import chain_for_clip

        return cls(chain_for_clip(path_of(path), frames_of(frames)))

    def save(self, path: str | os.PathLike[str]) -> None:
        save_family(path_of(path), self._solved)

    @property
    def joint_names(self) -> tuple[str, ...]:
        return self._solved.body.skeleton.names

    @property
    def parents(self) -> tuple[int, ...]:
        """Each joint's parent, which comes before it; −1 for the root."""
        return tuple(self._solved.body.skeleton.parents.tolist())

    @property
    def parameters(self) -> dict[str, tuple[float, float]]:
        """The lowest and highest value of each parameter, in order; metres or degrees."""
        return {name: (float(values[0]), float(values[-1])) for name, _, values in self._solved.grid.axes}

    def duration(self, parameters: Sequence[float]) -> float:
        """Of the motion at these parameters, in seconds."""
        return float(self._player[0](numbers_of(parameters, "parameters")).times[-1])

    def pose(self, parameters: Sequence[float], time: float) -> Pose:
        """The motion at these parameters, `time` seconds in. It holds still beyond its ends."""
        times = np.array([number_of(time, "time")])
        blender, rig = self._player
        positions, world, local = poses_at(
            rig, track_of(blender(numbers_of(parameters, "parameters"))), times
        )
        return Pose(positions[0], world[0], local[0], ())

    @functools.cached_property
    def _player(self) -> tuple[Blender, Rig]:
        return Blender(self._solved.grid), rig_of(self._solved.body)


def solved_of(family: object) -> MotionFamily:
    return instance(family, Family, _HOW_TO_MAKE)._solved
