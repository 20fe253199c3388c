"""A rigid skeleton with Mixamo's names, resting in a T-pose, posed on joint centres. Any unit, Y up."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from precompute.character.markers.centres import Side, joint_centres
from precompute.character.markers.landmarks import Landmarks
from precompute.character.markers.points import cluster_poses, hinge_axis, typical_length
from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats
from solver.body.kinematics import local_rotations
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton
from solver.body.t_pose import ELBOW_AXES, FORWARD, KNEE_AXIS, LEFT, UP


class _Bone(NamedTuple):
    """world: (frames, 4); None for an End Site."""

    name: str
    parent: str
    offset: Floats
    world: Floats | None = None


def fit_body(marks: Landmarks, fps: float) -> Motion:
    sides, pelvis = joint_centres(marks)
    hips, shoulders = (sides[0].hip + sides[1].hip) / 2, (sides[0].shoulder + sides[1].shoulder) / 2
    across = sides[0].hip - sides[1].hip
    upright = rot.align(LEFT, UP, across, shoulders - hips)
    pelvis = upright if pelvis is None else _neutral(pelvis, upright, _straightest(sides, shoulders))
    bones = [_Bone("Hips", "", np.zeros(3), pelvis), *_trunk(marks, sides, hips, pelvis)]
    chest = bones[3]
    for k, (name, side) in enumerate(zip(("Left", "Right"), sides, strict=True)):
        outwards = (LEFT, -LEFT)[k]
        bones += _arm(name, side, chest, shoulders, (outwards, ELBOW_AXES[k]))
        bones += _leg(name, side, pelvis, outwards * typical_length(across) / 2)
    return _on_its_feet(_assembled(bones, hips, fps), sides)


def _straightest(sides: list[Side], shoulders: Floats) -> Bools:
    """The fifth of the frames in which the body is most stretched out."""
    lengths = sum(np.linalg.norm(shoulders - side.ankle, axis=1) for side in sides)
    return np.asarray(lengths >= np.percentile(lengths, 80))


def _neutral(part: Floats, carrier: Floats, frames: Bools) -> Floats:
    """`part`'s rotations without its markers' constant tilt: in `frames` it lines up with `carrier`."""
    relative = rot.multiply(rot.inverse(part), carrier)[frames]
    return rot.multiply(part, np.linalg.eigh(relative.T @ relative)[1][:, -1])


def _trunk(marks: Landmarks, sides: list[Side], hips: Floats, pelvis: Floats) -> list[_Bone]:
    shoulders = (sides[0].shoulder + sides[1].shoulder) / 2
    height = typical_length(shoulders - hips)
    back = shoulders - hips - rot.rotate(pelvis, 0.2 * height * UP)
    low = rot.align(UP, LEFT, back, rot.rotate(pelvis, LEFT))
    head = chest = rot.align(UP, LEFT, back, sides[0].shoulder - sides[1].shoulder)
    neck = chest
    if (skull := marks.cluster("head")).shape[1] >= 3:
        centres, turns = cluster_poses(skull, skull[0])
        head = _neutral(turns, chest, _straightest(sides, shoulders))
        reach = centres - rot.rotate(head, 0.2 * height * UP) - shoulders
        neck = rot.align(UP, LEFT, reach, rot.rotate(rot.slerp(chest, head, 0.5), LEFT))
    third = typical_length(back) / 3 * UP
    return [
        _Bone("Spine", "Hips", 0.2 * height * UP, rot.slerp(low, chest, 1 / 3)),
        _Bone("Spine1", "Spine", third, rot.slerp(low, chest, 2 / 3)),
        _Bone("Spine2", "Spine1", third, chest),
        _Bone("Neck", "Spine2", third + 0.12 * height * UP, neck),
        _Bone("Head", "Neck", 0.18 * height * UP, head),
        _Bone("Head_End", "Head", 0.36 * height * UP),
    ]


def _arm(name: str, side: Side, chest: _Bone, middle: Floats, axes: tuple[Floats, Floats]) -> list[_Bone]:
    (outwards, bends_about), torso = axes, chest.world
    assert torso is not None
    collar, upper, lower = side.shoulder - middle, side.elbow - side.shoulder, side.wrist - side.elbow
    lifted = rot.multiply(rot.swing(rot.rotate(torso, outwards), collar), torso)
    hanging = rot.multiply(torso, rot.swing(outwards, -UP))
    guess = rot.rotate(rot.swing(rot.rotate(torso, -UP + outwards), upper), rot.rotate(hanging, bends_about))
    hinge = hinge_axis(upper, lower, guess, 25)
    arm, forearm = (rot.align(outwards, bends_about, bone, hinge) for bone in (upper, lower))
    return [
        _Bone(f"{name}Shoulder", chest.name, chest.offset + 0.2 * typical_length(collar) * outwards, lifted),
        _Bone(f"{name}Arm", f"{name}Shoulder", 0.8 * typical_length(collar) * outwards, arm),
        _Bone(f"{name}ForeArm", f"{name}Arm", typical_length(upper) * outwards, forearm),
        _Bone(f"{name}Hand", f"{name}ForeArm", typical_length(lower) * outwards, forearm),
        _Bone(f"{name}Hand_End", f"{name}Hand", 0.6 * typical_length(lower) * outwards),
    ]


def _leg(name: str, side: Side, pelvis: Floats, socket: Floats) -> list[_Bone]:
    upper, lower, sole = side.knee - side.hip, side.ankle - side.knee, side.toe - side.heel
    guess = rot.unit(np.cross(rot.unit(sole), rot.unit(lower)) + 0.3 * rot.rotate(pelvis, LEFT))
    hinge = hinge_axis(upper, lower, guess, 6)
    thigh, shank = (rot.align(-UP, KNEE_AXIS, bone, hinge) for bone in (upper, lower))
    heights = side.heel[:, 1] + side.toe[:, 1]
    rise = float(np.median(rot.unit(sole)[heights <= np.percentile(heights, 20), 1]))  # when it lies flat
    rise = min(max(rise, -0.6), 0.2)
    foot = rot.align(rise * UP + np.sqrt(1 - rise**2) * FORWARD, LEFT, sole, hinge)
    length = typical_length(upper) + typical_length(lower)
    ball = np.median(rot.rotate(rot.inverse(foot), side.toe - side.ankle), axis=0)
    ball[1:] = min(ball[1], -0.04 * length), min(ball[2], 0.17 * length)  # some sets mark the tip of the toe
    return [
        _Bone(f"{name}UpLeg", "Hips", socket, thigh),
        _Bone(f"{name}Leg", f"{name}UpLeg", -typical_length(upper) * UP, shank),
        _Bone(f"{name}Foot", f"{name}Leg", -typical_length(lower) * UP, foot),
        _Bone(f"{name}ToeBase", f"{name}Foot", ball, foot),
        _Bone(f"{name}ToeBase_End", f"{name}ToeBase", 0.07 * length * FORWARD),
    ]


def _assembled(bones: list[_Bone], hips: Floats, fps: float) -> Motion:
    names = tuple(bone.name for bone in bones)
    parents = np.array([names.index(bone.parent) if bone.parent else -1 for bone in bones], np.int64)
    ends = np.array([bone.world is None for bone in bones])
    skeleton = Skeleton(names, parents, np.array([bone.offset for bone in bones]), ends)
    world = [bones[parents[k]].world if ends[k] else bone.world for k, bone in enumerate(bones)]
    return Motion(skeleton, fps, hips, local_rotations(skeleton, np.array(world).swapaxes(0, 1)))


def _on_its_feet(motion: Motion, sides: list[Side]) -> Motion:
    """Rigid bones cannot meet every centre. The hips take the error, so that planted feet stay put."""
    skeleton, (at, world) = motion.skeleton, motion.world()
    legs = [[skeleton.index(name + part) for part in ("UpLeg", "Leg", "Foot")] for name in ("Left", "Right")]
    shift = np.mean([side.ankle - at[:, leg[2]] for side, leg in zip(sides, legs, strict=True)], axis=0)
    for side, (hip, knee, ankle) in zip(sides, legs, strict=True):
        aim = rot.swing(at[:, ankle] - at[:, hip], side.ankle - at[:, hip] - shift)
        world[:, [hip, knee]] = rot.multiply(aim[:, None], world[:, [hip, knee]])
    rotations = rot.continuous(local_rotations(skeleton, world))
    return replace(motion, root_positions=motion.root_positions + shift, rotations=rotations)
