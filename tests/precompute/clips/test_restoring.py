"""Game clips get back what their engine would have added."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from precompute.clips.splicing import com_of, sampled, shifted
from precompute.io.formats.motion_files import read_motion, write_motion
from precompute.jumps.clip import load_clip
from tests import game_clips as made
from tests.support import SHARED, hangtime, needs_shared


def inspected(folder, motion, *flags):
    write_motion(folder / "clip.bvh", motion)
    return hangtime("inspect", folder / "clip.bvh", "--json", *flags).json


def assert_edits(path):
    facts = hangtime("edit", path, "--move", "1:0.2,0,0.1", "-o", path.with_name("out.bvh"), "--json").json
    assert facts["converged"] and facts["peak_force"] < 7 and facts["friction"] < 1


def air_seconds():
    _, takeoff, touchdown = made.jump()
    return (touchdown - takeoff) / 30


def test_a_whole_jump_is_left_as_it_is(tmp_path):
    write_motion(path := tmp_path / "clip.bvh", made.jump()[0])
    clip = load_clip(path)
    assert np.array_equal(clip.motion.root_positions, read_motion(path).root_positions)
    assert not clip.in_place and not clip.made_up


def test_a_leap_in_place_gets_its_travel_back(tmp_path):
    leap = made.move("leap", 5.5)[0]
    travelling, still = inspected(tmp_path, leap), inspected(tmp_path, made.in_place(leap))
    assert still["in_place"] and not travelling["in_place"]
    for measure in ("seconds", "travel_m"):
        assert still["flights"][0][measure] == pytest.approx(travelling["flights"][0][measure], rel=0.08)


def test_a_flat_flight_gets_the_arc_that_its_time_needs(tmp_path):
    (flight,) = inspected(tmp_path, made.flat_jump())["flights"]
    assert flight["seconds"] == pytest.approx(air_seconds(), abs=0.04)
    assert flight["gravity"] == pytest.approx(9.81, abs=0.3)
    assert_edits(tmp_path / "clip.bvh")


@pytest.mark.parametrize(("early", "late"), [(0, None), (3, None), (None, 0), (None, 4), (None, 6), (0, 0)])
def test_a_trimmed_jump_is_completed_around_its_own_frames(tmp_path, early, late):
    motion, takeoff, touchdown = made.jump()
    part = motion[None if early is None else takeoff + early : None if late is None else touchdown + 1 - late]
    facts = inspected(tmp_path, part)
    (flight,) = facts["flights"]
    assert flight["seconds"] == pytest.approx(air_seconds(), abs=0.1)
    said = " ".join(facts["notes"])
    assert ("made up before" in said, "made up after" in said) == (early is not None, late is not None)
    own, whole = com_of(made.body(), part), com_of(made.body(), load_clip(tmp_path / "clip.bvh").motion)
    assert np.linalg.norm(own[:, None] - whole, axis=2).min(1).max() < 0.01
    assert_edits(tmp_path / "clip.bvh")


def test_a_running_leap_that_starts_at_its_take_off_gets_one_more_step(tmp_path):
    leap, draft = made.move("leap", 5.5)
    facts = inspected(tmp_path, leap[round(30 * draft.durations[0]) :])
    assert sum(facts["stages"][0]["steps"].values()) == 1
    assert_edits(tmp_path / "clip.bvh")


def test_a_quick_start_is_no_reference_pose_but_a_t_pose_is(tmp_path):
    motion, takeoff, _ = made.jump()
    quick = sampled(motion, np.r_[takeoff - 6, takeoff - 4.5, takeoff - 2.5, np.full(20, takeoff + 0.0)])
    assert "reference pose" not in " ".join(inspected(tmp_path, quick)["notes"])
    posed = replace(motion, rotations=np.concatenate([made.body().t_pose[None], motion.rotations[1:]]))
    assert "reference pose before frame 1" in " ".join(inspected(tmp_path, posed)["notes"])


def test_a_rate_is_advised_only_where_it_fixes_the_fit(tmp_path):
    motion = made.jump()[0]
    floaty = sampled(motion, np.arange(0, len(motion) - 1, 0.7))
    assert inspected(tmp_path, floaty)["likely_fps"] is None
    dense = replace(sampled(motion, np.arange(0, len(motion) - 1, 0.25)), fps=24.0)
    assert inspected(tmp_path, dense)["likely_fps"] == 120
    assert "fall at" not in " ".join(inspected(tmp_path, dense, "--fps", 120)["notes"])
    assert_edits(tmp_path / "clip.bvh")
    slow = made.write_library(tmp_path / "slow.glb", Jump=sampled(motion, np.arange(0, len(motion) - 1, 0.5)))
    assert hangtime("inspect", slow, "--json").json["likely_fps"] is None  # its times are true seconds


def test_a_clip_that_counts_from_its_hips_is_stood_on_the_floor_in_a_glb(tmp_path):
    write_motion(tmp_path / "sunk.bvh", shifted(made.jump()[0], np.array([0, -0.95, 0])))
    assert "below height 0" in hangtime("convert", tmp_path / "sunk.bvh", tmp_path / "out.glb").err
    assert 0 <= read_motion(tmp_path / "out.glb").world()[0][..., 1].min() + 0.02 < 0.06


def test_smpl_is_named(tmp_path):
    np.savez(
        path := tmp_path / "take.npz", poses=np.zeros((9, 72)), trans=np.zeros((9, 3)), betas=np.zeros(16)
    )
    status, _, said = hangtime("inspect", path)
    assert status == 2 and "SMPL" in said and "BVH" in said


@needs_shared
@pytest.mark.parametrize(
    "name",
    [
        "AnimationLibrary_Godot_Standard.gltf",
        "gdbot.glb",
        "mixamo_in_place_jump.glb",
        "mixamo_jump_down.fbx",
        "mixamo_jump_trimmed.fbx",
        "rpm_M_Run_Jump_001.glb",
    ],
)
def test_real_game_jumps_edit_with_no_flag(tmp_path, name):
    facts = hangtime("edit", SHARED / "data/game" / name, "-o", tmp_path / "out.bvh", "--json").json
    assert facts["converged"] and len(facts["flight_gravities"]) == 1 and facts["peak_force"] < 7


@needs_shared
@pytest.mark.parametrize("name", ["cmu/88_07", "cmu/golf", "moves/02_03", "formats/bvh/mixamo_beta_idle"])
def test_no_jump_is_invented_for_a_capture(name):
    facts = hangtime("inspect", Path(SHARED / "data" / f"{name}.bvh"), "--json").json
    assert not facts["flights"] and "restored_frames" not in facts


@needs_shared
def test_a_cartoon_that_hovers_has_one_flight_not_one_up_and_one_down():
    facts = hangtime("inspect", f"{SHARED}/data/formats/gltf/KayKit_Rogue.glb#Jump_Full_Long", "--json").json
    assert [flight["seconds"] for flight in facts["flights"]] == [pytest.approx(0.62, abs=0.07)]
