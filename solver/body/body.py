"""A body: a skeleton with its anatomy and its mass."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.humanoid import Humanoid
from solver.body.kinematics import forward_kinematics
from solver.body.mass import MassModel, fit_masses, segments
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton
from solver.body.t_pose import find_t_pose


@dataclass(frozen=True, eq=False)
class Body:
    """t_pose: (joints, 4), local rotations of the pose that `solver.body.t_pose` describes."""

    skeleton: Skeleton
    humanoid: Humanoid
    t_pose: Floats
    mass: MassModel

    @classmethod
    def fit(cls, motion: Motion, humanoid: Humanoid) -> Self:
        """The body of a rigid motion (see `Motion.rigid`), with de Leva's masses."""
        t_pose = find_t_pose(motion, humanoid)
        at, world = forward_kinematics(motion.skeleton, np.zeros(3), t_pose)
        return cls(motion.skeleton, humanoid, t_pose, fit_masses(segments(humanoid, at), at, world))

    def with_masses(self, kilograms: Mapping[str, float]) -> Self:
        """The same body with other masses for the named segments of `DE_LEVA`."""
        at, world = self.t_pose_world
        return replace(self, mass=fit_masses(segments(self.humanoid, at), at, world, kilograms))

    @cached_property
    def t_pose_world(self) -> tuple[Floats, Floats]:
        """Positions (joints, 3), with the root at the origin, and rotations (joints, 4)."""
        return forward_kinematics(self.skeleton, np.zeros(3), self.t_pose)

    @cached_property
    def leg_length(self) -> float:
        """From hip to ankle, metres."""
        at = self.t_pose_world[0]
        return float(np.mean([np.linalg.norm(at[leg.hip] - at[leg.ankle]) for leg in self.humanoid.legs]))

    @property
    def sole_depth(self) -> float:
        """How far the floor lies below the ball joint of a planted foot, metres."""
        return 0.03 * self.leg_length

    def in_joint_frame(self, joint: int, direction: Floats) -> Floats:
        """An anatomical direction (..., 3), given as it lies in the T-pose, in the frame of `joint`.

        Joint −1 is the world.
        """
        return direction if joint < 0 else rot.rotate(rot.inverse(self.t_pose_world[1][joint]), direction)
