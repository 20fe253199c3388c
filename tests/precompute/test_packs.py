"""Files as animation packs come: one of each kind. `scripts/pack_sweep.py` tries them all."""

from dataclasses import replace

import numpy as np
import pytest

from precompute.character.rig.recognition import recognise
from precompute.clips.splicing import com_of, joined, sampled, shifted
from precompute.io.formats.motion_files import ReadOptions, read_capture, write_motion
from precompute.io.gltf.character.avatar_file import load_avatar
from precompute.jumps.clip import load_clip
from precompute.jumps.jumps import find_jumps
from solver.body import rotations as rot
from solver.body.motion import Motion
from solver.body.skeleton import FileStyle, Skeleton
from solver.body.t_pose import LEFT
from tests import game_clips as made
from tests.packs import verdicts
from tests.packs.cuts import at_30_fps, cuts_of
from tests.packs.exports import EXPORTS, Export, write_pack
from tests.packs.rigs import RIGS, bones_of
from tests.support import CMU, hangtime, needs_shared

SKINNED = EXPORTS["skinned, A-pose, cm, Z up"]
BARE = EXPORTS["no skin, cm taken for metres"]


def packed(folder, rig, export, body=None, **takes):
    body = body or made.body()
    bones = bones_of(rig, body)
    return write_pack(folder, body, bones, export, takes or {"Run": made.move("run", 3.4)[0]})[0], bones


def resized(factors):
    """The athlete and its run, with the bones that end at these joints scaled."""
    body, run = made.body(), made.move("run", 3.4)[0]
    offsets = body.skeleton.offsets.copy()
    for joint, factor in factors.items():
        offsets[joint] *= factor
    skeleton = replace(body.skeleton, offsets=offsets)
    return replace(body, skeleton=skeleton), replace(run, skeleton=skeleton)


@pytest.mark.parametrize("rig", RIGS)
@pytest.mark.parametrize("export", [SKINNED, BARE], ids=["skinned", "bare"])
def test_each_rig_is_recognised(tmp_path, rig, export):
    path, bones = packed(tmp_path, rig, export)
    assert verdicts.rig_fault(path, made.body(), bones) == ""
    assert not export.skinned or verdicts.skin_fault(path, made.body(), bones) == ""


@pytest.mark.parametrize("rig", ["VRM", "Synty", "LaFAN", "KayKit"])
def test_short_arms_are_told_from_hair_and_capes_and_end_at_their_wrists(tmp_path, rig):
    arms = made.body().humanoid.arms
    body, run = resized({arm.elbow: 0.95 for arm in arms} | {arm.wrist: 0.65 for arm in arms})
    path, bones = packed(tmp_path, rig, SKINNED, body, Run=run)
    assert verdicts.rig_fault(path, body, bones) == verdicts.skin_fault(path, body, bones) == ""


def test_a_short_upper_arm_in_line_with_its_collarbone_is_no_twist_bone():
    skeleton, arms = made.body().skeleton, made.body().humanoid.arms
    offsets = skeleton.offsets.copy()
    for arm, outwards in zip(arms, (LEFT, -LEFT), strict=True):
        offsets[list(arm)] = np.outer((0.12, 0.17, 0.21), outwards)
    still = Motion(replace(skeleton, offsets=offsets), 1.0, offsets[:1], rot.identity(1, len(skeleton)))
    assert recognise(still).arms == arms


@pytest.mark.parametrize("rig", ["Rigify", "Rigify, deform only"])
def test_the_loose_bones_of_rigify_hang_from_the_parts_that_carry_them(tmp_path, rig):
    skeleton = load_avatar(packed(tmp_path, rig, SKINNED)[0]).body.skeleton
    above = {
        name: skeleton.names[parent] for name, parent in zip(skeleton.names, skeleton.parents, strict=True)
    }
    assert above["DEF-thigh.L"] == skeleton.names[0] == "DEF-spine"
    assert above["DEF-upper_arm.R"] == "DEF-shoulder.R" and above["DEF-shoulder.R"] == "DEF-spine.003"
    assert above["DEF-chin"] == "DEF-spine.006"


