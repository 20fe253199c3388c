"""The T-pose of any rig: the pose in which anatomical axes are the world's.

In it the character faces +Z with its left along +X, legs straight, feet flat and arms out. Knees
flex about +X, and the elbows flex forwards: the left about −Y, the right about +Y.
"""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.humanoid import Humanoid, Leg
from solver.body.kinematics import forward_kinematics, local_rotations
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton

LEFT, UP, FORWARD = np.eye(3)
KNEE_AXIS = LEFT
ELBOW_AXES = (-UP, UP)
_USUAL_FOOT_PITCH = np.radians(25)  # of the line from ankle to ball, on a flat foot


def find_t_pose(motion: Motion, humanoid: Humanoid) -> Floats:
    """Local rotations (joints, 4). `motion` is rigid; it shows which way the knees and elbows bend."""
    skeleton = motion.skeleton
    motion = motion[:: max(1, len(motion) // 400)]
    captured = motion.world()
    pose = _upright_pose(motion, humanoid, captured[0])
    start = forward_kinematics(skeleton, np.zeros(3), pose)
    for leg in humanoid.legs:
        pose = _straighten(skeleton, pose, captured, leg[:3], -UP, KNEE_AXIS)
        pose = _flatten_foot(skeleton, pose, start, captured, leg)
    for arm, outward, axis in zip(humanoid.arms, (LEFT, -LEFT), ELBOW_AXES, strict=True):
        pose = _straighten(skeleton, pose, captured, arm, outward, axis)
    return pose


def _trunk_and_legs(positions: Floats, humanoid: Humanoid) -> tuple[Floats, Floats]:
    """Directions (..., 3) from the hips to the shoulders, and from the ankles to the hips."""
    hips = positions[..., [leg.hip for leg in humanoid.legs], :].mean(-2)
    ankles = positions[..., [leg.ankle for leg in humanoid.legs], :].mean(-2)
    shoulders = positions[..., [arm.shoulder for arm in humanoid.arms], :].mean(-2)
    return rot.unit(shoulders - hips), rot.unit(hips - ankles)


def _upright_pose(motion: Motion, humanoid: Humanoid, captured: Floats) -> Floats:
    """The rest pose if it stands, else the motion's straightest frame; turned to face +Z."""
    skeleton, (left, right) = motion.skeleton, humanoid.legs
    pose = rot.identity(len(skeleton))
    rest = forward_kinematics(skeleton, np.zeros(3), pose)[0]
    trunk, legs = _trunk_and_legs(rest, humanoid)
    across = rot.unit(rest[left.hip] - rest[right.hip])
    shoulders = rot.unit(rest[humanoid.arms[0].shoulder] - rest[humanoid.arms[1].shoulder])
    if trunk @ legs < 0.9 or across @ shoulders < 0.9:
        pose = motion.rotations[np.multiply(*_trunk_and_legs(captured, humanoid)).sum(-1).argmax()].copy()
        rest = forward_kinematics(skeleton, np.zeros(3), pose)[0]
        trunk, across = _trunk_and_legs(rest, humanoid)[0], rest[left.hip] - rest[right.hip]
    elif np.abs(trunk).max() > 0.96:
        trunk = np.round(trunk)  # the rigger's own vertical, which allows for the curve of the spine
    pose[humanoid.hips] = rot.multiply(rot.align(trunk, across, UP, LEFT), pose[humanoid.hips])
    return pose


def _with_world_rotation(skeleton: Skeleton, pose: Floats, joint: int, rotation: Floats) -> Floats:
    world = forward_kinematics(skeleton, np.zeros(3), pose)[1]
    world[joint] = rotation
    changed = pose.copy()
    changed[joint] = local_rotations(skeleton, world)[joint]
    return changed


def _straighten(
    skeleton: Skeleton,
    pose: Floats,
    captured: tuple[Floats, Floats],
    limb: tuple[int, ...],
    direction: Floats,
    hinge: Floats,
) -> Floats:
    """Point a limb's two bones along `direction`, with the axis that it bends about along `hinge`."""
    bones = rot.unit(np.diff(captured[0][:, list(limb)], axis=1))
    bend = np.cross(bones[:, 0], bones[:, 1])
    bend *= np.linalg.norm(bend, axis=1, keepdims=True)  # a nearly straight limb says little
    for joint, end in (limb[:2], limb[1:]):
        positions, world = forward_kinematics(skeleton, np.zeros(3), pose)
        bone = positions[end] - positions[joint]
        seen = rot.rotate(world[joint], rot.rotate(rot.inverse(captured[1][:, joint]), bend).mean(0))
        unbent = rot.rotate(rot.swing(direction, bone), hinge)
        turn = rot.align(bone, seen + 1e-3 * unbent, direction, hinge)
        pose = _with_world_rotation(skeleton, pose, joint, rot.multiply(turn, world[joint]))
    return pose


def _planted_pitch(captured: Floats, leg: Leg) -> float:
    """For a rest pose whose foot may not be flat: the foot's pitch while the heel is down."""
    heights = captured[:, leg.ankle, 1]
    feet = rot.unit(captured[:, leg.ball] - captured[:, leg.ankle])[heights <= np.percentile(heights, 30)]
    pitch = float(np.median(np.arcsin(-feet[:, 1].clip(-1, 1))))
    return pitch if np.radians(-5) < pitch < np.radians(62) else float(_USUAL_FOOT_PITCH)


def _flatten_foot(
    skeleton: Skeleton,
    pose: Floats,
    upright: tuple[Floats, Floats],
    captured: tuple[Floats, Floats],
    leg: Leg,
) -> Floats:
    positions, world = upright
    foot = rot.unit(positions[leg.ball] - positions[leg.ankle])
    pitch = float(np.arcsin(foot @ rot.unit(positions[leg.ankle] - positions[leg.knee])))
    if not np.radians(8) < pitch < np.radians(45):
        pitch = _planted_pitch(captured[0], leg)
    # The foot's sideways axis is where the knee's hinge lies on average.
    shank = forward_kinematics(skeleton, np.zeros(3), pose)[1][leg.knee]
    hinge = rot.rotate(captured[1][:, leg.knee], rot.rotate(rot.inverse(shank), KNEE_AXIS))
    side = rot.rotate(rot.inverse(captured[1][:, leg.ankle]), hinge).mean(0)
    along = rot.rotate(rot.inverse(world[leg.ankle]), foot)
    flat = rot.align(along, side, np.cos(pitch) * FORWARD - np.sin(pitch) * UP, LEFT)
    return _with_world_rotation(skeleton, pose, leg.ankle, flat)
