"""What a solve may change in a draft's poses, and what those changes do to the feet and the masses."""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics, local_rotations
from solver.body.momentum import centre_of_mass, point_masses
from solver.body.t_pose import FORWARD, KNEE_AXIS, LEFT, UP
from solver.strides.feet import feet_of


class Freedom(NamedTuple):
    """A turn about `axis`, a T-pose direction, shared by `joints`. `give`: radians that cost one unit."""

    joints: tuple[int, ...]
    axis: Floats
    give: float
    leg: int | None = None


class Shape(NamedTuple):
    """Poses, from their centres of mass. feet: (..., 2, 3). arms: (..., points, 3), as `point_masses`."""

    feet: Floats
    arms: Floats


def freedoms_of(body: Body) -> list[Freedom]:
    humanoid = body.humanoid
    freedoms = [Freedom((humanoid.hips,), axis, 0.035) for axis in (LEFT, UP, FORWARD)]
    if humanoid.spine:
        freedoms += [Freedom(humanoid.spine, axis, 0.035) for axis in (LEFT, UP, FORWARD)]
    for side, (leg, arm) in enumerate(zip(humanoid.legs, humanoid.arms, strict=True)):
        freedoms += [
            Freedom((leg.hip,), LEFT, 0.07, side),
            Freedom((leg.hip,), FORWARD, 0.04, side),
            Freedom((leg.knee,), KNEE_AXIS, 0.06, side),
            Freedom((arm.shoulder,), LEFT, 0.07),
        ]
    return freedoms


class Poser:
    """Turns the `rotations` (nodes, joints, 4) of a draft. The feet keep their rotations in the world."""

    def __init__(self, body: Body, rotations: Floats) -> None:
        self.body = body
        self.rotations = rotations
        self.freedoms = freedoms_of(body)
        self._ankles = [leg.ankle for leg in body.humanoid.legs]
        positions, world = forward_kinematics(body.skeleton, np.zeros(3), rotations)
        self._feet = world[:, self._ankles]
        self.weights = point_masses(body.mass, positions, world)[0]

    def turned(self, angles: Floats) -> Floats:
        """Local rotations (..., nodes, joints, 4), from `angles` (..., nodes, freedoms) in radians."""
        body = self.body
        rotations = np.broadcast_to(self.rotations, (*angles.shape[:-1], *self.rotations.shape[1:])).copy()
        for column, freedom in enumerate(self.freedoms):
            share = angles[..., column, None] / len(freedom.joints)
            for joint in freedom.joints:
                axis = body.in_joint_frame(body.skeleton.parents[joint], freedom.axis)
                rotations[..., joint, :] = rot.multiply(rot.exp(share * axis), rotations[..., joint, :])
        world = forward_kinematics(body.skeleton, np.zeros(3), rotations)[1]
        world[..., self._ankles, :] = self._feet
        rotations[..., self._ankles, :] = local_rotations(body.skeleton, world)[..., self._ankles, :]
        return rotations

    def shape(self, angles: Floats) -> Shape:
        positions, world = forward_kinematics(self.body.skeleton, np.zeros(3), self.turned(angles))
        centre = centre_of_mass(self.body.mass, positions, world)
        feet = feet_of(self.body, positions, world).points - centre[..., None, :]
        return Shape(feet, point_masses(self.body.mass, positions, world)[1])
