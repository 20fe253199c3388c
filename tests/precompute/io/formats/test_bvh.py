import itertools
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from precompute.io.formats.axes import UP_AXES
from precompute.io.formats.motion_files import ReadOptions, read_capture, read_motion, write_motion
from precompute.io.formats.skeletal.euler import from_euler, to_euler
from solver.body import rotations as rot
from solver.body.motion import Motion
from solver.body.skeleton import FileStyle, Skeleton
from tests.precompute.io.formats.samples import positions, squat, write_sample

ORDERS = list(itertools.permutations(range(3)))
POSITIONS = ("Xposition", "Yposition", "Zposition")
ARM = """HIERARCHY
ROOT rig:Upper arm.L
{
  OFFSET 9 9 9
  CHANNELS 6 Zrotation Xposition Yposition Zposition Xrotation Yrotation
  JOINT Hand_End {
    OFFSET 1 0 0
    CHANNELS 2 Yrotation Zposition
    End Site { OFFSET 2 0 0 }
  }
}
MOTION
Frames: 2
Frame Time: 0.1
0 0 0 0 0 0 0 0
90 1 2 3 90 0 90 5
"""


def read_arm(folder, text=ARM):
    (path := folder / "arm.bvh").write_text(text)
    return read_capture(path, ReadOptions(unit=1.0))


def test_channels_act_in_the_order_listed_and_positions_replace_offsets(tmp_path):
    motion = read_arm(tmp_path).motion
    assert motion.skeleton.names == ("rig:Upper arm.L", "Hand_End", "Hand_End_End")
    assert motion.skeleton.end_sites.tolist() == [False, False, True]
    np.testing.assert_allclose(motion.world()[0][1], [[1, 2, 3], [6, 3, 3], [4, 3, 3]], atol=1e-12)


@pytest.mark.parametrize(
    "text",
    [
        "# made by some tool\n" + ARM.replace("  OFFSET 9", "  // at rest\n  OFFSET 9"),
        ARM.replace("90 1 2 3 ", "90 1 2 3\n").replace("0 0 0 0 0 0 0 0", "0 0 0 0\n0 0 0 0"),
        ARM + "1 2 3",
        ARM.replace("MOTION", "ROOT prop\n{\nOFFSET 0 0 0\nCHANNELS 1 Xposition\n}\nMOTION")
        .replace("0 0\n90", "0 0 7\n90")
        .replace("90 5", "90 5 7"),
    ],
    ids=["comments", "wrapped frames", "a cut last frame", "a second skeleton"],
)
def test_odd_layouts_give_the_same_motion(tmp_path, text):
    clean = read_arm(tmp_path).motion.world()[0]
    np.testing.assert_allclose(read_arm(tmp_path, text).motion.world()[0], clean)


def random_motion(rng, joints, frames, style):
    parents, chain = [-1], [0]
    for joint in range(1, joints):
        chain = chain[: rng.integers(1, len(chain) + 1)]
        parents.append(chain[-1])
        chain.append(joint)
    ends = np.array([joint > 0 and joint not in parents and rng.random() < 0.7 for joint in range(joints)])
    moves = ~ends & (rng.random(joints) < 0.3)
    moves[0] = True
    channels = [
        () if end else POSITIONS * int(moved) + tuple(f"{axis}rotation" for axis in rng.permutation([*"XYZ"]))
        for end, moved in zip(ends, moves, strict=True)
    ]
    offsets = rng.normal(0, 0.3, (joints, 3))
    names = tuple(f"rig:joint {joint}.é" for joint in range(joints))
    skeleton = Skeleton(names, np.array(parents), offsets, ends, replace(style, channels=tuple(channels)))
    rotations = rot.normalise(np.where(ends[:, None], rot.IDENTITY, rng.normal(size=(frames, joints, 4))))
    translations = offsets + moves[:, None] * rng.normal(0, 0.1, (frames, joints, 3))
    return Motion(skeleton, float(rng.choice([24, 30, 120])), translations[:, 0], rotations, translations)


