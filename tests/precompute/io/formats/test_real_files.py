"""Files that other people's tools wrote."""

from functools import cache

import bvhio
import numpy as np
import pytest

from precompute.io.formats.axes import to_file
from precompute.io.formats.motion_files import read_capture, read_motion, write_motion
from precompute.io.formats.text.decoding import read_text
from precompute.jumps.clip import clip_of
from solver.body import rotations as rot
from tests.support import CMU, SHARED, audit, hangtime, needs_shared

pytestmark = needs_shared
FORMATS = SHARED / "data" / "formats"
BVH = sorted([*FORMATS.glob("bvh/*"), *CMU.glob("*.bvh")])
OTHERS = sorted([*FORMATS.glob("[cght]*/*"), *CMU.glob("amc/*.amc")])
NOT_HUMAN = {"snu_walk.trc", "trcreader_06_2tab_one_space.trc"}  # an iguana, and one shoulder
capture_of = cache(read_capture)


def name_of(path):
    return path.name


@pytest.mark.parametrize("path", BVH + OTHERS, ids=name_of)
def test_every_file_opens_as_an_upright_human_of_a_likely_size(path):
    capture = capture_of(path)
    assert np.isfinite(capture.motion[::10].world()[0]).all()
    assert (capture.humanoid is None) == (path.name in NOT_HUMAN)
    if capture.humanoid is not None:
        clip = clip_of(path, capture, None)
        at, humanoid = clip.motion[::5].world()[0], clip.body.humanoid
        assert (0.3 if path.suffix == ".glb" else 0.5) < clip.body.leg_length < 1.05
        upwards = rot.unit(at[:, humanoid.arms[0].shoulder] - at[:, humanoid.legs[0].ankle])
        assert upwards[:, 1].max() > 0.85


@pytest.mark.parametrize("path", BVH, ids=name_of)
def test_bvh_positions_agree_with_bvhio(tmp_path, path):
    ours = to_file(capture_of(path).motion)
    header, rows = read_text(path).split("Frames:")
    _, frame_time, *rows = rows.strip().split("\n")
    frames = [1, len(ours) // 2]  # bvhio is slow, so it is given only these
    (short := tmp_path / "short.bvh").write_text(
        "\n".join([f"{header}Frames: 2", frame_time, *(rows[k] for k in frames), ""])
    )
    root, at = bvhio.readAsHierarchy(str(short)), ours.world()[0][:, ~ours.skeleton.end_sites]
    for k, frame in enumerate(frames):
        theirs = [list(joint.PositionWorld) for joint, _, _ in root.loadPose(k).layout()]
        assert np.abs(at[frame] - theirs).max() < 1e-4 * np.ptp(at[frame], axis=0).max()


@pytest.mark.parametrize("path", BVH, ids=name_of)
def test_bvh_to_bvh_keeps_everything(tmp_path, path):
    source = capture_of(path).motion
    source = source[:: 1 + len(source) // 100]
    write_motion(tmp_path / "out.bvh", source)
    back = read_motion(tmp_path / "out.bvh")
    assert (back.skeleton.names, back.skeleton.style) == (source.skeleton.names, source.skeleton.style)
    assert back.fps == pytest.approx(source.fps)
    np.testing.assert_allclose(back.world()[0], source.world()[0], atol=1e-5)


@pytest.mark.parametrize("take", ["16_03", "16_05", "16_07", "16_09", "49_02"])
def test_amc_matches_its_bvh(take):
    def hips_knees_and_ankles(capture):
        return capture.motion.world()[0][
            :, [0, *(joint for leg in capture.humanoid.legs for joint in leg[:3])]
        ]

    amc, bvh = (hips_knees_and_ankles(capture_of(CMU / name)) for name in (f"amc/{take}.amc", f"{take}.bvh"))
    assert np.linalg.norm(amc - bvh[1:], axis=2).max() < 1e-5


def test_legs_fitted_to_markers_match_those_that_cmu_fitted_to_the_same_take():
    ours, theirs = capture_of(FORMATS / "c3d" / "cmu_02_01.c3d"), capture_of(CMU / "02_01.bvh")
    a, b = (capture.motion.world()[0][:, np.array(capture.humanoid.legs)] for capture in (ours, theirs))
    errors = np.linalg.norm(rot.rotate(rot.yaw(-np.pi / 2), a) - b[1:], axis=-1).mean((0, 1))
    assert (errors < [0.02, 0.03, 0.015, 0.035]).all()


def test_a_small_skeleton_keeps_a_usual_unit_which_its_flight_confirms():
    facts = hangtime("inspect", FORMATS / "bvh" / "fair_jumping.bvh", "--json").json
    assert (facts["metres_per_unit"], facts["up_axis"]) == (0.0254, "z")
    assert facts["gravity"] == pytest.approx(9.81, abs=0.7)


@pytest.mark.parametrize(
    ("name", "first_frame"), [("cmu/13_32.bvh", 1), ("cmu/88_01.bvh", 4), ("formats/bvh/snu_jump00.bvh", 0)]
)
def test_a_leading_t_pose_is_left_out(name, first_frame):
    path = SHARED / "data" / name
    assert clip_of(path, capture_of(path), None).first_frame == first_frame


@pytest.mark.parametrize(
    "name", ["trc/opencap_mocap_dropjump.trc", "bvh/mixamo_beta_jump.bvh", "bvh/neuron_highjump.bvh"]
)
def test_jumps_from_other_tools_can_be_edited(tmp_path, name):
    result = hangtime("edit", FORMATS / name, "--move", "1:0.2,0,0.1", "-o", tmp_path / "out.bvh", "--json")
    assert result.json["converged"]
    assert audit(tmp_path / "out.bvh")["broken"] == []