@pytest.mark.parametrize(
    ("rig", "head"), [("Rigify", "ORG-spine.003"), ("Rigify, deform only", "DEF-spine.006")]
)
def test_rigify_in_a_bvh_keeps_its_joints_and_its_jump_and_takes_no_brow_for_the_head(tmp_path, rig, head):
    motion, takeoff, touchdown = made.jump()
    path, _ = packed(tmp_path, rig, EXPORTS["BVH, bones along X"], Jump=motion)
    clip, source = load_clip(path), read_capture(path).motion
    skeleton, humanoid = clip.body.skeleton, clip.body.humanoid
    assert skeleton.names == source.skeleton.names and (skeleton.parents == source.skeleton.parents).all()
    assert skeleton.names[humanoid.head] == head  # the whole rig has no head below its chest
    legs = [joint for leg in humanoid.legs for joint in leg]
    assert np.abs(clip.motion.world()[0] - source.world()[0])[:, legs].max() < 0.005
    assert verdicts.jump_fault(path, (touchdown - takeoff) / 30) == ""


def test_a_gltf_with_z_up_is_stood_up_but_a_body_that_lies_is_not(tmp_path):
    path, _ = packed(tmp_path, "Mixamo", Export(".glb", up="z", declared=False))
    assert read_capture(path).motion.skeleton.style.up_axis == "z"
    assert read_capture(path, ReadOptions(up="y")).motion.skeleton.style.up_axis == "y"
    idle = made.idle()
    rotations = idle.rotations.copy()
    rotations[:, 0] = rot.exp([np.pi / 2, 0, 0])
    lying = replace(idle, rotations=rotations, root_positions=np.tile([0, 0.15, 0.95], (len(idle), 1)))
    path, _ = packed(tmp_path, "Mixamo", Export(".glb", rest="first"), Sleep=lying)
    assert read_capture(path).motion.skeleton.style.up_axis == "y"


def test_a_reference_pose_that_comes_first_is_passed_over(tmp_path):
    takes = {"Root|0.Targeting Pose": made.idle()[:2], "Root|Run": made.move("run", 3.4)[0]}
    assert load_clip(packed(tmp_path, "Kenney", BARE, **takes)[0]).gait().kind == "run"


def test_a_cartoon_keeps_its_size_through_a_bvh(tmp_path):
    run = resized({joint: 0.42 for leg in made.body().humanoid.legs for joint in leg[1:3]})[1]
    for unit in (1.0, 0.01):
        write_motion(tmp_path / "a.bvh", replace(run, skeleton=replace(run.skeleton, style=FileStyle(unit))))
        assert read_capture(tmp_path / "a.bvh").motion.skeleton.style.metres_per_unit == unit


def test_convert_gives_the_flags_for_a_bvh_whose_size_cannot_be_guessed(tmp_path):
    stick = Skeleton(("A", "B"), np.array([-1, 0]), np.array([[0, 0, 0], [0, 0.2, 0]]), np.zeros(2, bool))
    stick = replace(stick, style=FileStyle(0.001, "z"))
    write_motion(tmp_path / "a.glb", Motion(stick, 30.0, np.zeros((3, 3)), rot.identity(3, 2)))
    assert "with --unit mm --up=z." in hangtime("convert", tmp_path / "a.glb", tmp_path / "a.bvh").err
    assert "states neither" not in hangtime("convert", "hop", tmp_path / "b.bvh").err


def forward_jump():
    """The standing jump, carried a metre forwards in the air."""
    motion, takeoff, touchdown = made.jump()
    travel = np.interp(np.arange(len(motion)), (takeoff, touchdown), (0, 1))
    return shifted(motion, np.outer(travel, (0, 0, 1))), (takeoff, touchdown)


@pytest.mark.parametrize(
    "form", ["flat", "flat, from take-off", "first half", "push-off only", "landing only"]
)
def test_each_cut_of_a_jump_keeps_its_time_in_the_air(tmp_path, form):
    motion, flight = forward_jump()
    path = made.write_library(tmp_path / "a.glb", **cuts_of(made.body(), motion, flight)[form])
    assert verdicts.jump_fault(path, (flight[1] - flight[0]) / 30) == ""


@needs_shared
@pytest.mark.parametrize(
    ("take", "form"),
    [
        ("16_03", "first half"),
        ("16_05", "flat"),
        ("13_39", "flat, from take-off"),
        ("127_21", "from take-off"),
    ],
)
def test_cuts_of_captures_whose_feet_mislead(tmp_path, take, form):
    clip = load_clip(CMU / f"{take}.bvh")
    motion, flight = at_30_fps(clip.motion, find_jumps(clip).staging.flights[0])
    path, _ = packed(tmp_path, "LaFAN", Export(".glb"), clip.body, **cuts_of(clip.body, motion, flight)[form])
    assert verdicts.jump_fault(path, (flight[1] - flight[0]) / 30) == ""


