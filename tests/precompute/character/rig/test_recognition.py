from dataclasses import replace

import numpy as np
import pytest

from precompute.character.keyposes.character import bundled_body
from precompute.character.rig.feet import with_feet
from precompute.character.rig.recognition import recognise
from precompute.io.formats.axes import UP_AXES
from precompute.io.formats.motion_files import ReadOptions, read_capture, write_motion
from precompute.io.formats.tree import Node, build_skeleton
from precompute.jumps.clip import load_clip
from solver.body import rotations as rot
from solver.body.errors import InputError
from solver.body.kinematics import local_rotations
from solver.body.motion import Motion
from solver.body.skeleton import FileStyle
from tests.precompute.io.formats.samples import squat, write_sample
from tests.support import CMU, ROOT, SHARED, needs_shared

# name<parent@place. A place is a joint of the bundled athlete, or halfway between two; * is each side.
LIMBS = "{0}<{6}@*UpLeg {1}<{0}@*Leg {2}<{1}@*Foot {3}<{7}@*Arm {4}<{3}@*ForeArm {5}<{4}@*Hand"
RIGS = {
    "unreal": (
        "root<@floor pelvis<root@Hips spine_01<pelvis@Spine spine_02<spine_01@Spine2 neck_01<spine_02@Neck "
        "head<neck_01@Head clavicle_*<spine_02@*Shoulder ball_*<foot_*@*ToeBase "
        "thigh_twist_01_*<thigh_*@*UpLeg+*Leg calf_twist_01_*<calf_*@*Leg+*Foot "
        "lowerarm_twist_01_*<lowerarm_*@*ForeArm+*Hand middle_01_*<hand_*@*Hand_End "
        "ik_foot_root<root@floor ik_foot_*<ik_foot_root@*Foot ik_hand_root<root@floor "
        "ik_hand_gun<ik_hand_root@RightHand ik_hand_*<ik_hand_gun@*Hand "
        + LIMBS.format(
            "thigh_*", "calf_*", "foot_*", "upperarm_*", "lowerarm_*", "hand_*", "pelvis", "clavicle_*"
        )
    ),
    "3ds max": (
        "Bip01<@Hips Footsteps<Bip01@floor Pelvis<Bip01@Hips Spine<Pelvis@Spine Spine1<Spine@Spine2 "
        "Neck<Spine1@Neck Head<Neck@Head HeadNub<Head@Head_End *_Clavicle<Neck@*Shoulder "
        "*_Toe0<*_Foot@*ToeBase "
        + LIMBS.format(
            "*_Thigh", "*_Calf", "*_Foot", "*_UpperArm", "*_Forearm", "*_Hand", "Spine", "*_Clavicle"
        )
    ),
    "rigify": (
        "spine<@Hips spine.001<spine@Spine spine.003<spine.001@Spine2 spine.004<spine.003@Neck "
        "spine.006<spine.004@Head pelvis.*<spine@Hips shoulder.*<spine.003@*Shoulder "
        "thigh.*<spine@*UpLeg thigh.*.001<thigh.*@*UpLeg+*Leg shin.*<thigh.*.001@*Leg "
        "shin.*.001<shin.*@*Leg+*Foot foot.*<shin.*.001@*Foot toe.*<foot.*@*ToeBase "
        "upper_arm.*<shoulder.*@*Arm upper_arm.*.001<upper_arm.*@*Arm+*ForeArm "
        "forearm.*<upper_arm.*.001@*ForeArm forearm.*.001<forearm.*@*ForeArm+*Hand hand.*<forearm.*.001@*Hand"
    ),
    "a control rig's copies of the legs": (
        "Hips<@Hips Chest<Hips@Spine2 Head<Chest@Head Toe*<Foot*@*ToeBase MCH-thigh.*<Hips@*UpLeg "
        "MCH-shin.*<MCH-thigh.*@*Leg MCH-foot.*<MCH-shin.*@*Foot MCH-toe.*<MCH-foot.*@*ToeBase "
        + LIMBS.format("Thigh*", "Shin*", "Foot*", "Arm*", "Elbow*", "Hand*", "Hips", "Chest")
    ),
    "no feet": "Hips<@Hips Chest<Hips@Spine2 Head<Chest@Head "
    + LIMBS.format("Thigh*", "Shin*", "Foot*", "Arm*", "Elbow*", "Hand*", "Hips", "Chest"),
}


