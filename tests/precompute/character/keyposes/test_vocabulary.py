import numpy as np
import pytest

from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.vocabulary import ANGLES, angle_values, pose
from precompute.jumps.clip import load_clip
from solver.body import rotations as rot
from solver.body.errors import InputError
from solver.body.kinematics import forward_kinematics
from tests.support import CMU, needs_shared


def posed(body, **angles):
    return forward_kinematics(body.skeleton, np.zeros(3), pose(body, angle_values(angles)))[0]


def test_the_athlete_stands_on_the_floor_in_its_t_pose():
    body = bundled_body()
    at = body.t_pose_world[0] + body.skeleton.offsets[0]
    assert np.allclose(body.t_pose, rot.IDENTITY)
    assert at[:, 1].max() == pytest.approx(1.78, abs=0.005)
    assert np.ptp(at[:, 0]) == pytest.approx(1.78, rel=0.05)
    assert np.allclose(at[[leg.ball for leg in body.humanoid.legs], 1], body.sole_depth)


@pytest.mark.parametrize(
    ("angles", "start", "end", "direction"),
    [
        ({}, "LeftArm", "LeftHand", (0, -1, 0)),
        ({"hip": 90}, "RightUpLeg", "RightLeg", (0, 0, 1)),
        ({"hip_out": 90}, "RightUpLeg", "RightLeg", (-1, 0, 0)),
        ({"knee": 90}, "LeftLeg", "LeftFoot", (0, 0, -1)),
        ({"hip_twist": 90}, "RightToeBase", "RightToeBase_End", (-1, 0, 0)),
        ({"ankle": 90}, "LeftToeBase", "LeftToeBase_End", (0, -1, 0)),
        ({"arm": 180}, "RightArm", "RightHand", (0, 1, 0)),
        ({"arm_out": 90}, "RightArm", "RightHand", (-1, 0, 0)),
        ({"elbow": 90}, "RightForeArm", "RightHand", (0, 0, 1)),
        ({"elbow": 90, "arm_twist": 90}, "LeftForeArm", "LeftHand", (1, 0, 0)),
        ({"wrist": 90, "palm": 90}, "RightHand", "RightHand_End", (0, 0, 1)),
        ({"lean": 90, "turn": 90}, "Head", "Head_End", (1, 0, 0)),
        ({"spine": 60, "head": 30}, "Head", "Head_End", (0, 0, 1)),
        ({"tilt": 30, "spine_side": 30, "head_side": 30}, "Head", "Head_End", (1, 0, 0)),
    ],
)
def test_an_angle_moves_its_bone_the_way_it_says(angles, start, end, direction):
    body = bundled_body()
    at = posed(body, **angles)
    assert np.allclose(rot.unit(at[body.skeleton.index(end)] - at[body.skeleton.index(start)]), direction)


def test_a_side_overrides_the_pair_in_any_order():
    values = np.degrees(angle_values({"left_knee": 10, "knee": 50}))
    assert np.allclose(values[[ANGLES.index("left_knee"), ANGLES.index("right_knee")]], (10, 50))


def test_an_unknown_angle_gets_a_suggestion():
    with pytest.raises(InputError, match=r"no angle 'knees' \(did you mean 'knee'\?\)"):
        angle_values({"knees": 10})


@needs_shared
@pytest.mark.parametrize("name", ["49_02.bvh", "88_01.bvh"])
def test_other_rigs_take_the_same_pose(name):
    def bones(body):
        at = posed(body, hip=70, hip_out=20, knee=100, arm=120, arm_out=30, arm_twist=25, left_elbow=80)
        limbs = [limb[:3] for limb in (*body.humanoid.legs, *body.humanoid.arms)]
        return rot.unit(np.diff(at[np.array(limbs)], axis=1))

    assert np.allclose(bones(load_clip(CMU / name).body), bones(bundled_body()), atol=1e-6)