def test_only_a_clip_that_is_called_a_jump_is_given_a_flight_on_weak_signs(tmp_path):
    motion, takeoff, touchdown = made.jump()
    tucked = sampled(made.flat_jump(), np.full(15, (takeoff + touchdown) / 2))
    for weak in (tucked, motion[:takeoff]):
        paths = [made.write_library(tmp_path / f"{name}.glb", Take=weak) for name in ("Jumping Up", "Squat")]
        assert [len(find_jumps(load_clip(path)).staging.flights) for path in paths] == [1, 0]


def test_a_clip_that_starts_rising_far_above_its_landing_leaves_a_ledge(tmp_path):
    motion, takeoff, touchdown = made.jump()
    times = np.arange(23) / 30
    falling = sampled(motion, np.linspace(takeoff + 2, touchdown, len(times)))
    heights = com_of(made.body(), falling)[:, 1]
    arc = heights[-1] + 0.8 * (times - times[-1]) - 4.905 * (times**2 - times[-1] ** 2)
    drop = joined(shifted(falling, np.outer(arc - heights, (0, 1, 0))), motion[touchdown + 1 :])
    ((first, last),) = find_jumps(
        load_clip(made.write_library(tmp_path / "a.glb", Jump=drop))
    ).staging.flights
    assert (last - first) / 30 == pytest.approx(times[-1], abs=0.07)


def hasty_jump():
    """From standing to its take-off in 5 frames, and up from its landing in 7."""
    motion, takeoff, touchdown = made.jump()
    frames = np.r_[np.linspace(0, takeoff, 6), takeoff + 1 : touchdown, np.linspace(takeoff, 0, 8)]
    return sampled(motion, frames), touchdown - takeoff


def test_a_crouch_that_is_keyed_faster_than_a_fall_is_slowed_and_its_flight_is_not(tmp_path):
    motion, in_the_air = hasty_jump()
    clip = load_clip(made.write_library(tmp_path / "a.glb", Jump=motion))
    ((takeoff, touchdown),) = find_jumps(clip).staging.flights
    assert "crouches faster than a body can fall" in " ".join(clip.notes)
    assert touchdown - takeoff == pytest.approx(in_the_air, abs=2)
    heights = com_of(clip.body, clip.motion)[:, 1]
    for ground in (heights[:takeoff], heights[:touchdown:-1]):
        assert ground[0] - ground.min() < 9.81 / 4 * (ground.argmin() / 30) ** 2


def test_a_jump_at_the_pace_of_a_body_keeps_its_frames(tmp_path):
    motion = made.jump()[0]
    assert len(load_clip(made.write_library(tmp_path / "a.glb", Jump=motion)).motion) == len(motion)


def test_no_frame_rate_is_advised_that_the_steps_of_the_take_rule_out(tmp_path):
    motion, takeoff, touchdown = made.jump()
    slow = sampled(motion, np.arange(0, len(motion) - 1, 0.25))
    walk = made.move("walk", 1.3, 3)[0]
    walk = shifted(walk, (slow.root_positions[0] - walk.root_positions[-1]) * (1, 0, 1))
    for take, first, rate in ((slow, 0, 120), (joined(walk, slow), len(walk), None)):
        write_motion(tmp_path / "a.bvh", take)
        flight = first + 4 * takeoff, first + 4 * touchdown
        assert find_jumps(load_clip(tmp_path / "a.bvh"), [flight]).likely_fps == rate


def test_slow_flights_of_a_long_recording_are_no_jumps_if_its_steps_are_at_their_pace(tmp_path):
    motion = made.jump()[0]
    slow = sampled(motion, np.r_[np.zeros(600), np.arange(0, len(motion) - 1, 0.25)])
    walk = made.move("walk", 1.3, 3)[0]
    walk = shifted(walk, (slow.root_positions[0] - walk.root_positions[-1]) * (1, 0, 1))
    for take, count in ((slow, 1), (joined(walk, slow), 0)):
        write_motion(tmp_path / "a.bvh", take)
        assert len(find_jumps(load_clip(tmp_path / "a.bvh")).staging.flights) == count
