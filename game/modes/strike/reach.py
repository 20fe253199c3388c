"""A family of jumps, asked where it can meet a ball and with which jump."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from game.modes.base import Sample
from game.modes.strike.ball import RADIUS
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.trajectory import Trajectory
from solver.control.aim.inverse import Reacher
from solver.control.family.channels import track_of
from solver.control.family.family import MotionFamily
from solver.control.family.table import Mix
from solver.control.family.track import Track
from solver.control.pose.playback import poses_at
from solver.control.pose.rig import Posture, rig_of

_MARGIN = 0.01  # metres kept clear of the edge of what the family reaches


class Touch(NamedTuple):
    """Where the ball is struck: `offset` from `joint`, facing `normal`, both as they lie in the T-pose."""

    joint: str
    offset: tuple[float, float, float]
    normal: tuple[float, float, float]


class Jump(NamedTuple):
    """One blend of the family. `contact_time` is in seconds from its start."""

    trajectory: Trajectory
    track: Track
    mix: Mix
    contact_time: float


class Reach:
    """The family's axes are the landing's X and Z and the flight's height. The ball is met in mid-flight."""

    def __init__(self, family: MotionFamily, touch: Touch) -> None:
        self.body, self._grid, self._rig = family.body, family.grid, rig_of(family.body)
        self._joint = self.body.skeleton.index(touch.joint)
        self._offset = self.body.in_joint_frame(self._joint, touch.offset + RADIUS * rot.unit(touch.normal))
        self._reacher = Reacher(self.body, self._grid, self._joint, tuple(self._offset))
        self._node = float(self._grid.samples.flights[0].mean())
        self.landings: Floats = self._grid.samples.anchors[..., 1, :].reshape(-1, 3) * [1, 0, 1]
        self.heights = self._shape[-1]

    def jump_to(self, ball: Floats) -> Jump:
        """The jump that meets a ball centred there."""
        return self._jump(self._reacher.solve(ball, node=self._node).parameters)

    def pose(self, jump: Jump, time: float) -> Posture:
        return Posture(*(field[0] for field in poses_at(self._rig, jump.track, np.array([time]))))

    def ball_centre(self, positions: Floats, rotations: Floats) -> Floats:
        """Of a ball that this pose is just touching."""
        return np.asarray(positions[self._joint] + rot.rotate(rotations[self._joint], self._offset))

    def samples(self, jump: Jump, time: float) -> list[Sample]:
        """The solved motions that `jump` blends, each at the same stage of its own jump."""
        shown = []
        for index, weight in zip(jump.mix.samples, jump.mix.weights, strict=True):
            sample = self._samples[index]
            pose = self.pose(sample, float(np.interp(time, jump.track.times, sample.track.times)))
            shown.append(Sample(float(weight), pose.positions, pose.world))
        return sorted(shown, key=lambda sample: -sample.weight)

    @cached_property
    def box(self) -> Floats:
        """(2, 3): the low and high corners of a box in which every ball can be met."""
        poses = [self.pose(sample, sample.contact_time) for sample in self._samples]
        centres = np.reshape([self.ball_centre(*pose[:2]) for pose in poses], (*self._shape, 3))
        faces = [np.moveaxis(centres[..., along], axis, 0) for along, axis in enumerate((0, 2, 1))]
        return np.array([(face[0].max() + _MARGIN, face[-1].min() - _MARGIN) for face in faces]).T

    @property
    def _shape(self) -> tuple[int, ...]:
        return tuple(len(axis.values) for axis in self._grid.axes)

    @cached_property
    def _samples(self) -> list[Jump]:
        return [
            self._jump(tuple(axis.values[k] for axis, k in zip(self._grid.axes, index, strict=True)))
            for index in np.ndindex(self._shape)
        ]

    def _jump(self, parameters: tuple[float, ...]) -> Jump:
        trajectory = self._reacher.blender(parameters)
        time = np.interp(self._node, np.arange(len(trajectory.times)), trajectory.times)
        return Jump(trajectory, track_of(trajectory), self._reacher.blender.mix(parameters), float(time))
