"""The public face of a motion family."""

import functools
import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import Self

import numpy as np

from precompute.io.bundled import asset_path
from precompute.io.family_file import load_family, save_family
from solver.body.errors import InputError
from solver.control.events import Pose
from solver.control.family.blend import Blender
from solver.control.family.channels import track_of
from solver.control.family.family import MotionFamily
from solver.control.pose.playback import poses_at
from solver.control.pose.rig import Rig, rig_of


class Family:
    """Solved motions of one character. Make one with `default`, `load` or `from_clip`."""

    def __init__(self, solved: MotionFamily) -> None:
        self._solved = solved

    @classmethod
    def default(cls) -> Self:
        """The bundled athlete's hops."""
        return cls.load(asset_path("families", "hop.npz"))

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> Self:
        """A file written by `save` or by `hangtime precompute`."""
        return cls(load_family(Path(path)))

    @classmethod
    def from_clip(cls, path: str | os.PathLike[str], frames: slice | None = None) -> Self:
        """Solve a chain family from a captured jump. The result is cached, so only the first call is slow."""
        from precompute.jumps.chain_cache import chain_for_clip

        return cls(chain_for_clip(Path(path), frames))

    def save(self, path: str | os.PathLike[str]) -> None:
        save_family(Path(path), self._solved)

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
        return float(self._player[0](parameters).times[-1])

    def pose(self, parameters: Sequence[float], time: float) -> Pose:
        """The motion at these parameters, `time` seconds in. It holds still beyond its ends."""
        if math.isnan(time):
            raise InputError("The time is not a number; give seconds from the motion's start.")
        blender, rig = self._player
        positions, world, local = poses_at(rig, track_of(blender(parameters)), np.array([time], float))
        return Pose(positions[0], world[0], local[0], ())

    @functools.cached_property
    def _player(self) -> tuple[Blender, Rig]:
        return Blender(self._solved.grid), rig_of(self._solved.body)