def squat_on(rig):
    """The squat on another skeleton, whose joints all have arbitrary axes of their own."""
    source = squat()
    (at, world), index, joints = source.world(), source.skeleton.index, {}
    for word in rig.split():
        for letter, side in (("L", "Left"), ("R", "Right")):
            link, place = word.split("@")
            name, parent = link.replace("*", letter).split("<")
            ends = [] if place == "floor" else [index(end) for end in place.replace("*", side).split("+")]
            pose = (at[:, ends].mean(1), world[:, ends[0]]) if ends else (0 * at[:, 0], rot.identity(len(at)))
            joints[name] = (parent or None, *pose)
    skeleton = build_skeleton(None, [Node(name, joint[0], np.zeros(3)) for name, joint in joints.items()])
    at, world = (np.stack([joints[name][k] for name in skeleton.names], axis=1) for k in (1, 2))
    world = rot.multiply(world, rot.normalise(np.random.default_rng(0).normal(size=(len(skeleton), 4))))
    bones = rot.rotate(rot.inverse(world[:, skeleton.parents]), at - at[:, skeleton.parents])
    return Motion(
        replace(skeleton, offsets=bones[0]), 60.0, at[:, 0], local_rotations(skeleton, world), bones
    )


def nameless(motion):
    return replace(
        motion, skeleton=replace(motion.skeleton, names=tuple(map(str, range(len(motion.skeleton)))))
    )


def limb_positions(motion, humanoid):
    return motion.world()[0][:, [joint for limb in (*humanoid.legs, *humanoid.arms) for joint in limb[:3]]]


@pytest.mark.parametrize("rig", RIGS)
@pytest.mark.parametrize("disguise", [lambda motion: motion, nameless, lambda motion: motion[:1]])
def test_limbs_are_found_on_the_usual_rigs(rig, disguise):
    motion = disguise(squat_on(RIGS[rig]))
    truth = limb_positions(squat(), bundled_body().humanoid)[: len(motion)]
    np.testing.assert_allclose(limb_positions(motion, recognise(motion)), truth, atol=1e-9)


@pytest.mark.parametrize("rig", RIGS)
def test_any_rig_becomes_a_body_that_stands_in_a_t_pose_and_saves_its_motion(tmp_path, rig):
    write_motion(path := tmp_path / "rig.bvh", squat_on(RIGS[rig]))
    clip = load_clip(path)
    at, humanoid = clip.body.t_pose_world[0], clip.body.humanoid
    for leg, arm, outwards in zip(humanoid.legs, humanoid.arms, (1, -1), strict=True):
        assert outwards * (at[arm.wrist] - at[arm.shoulder])[0] > 0.45
        assert (at[leg.ball] - at[leg.ankle])[2] > 0.05
    assert at[humanoid.head, 1] > at[humanoid.arms[0].shoulder, 1] > at[humanoid.hips, 1]
    write_motion(path, clip.motion)
    back, truth = read_capture(path), limb_positions(squat(), bundled_body().humanoid)
    np.testing.assert_allclose(limb_positions(back.motion, back.humanoid), truth, atol=0.02)


@pytest.mark.parametrize("tip", ["", " Tip*<Foot*@*Foot"])
def test_feet_with_no_length_get_a_ball_where_the_athlete_has_one(tip):
    motion = squat_on(RIGS["no feet"] + tip)
    motion, humanoid = with_feet(motion.rigid(0), recognise(motion))
    ours, truth = ([leg.ball for leg in h.legs] for h in (humanoid, bundled_body().humanoid))
    assert np.abs(motion.world()[0][:, ours] - squat().world()[0][:, truth]).max() < 0.04


def test_the_athlete_is_recognised_from_a_nameless_rest_pose():
    body = bundled_body()
    rest = Motion(body.skeleton, 30.0, np.zeros((1, 3)), rot.identity(1, len(body.skeleton)))
    assert recognise(nameless(rest)) == body.humanoid


