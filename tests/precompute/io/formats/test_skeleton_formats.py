"""ASF/AMC and HTR."""

import numpy as np
import pytest

from precompute.io.formats.motion_files import ReadOptions, read_capture, read_motion
from solver.body.errors import InputError
from tests.precompute.io.formats.samples import htr_text, positions, squat, write_sample


def assert_is_the_squat(motion):
    truth = squat()
    joints = np.flatnonzero(~truth.skeleton.end_sites)
    theirs = [0, *(motion.skeleton.index(truth.skeleton.names[joint]) for joint in joints[1:])]
    assert motion.fps == 60
    np.testing.assert_allclose(motion.world()[0][:, theirs], truth.world()[0][:, joints], atol=2e-5)


@pytest.mark.parametrize("order", ["ZYX", "XYZ", "YXZ"])
def test_htr_in_any_rotation_order_and_segment_order(tmp_path, order):
    (path := tmp_path / "a.htr").write_text(htr_text(squat(), order))
    assert_is_the_squat(read_motion(path))


def test_htr_with_spaces_in_names_and_bone_lengths_in_the_scale_column(tmp_path):
    path = write_sample(tmp_path, ".htr")
    clean = positions(path)
    path.write_text(path.read_text().replace("Left", "Left ").replace("\t1.00000\n", "\t412.5\n"))
    np.testing.assert_allclose(positions(path), clean)


def test_an_impossible_declared_unit_is_replaced_and_noted(tmp_path):
    path = write_sample(tmp_path, ".htr")
    path.write_text(path.read_text().replace("Units mm", "Units cm"))
    capture = read_capture(path)
    assert_is_the_squat(capture.motion)
    assert "own unit would make the legs" in capture.notes[0]


def test_amc_with_bone_axes(tmp_path):
    assert_is_the_squat(read_motion(write_sample(tmp_path, ".amc")))


@pytest.mark.parametrize(
    ("motion", "skeleton", "decoy"),
    [
        ("16_05.amc", "16.ASF", "1.asf"),
        ("a_b.amc", "a_b.asf", "a.asf"),
        ("jump.amc", "actor.asf", "._actor.asf"),
    ],
)
def test_the_skeleton_is_found_beside_the_motion(tmp_path, motion, skeleton, decoy):
    write_sample(tmp_path, ".amc").rename(tmp_path / motion)
    (tmp_path / "take.asf").rename(tmp_path / skeleton)
    (tmp_path / decoy).write_text("not this one")
    assert skeleton in read_capture(tmp_path / motion).notes[0]


def test_a_skeleton_elsewhere_must_be_given(tmp_path):
    path = write_sample(tmp_path, ".amc")
    elsewhere = path.with_suffix(".asf").rename(tmp_path / "skeleton.txt")
    with pytest.raises(InputError, match=r"no \.asf file beside it.*--skeleton"):
        read_motion(path)
    assert_is_the_squat(read_motion(path, ReadOptions(skeleton=elsewhere)))


def test_a_skeleton_alone_is_refused_with_the_reason(tmp_path):
    with pytest.raises(InputError, match="skeleton with no motion"):
        read_motion(write_sample(tmp_path, ".asf"))


def test_an_incomplete_last_amc_frame_is_left_out(tmp_path):
    path = write_sample(tmp_path, ".amc")
    path.write_text(path.read_text()[:-200])
    assert len(read_motion(path)) == len(squat()) - 1