@settings(max_examples=40, derandomize=True, deadline=None, database=None)
@given(
    seed=st.integers(0, 2**32),
    joints=st.integers(1, 20),
    frames=st.integers(1, 6),
    style=st.builds(FileStyle, st.sampled_from([1.0, 0.0254, 0.001]), st.sampled_from(sorted(UP_AXES))),
)
def test_any_motion_survives_a_round_trip(tmp_path_factory, seed, joints, frames, style):
    motion = random_motion(np.random.default_rng(seed), joints, frames, style)
    write_motion(path := tmp_path_factory.mktemp("bvh") / "a.bvh", motion)
    back = read_motion(path, ReadOptions(unit=style.metres_per_unit, up=style.up_axis))
    assert (back.fps, back.skeleton.style) == (motion.fps, motion.skeleton.style)
    assert np.array_equal(back.skeleton.end_sites, motion.skeleton.end_sites)
    kept = np.flatnonzero(~motion.skeleton.end_sites)
    assert [back.skeleton.names[k] for k in kept] == [motion.skeleton.names[k] for k in kept]
    np.testing.assert_allclose(back.world()[0], motion.world()[0], atol=1e-5)
    assert rot.angle_between(back.rotations, motion.rotations).max() < 1e-6


@pytest.mark.parametrize("axes", ORDERS)
def test_euler_angles_agree_with_scipy(axes):
    angles = np.random.default_rng(1).uniform(-3, 3, (20, 3))
    theirs = Rotation.from_euler("".join("XYZ"[axis] for axis in axes), angles).as_quat()
    assert rot.angle_between(from_euler(angles, axes), theirs).max() < 1e-12


@pytest.mark.parametrize("axes", ORDERS)
@pytest.mark.parametrize("about", range(3))
def test_a_double_somersault_has_continuous_curves_even_through_gimbal_lock(axes, about):
    spin = np.radians(np.arange(0, 721, 10))[:, None] * np.eye(3)[about]
    angles = to_euler(rot.exp(spin), axes)
    np.testing.assert_allclose(angles, spin[:, axes], atol=1e-6)


def test_channels_are_added_where_the_source_had_too_few(tmp_path):
    motion = read_arm(tmp_path).motion
    twisted = replace(motion, rotations=rot.multiply(motion.rotations, rot.exp([0.3, 0.2, 0.1])))
    twisted.rotations[:, 2] = rot.IDENTITY
    write_motion(tmp_path / "out.bvh", twisted)
    np.testing.assert_allclose(positions(tmp_path / "out.bvh", unit=1.0), twisted.world()[0], atol=1e-5)


def test_a_skeleton_from_another_format_gets_safe_names_and_end_sites(tmp_path):
    skeleton = Skeleton(("a b", "a_b", "c{\n"), np.array([-1, 0, 0]), np.eye(3), np.zeros(3, bool))
    write_motion(path := tmp_path / "a.bvh", Motion(skeleton, 30.0, np.zeros((1, 3)), rot.identity(1, 3)))
    assert read_motion(path).skeleton.names == ("a_b", "a_b_2", "a_b_2_End", "c__", "c___End")


def test_position_channels_that_are_relative_to_the_offsets_do_not_collapse_the_body(tmp_path):
    motion = squat()
    zeros = np.zeros((len(motion), len(motion.skeleton), 3))
    write_motion(path := tmp_path / "a.bvh", replace(motion, translations=zeros))
    np.testing.assert_allclose(positions(path), motion.world()[0], atol=1e-6)


def test_the_bundled_character_is_written_in_centimetres(tmp_path):
    motion = read_motion(write_sample(tmp_path, ".bvh"))
    assert motion.skeleton.style.metres_per_unit == 0.01
    np.testing.assert_allclose(motion.world()[0], squat().world()[0], atol=1e-6)
