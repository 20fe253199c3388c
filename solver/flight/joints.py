"""The joints that the optimiser may move, their axes and their limits."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.body.body import Body

# Degrees, on the components of the joint's rotation vector from its neutral pose, for the left side:
# about X (the body's left), Y (up) and Z (forwards). An axis that is left out does not move.
LIMITS = {
    "spine": {0: (-35, 75), 1: (-45, 45), 2: (-35, 35)},  # shared between the spine's joints
    "head": {0: (-50, 50)},
    "shoulder": {0: (-115, 135), 1: (-100, 100), 2: (-100, 100)},
    "elbow": {1: (-150, 2)},
    "hip": {0: (-140, 30), 1: (-45, 45), 2: (-20, 50)},
    "knee": {0: (-2, 155)},
}
# How costly it is to leave the keys' path. Judges forgive an arm, but not parted legs or a bent knee.
_STIFFNESS = {
    "spine": (2, 2, 2),
    "head": (2,) * 3,
    "shoulder": (1,) * 3,
    "elbow": (1.5,) * 3,
    "hip": (2, 4, 8),
    "knee": (4,) * 3,
}


class Freedoms(NamedTuple):
    """One row per degree of freedom; the first three are the pelvis's, and have no limits.

    joints: (freedoms,). axes: (freedoms, 3), in the joint's parent. limits: (freedoms, 2), radians.
    stiffness: (freedoms,), relative.
    """

    joints: Ints
    axes: Floats
    limits: Floats
    stiffness: Floats


def find_freedoms(body: Body) -> Freedoms:
    rows: list[tuple[int, Floats, Floats, float]] = [
        (body.humanoid.hips, axis, np.array([-np.inf, np.inf]), 0.0) for axis in np.eye(3)
    ]
    for kind, joint, side, share in _movable(body):
        for index, limits in LIMITS[kind].items():
            mirrored = np.eye(3)[index] * (1 if index == 0 else side)
            axis = body.in_joint_frame(int(body.skeleton.parents[joint]), mirrored)
            rows.append((joint, axis, np.radians(limits) * share, _STIFFNESS[kind][index]))
    return Freedoms(*(np.array(column) for column in zip(*rows, strict=True)))


def _movable(body: Body) -> Iterator[tuple[str, int, int, float]]:
    """Kind, joint, side (−1 on the right) and the joint's share of its kind's limits."""
    humanoid = body.humanoid
    for joint in humanoid.spine:
        yield "spine", joint, 1, 1 / len(humanoid.spine)
    yield "head", humanoid.head, 1, 1.0
    for side, arm, leg in zip((1, -1), humanoid.arms, humanoid.legs, strict=True):
        for kind, joint in (
            ("shoulder", arm.shoulder),
            ("elbow", arm.elbow),
            ("hip", leg.hip),
            ("knee", leg.knee),
        ):
            yield kind, joint, side, 1.0


def neutral_pose(body: Body) -> Floats:
    """(joints, 4): the T-pose, but with the arms in mid-range: half forwards, thumbs up."""
    pose = body.t_pose.copy()
    for side, arm in zip((1, -1), body.humanoid.arms, strict=True):
        turn = rot.multiply(rot.yaw(-side * np.pi / 4), rot.exp([-np.pi / 2, 0.0, 0.0]))
        axis = body.in_joint_frame(int(body.skeleton.parents[arm.shoulder]), rot.log(turn))
        pose[arm.shoulder] = rot.multiply(rot.exp(axis), pose[arm.shoulder])
    return pose


def bends(body: Body, rotations: Floats) -> Floats:
    """Rotation vectors (poses, joints, 3) from the neutral pose, in each parent's frame."""
    return unwrapped(rot.log(rot.multiply(rotations, rot.inverse(neutral_pose(body)))))


def past_limits(body: Body, rotations: Floats) -> Ints:
    """Rows of (pose, joint) for each limit that these poses (poses, joints, 4) break."""
    joints, axes, limits, _ = find_freedoms(body)
    angles = (bends(body, rotations)[:, joints] * axes).sum(-1)
    poses, freedoms = np.nonzero((angles < limits[:, 0] - 1e-9) | (angles > limits[:, 1] + 1e-9))
    return np.column_stack([poses, joints[freedoms]])


def unwrapped(vectors: Floats) -> Floats:
    """Successive rotation vectors (poses, ..., 3), continued past half a turn where they would flip."""
    result = vectors.copy()
    for k in range(1, len(result)):
        flipped = np.linalg.norm(result[k] - result[k - 1], axis=-1, keepdims=True) > 1.5 * np.pi
        result[k] -= flipped * 2 * np.pi * rot.unit(result[k])
    return result
