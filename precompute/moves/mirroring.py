"""The mirror image of poses on any skeleton."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics, local_rotations


def mirrored_poses(body: Body, rotations: Floats) -> Floats:
    """Local poses (..., joints, 4) that face +Z, with left and right exchanged."""
    t_world = body.t_pose_world[1]
    turns = rot.multiply(forward_kinematics(body.skeleton, np.zeros(3), rotations)[1], rot.inverse(t_world))
    world = rot.multiply(turns[..., _opposites(body), :] * [1, -1, -1, 1], t_world)
    return local_rotations(body.skeleton, world)


def _opposites(body: Body) -> Ints:
    """Each joint's twin: the child of its parent's twin whose branch lies where its own would in a mirror."""
    skeleton, at = body.skeleton, body.t_pose_world[0]
    centres = skeleton.below.T @ at / skeleton.below.sum(0)[:, None]
    twins = np.arange(len(skeleton))
    for joint in range(1, len(skeleton)):
        parent = skeleton.parents[joint]
        choices = skeleton.children(twins[parent])
        if not choices:  # such as a holster on one thigh, which then turns with that thigh
            twins[joint] = twins[parent]
            continue
        wanted = (centres[joint] - at[parent]) * [-1, 1, 1]
        twins[joint] = choices[np.linalg.norm(centres[choices] - at[twins[parent]] - wanted, axis=1).argmin()]
    return twins