def test_sides_follow_the_shape_when_the_names_are_mirrored():
    motion = squat()
    names = tuple(
        n.replace("Left", "#").replace("Right", "Left").replace("#", "Right") for n in motion.skeleton.names
    )
    assert (
        recognise(replace(motion, skeleton=replace(motion.skeleton, names=names))) == bundled_body().humanoid
    )


def test_legs_alone_are_not_a_humanoid():
    legs = "Hips<@Hips a*<Hips@*UpLeg b*<a*@*Leg c*<b*@*Foot d*<c*@*ToeBase Spine<Hips@Spine"
    with pytest.raises(InputError, match="two legs and two arms"):
        recognise(squat_on(legs))


@pytest.mark.parametrize("up", UP_AXES)
@pytest.mark.parametrize("unit", [1.0, 0.0254, 0.001])
def test_unit_and_up_axis_are_worked_out(tmp_path, unit, up):
    motion = squat()
    write_motion(
        tmp_path / "a.bvh", replace(motion, skeleton=replace(motion.skeleton, style=FileStyle(unit, up)))
    )
    back = read_capture(tmp_path / "a.bvh").motion
    assert (back.skeleton.style.metres_per_unit, back.skeleton.style.up_axis) == (unit, up)


def test_someone_lying_on_the_floor_does_not_change_the_up_axis(tmp_path):
    skeleton = bundled_body().skeleton
    rotations = rot.identity(2, len(skeleton))
    rotations[:, 0] = rot.exp([np.pi / 2, 0, 0])
    write_motion(tmp_path / "a.bvh", Motion(skeleton, 30.0, np.array([[0, 0.17, 0]] * 2), rotations))
    assert read_capture(tmp_path / "a.bvh").motion.skeleton.style.up_axis == "y"


def test_a_version_1_mapping_overrides_the_guesses_and_flags_override_it(tmp_path):
    path, rig = write_sample(tmp_path, ".bvh"), ROOT / "tests" / "fixtures" / "rig_v1.toml"
    capture = read_capture(path, ReadOptions(rig=rig))
    skeleton = capture.motion.skeleton
    assert (capture.motion.fps, skeleton.style.metres_per_unit, capture.notes) == (50, 0.0125, ())
    assert skeleton.names[capture.humanoid.legs[0].ball] == "LeftToeBase_End"
    assert read_capture(path, ReadOptions(rig=rig, fps=25.0)).motion.fps == 25


@pytest.mark.parametrize(
    ("mapping", "reason"),
    [
        ("[joints]\nleft_kne = 'LeftLeg'", "no 'left_kne'; choose from.*left_knee"),
        ("[joints]\nleft_knee = 'Nowhere'", "no joint 'Nowhere'"),
        ("[joints]\nleft_knee = 'RightLeg'", "RightLeg is not below LeftUpLeg"),
        ("[joints]\nleft_knee = 3", "in quotes"),
        ("unit = -1", "not a unit"),
        ("version = 2", "upgrade"),
    ],
)
def test_a_bad_mapping_is_explained(tmp_path, mapping, reason):
    (rig := tmp_path / "rig.toml").write_text(mapping)
    with pytest.raises(InputError, match=f"rig.toml.*{reason}"):
        read_capture(write_sample(tmp_path, ".bvh"), ReadOptions(rig=rig))


ODD_SHAPES = ("mae_kinect.bvh", "KayKit_Rogue.glb")  # arms of unequal length; feet as long as the shins
REAL_RIGS = [*sorted(SHARED.glob("data/formats/[bg]*/*")), CMU / "06_14.bvh", CMU / "13_32.bvh"]


@needs_shared
@pytest.mark.parametrize("path", [p for p in REAL_RIGS if p.name not in ODD_SHAPES], ids=lambda p: p.name)
def test_real_rigs_have_the_same_legs_and_arms_without_their_names(path):
    motion, humanoid = read_capture(path)[:2]
    found = recognise(nameless(motion))
    assert (found.hips, found.legs, found.arms) == (humanoid.hips, humanoid.legs, humanoid.arms)
