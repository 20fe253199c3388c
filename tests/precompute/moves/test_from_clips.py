"""Move sets in the style of the user's clips."""

import json
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from hangtime import Character, Moves
from precompute.clips.gait import find_gait
from precompute.clips.splicing import backwards
from precompute.io.formats.motion_files import read_motion, write_motion
from precompute.jumps.clip import load_clip
from precompute.moves.mirroring import mirrored_poses
from precompute.moves.own_jumps import blended
from precompute.moves.tips import with_stubs_beyond_tips
from precompute.moves.trunk import with_steady_trunk, with_straighter_back
from solver.body import rotations as rot
from solver.body.errors import InputError
from solver.body.motion import Motion
from solver.body.t_pose import FORWARD
from solver.strides.solve import solve_move
from tests import game_clips as made
from tests.support import SHARED, hangtime, needs_shared


def with_arm_out(motion, side):
    """One arm is held out to its side, which no bundled move does."""
    shoulder, rotations = made.body().humanoid.arms[side].shoulder, motion.rotations.copy()
    rotations[:, shoulder] = made.body().t_pose[shoulder]
    return replace(motion, rotations=rotations)


def played(moves, speed, seconds, jump_at=np.inf, hold=0.5):
    character = Character(moves)
    times = np.arange(round(60 * seconds)) / 60
    poses = (
        character.step(1 / 60, (0, speed / character.top_speed), bool(0 < time - jump_at < hold))
        for time in times
    )
    roots, rotations = zip(
        *((pose.positions[0].copy(), pose.local_rotations.copy()) for pose in poses), strict=True
    )
    return Motion(moves._solved.body.skeleton, 60.0, np.array(roots), np.array(rotations))


def arms_out(moves, motion):
    """(frames, 2): 1 for an upper arm that points to its side, 0 for one that hangs."""
    at, arms = motion.world()[0], moves._solved.body.humanoid.arms
    return np.stack([rot.unit(at[:, arm.elbow] - at[:, arm.shoulder])[:, 0] for arm in arms], axis=1) * [
        1,
        -1,
    ]


@pytest.fixture(scope="module")
def library(tmp_path_factory):
    run = with_arm_out(made.in_place(made.move("run", 3.4)[0]), 0)
    takes = {"Idle": made.idle(), "Jog": run, "Jump": with_arm_out(made.jump()[0], 1)}
    return made.write_library(tmp_path_factory.mktemp("library") / "hero.glb", **takes)


@pytest.fixture(scope="module")
def moves(library):
    return Moves.from_clips(library=library)


def test_it_says_what_it_chose_and_what_it_filled_in(moves):
    said = " ".join(moves.notes)
    assert "Run: hero.glb#Jog (3." in said and "Jump: hero.glb#Jump (from standing" in said
    assert "The walk is made from the bundled poses." in said


def test_the_run_keeps_its_cadence_and_its_style_reaches_other_speeds(moves):
    own = find_gait(made.body(), made.move("run", 3.4)[0])
    gait = find_gait(moves._solved.body, played(moves, own.speed, 5)[150:])
    assert gait.steps_per_second == pytest.approx(own.steps_per_second, rel=0.05)
    for speed in (2.4, 5.8):
        left, right = arms_out(moves, played(moves, speed, 4)[180:]).mean(0)
        assert left > 0.8 and right < 0.4
    assert arms_out(moves, played(moves, 1.2, 3)).max() < 0.5


def test_the_jump_keeps_its_style_in_the_air(moves):
    motion = played(moves, 0.0, 2, jump_at=0.2)
    left, right = arms_out(moves, motion)[motion.world()[0][:, moves._solved.body.humanoid.hips, 1].argmax()]
    assert right > 0.8 and left < 0.6


@pytest.fixture(scope="module")
def snappy(tmp_path_factory):
    """Its arms hang until mid-flight, and are straight out from the next frame to the landing."""
    motion, takeoff, touchdown = made.jump()
    rotations = motion.rotations.copy()
    snap = slice((takeoff + touchdown) // 2, touchdown)
    for arm, sign in zip(made.body().humanoid.arms, (-1, 1), strict=True):
        rotations[:, arm] = made.body().t_pose[list(arm)]
        rotations[:, arm.shoulder] = rot.exp(sign * np.radians(85) * FORWARD)
        rotations[snap, arm.shoulder] = made.body().t_pose[arm.shoulder]
    path = tmp_path_factory.mktemp("snappy") / "jump.glb"
    return Moves.from_clips(jump=made.write_library(path, Jump=replace(motion, rotations=rotations)))


@pytest.mark.parametrize("hold", [0.08, 0.5])
def test_a_keyed_snap_is_no_jolt_in_a_jump_of_any_height(snappy, hold):
    motion = played(snappy, 0.0, 2, jump_at=0.2, hold=hold)
    wrists = motion.world()[0][:, [arm.wrist for arm in snappy._solved.body.humanoid.arms]]
    assert np.linalg.norm(np.diff(wrists, 2, axis=0), axis=2).max() * 60**2 < 450  # the audit's limit
    assert arms_out(snappy, motion).max() > 0.6


def test_a_tap_does_not_fling_back_arms_that_hang(snappy):
    motion = played(snappy, 0.0, 2, jump_at=0.2, hold=0.08)
    at, humanoid = motion.world()[0], snappy._solved.body.humanoid
    top = at[:, humanoid.hips, 1].argmax()
    arm = humanoid.arms[0]
    assert (rot.unit(at[top - 8 : top, arm.elbow] - at[top - 8 : top, arm.shoulder]) @ FORWARD).min() > -0.3


def test_it_is_solved_once_and_the_command_writes_the_same(library, moves, tmp_path):
    solves = []
    Moves.from_clips(library=library, progress=lambda done, total: solves.append(done))
    assert not solves
    done = hangtime("precompute", "--family", "moves", "--moves", library, "-o", tmp_path / "m.npz")
    assert done.status == 0 and "hero.glb#Jog" in done.err
    assert np.array_equal(
        played(Moves.load(tmp_path / "m.npz"), 3, 1).rotations, played(moves, 3, 1).rotations
    )
    assert "A move set for" in hangtime("inspect", tmp_path / "m.npz").out


def test_the_wrong_clip_is_refused_with_the_reason(tmp_path):
    walk = made.move("walk", 1.3, 2)[0]
    for motion, reason in (
        (walk, "is a walk"),
        (backwards(walk), "backwards"),
        (made.jump()[0], "does not show a run"),
    ):
        write_motion(tmp_path / "clip.bvh", motion)
        with pytest.raises(InputError, match=reason):
            Moves.from_clips(run=tmp_path / "clip.bvh")
    with pytest.raises(InputError, match="No clip"):
        Moves.from_clips()


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--family moves --extent 1", "does not apply"),
        ("--family moves --fps 30", "is for reading a clip"),
        ("clip.bvh --family moves", "give it as --walk"),
        ("--family chain --run a.bvh", "add --family moves"),
        ("--family moves --run a.bvh --walk b.bvh --frames 0:9", "is for one clip"),
    ],
)
def test_flags_that_do_not_apply_are_refused(tmp_path, flags, said):
    done = hangtime("precompute", *flags.split(), "-o", tmp_path / "m.npz")
    assert done.status == 2 and said in done.err


def test_a_mirrored_pose_is_the_mirror_image():
    body, leap = made.body(), made.move("leap", 5.5)[0]
    mirror = replace(leap, rotations=mirrored_poses(body, leap.rotations))
    left, right = ([*leg, *arm] for leg, arm in zip(body.humanoid.legs, body.humanoid.arms, strict=True))
    own, image = (each.world()[0] - each.root_positions[:, None] for each in (leap, mirror))
    assert np.allclose(own[:, left] * [-1, 1, 1], image[:, right], atol=1e-6)
    assert np.ptp((own[:, left] - own[:, right]) @ FORWARD) > 0.5


def test_the_rigs_root_bone_is_kept_and_the_body_stays_above_the_floor(library, moves):
    skeleton = read_motion(library).skeleton
    assert tuple(moves.joint_names) == tuple(skeleton.names) and skeleton.names[0] != "Hips"
    body = skeleton.subtree(skeleton.names.index("Hips"))
    assert played(moves, 0.0, 2, jump_at=0.2).world()[0][:, body, 1].min() > -0.005


def test_a_bone_beyond_a_toe_tip_is_cut_short():
    clip = load_clip(Path("hop"))
    skeleton, ball = clip.body.skeleton, clip.body.humanoid.legs[0].ball
    names = list(skeleton.names)
    names[ball - 1 : ball + 1] = "Toe_End", "Toe_End_end"
    renamed = replace(clip.body, skeleton=replace(skeleton, names=tuple(names)))
    offsets = with_stubs_beyond_tips(clip._replace(body=renamed)).body.skeleton.offsets
    assert np.flatnonzero((offsets != skeleton.offsets).any(1)).tolist() == [ball]
    assert np.linalg.norm(offsets[ball]) < 0.01


def test_a_curled_back_is_straightened_and_the_limbs_point_as_they_did():
    body, curled = made.body(), made.jump()[0]
    humanoid, rotations = body.humanoid, curled.rotations.copy()
    rotations[:, humanoid.spine] = rot.exp(np.radians([60, 0, 0]) / len(humanoid.spine))
    before, after = (
        replace(curled, rotations=each).world()[1]
        for each in (rotations, with_straighter_back(body, rotations))
    )
    assert np.degrees(rot.angle_between(after[:, humanoid.hips], after[:, humanoid.chest])).max() < 23
    ends = [humanoid.head, *(joint for limb in (*humanoid.legs, *humanoid.arms) for joint in limb)]
    assert rot.angle_between(before[:, ends], after[:, ends]).max() < 1e-5


def test_a_blend_goes_one_way_round_though_its_poses_pass_half_a_turn_apart():
    angles = np.radians(np.linspace(160, 200, 21))
    own = rot.exp(angles[:, None, None] * FORWARD)
    halfway = blended(rot.identity(21, 1), own, np.full((21, 1), 0.5))
    assert np.degrees(rot.angle_between(halfway[:-1], halfway[1:])).max() < 1.01


def test_a_walk_is_solved_to_its_own_trunk_and_arms():
    body, keyed = made.body(), made.move("walk", 1.3)[1]
    upper = [body.humanoid.hips, *body.humanoid.spine, *(arm.shoulder for arm in body.humanoid.arms)]
    rotations = keyed.rotations.copy()
    rotations[:, upper] = body.t_pose[upper]
    draft = keyed._replace(rotations=rotations)
    plain, steady = (
        rot.angle_between(solve_move(body, each).draft.rotations[:, upper], rotations[:, upper]).max()
        for each in (draft, with_steady_trunk(body, draft))
    )
    assert steady < 0.3 * plain


def audited(path, *flags):
    command = [sys.executable, SHARED / "tools" / "audit_moves.py", path, "--json", *flags]
    return json.loads(subprocess.run(command, capture_output=True, text=True, check=False).stdout)


def with_usual_names(body, motion):
    """As the audit wants them."""
    humanoid, names = body.humanoid, [f"Joint{joint}" for joint in range(len(body.skeleton))]
    names[humanoid.hips] = "Hips"
    names[humanoid.head] = "Head"
    parts = "UpLeg", "Leg", "Foot", "ToeBase", "Arm", "ForeArm", "Hand"
    for side, leg, arm in zip(("Left", "Right"), humanoid.legs, humanoid.arms, strict=True):
        for joint, part in zip((*leg, *arm), parts, strict=True):
            names[joint] = side + part
    return replace(motion, skeleton=replace(motion.skeleton, names=tuple(names)))


@needs_shared
def test_the_quaternius_standing_jump_passes_the_audit(tmp_path):
    moves = Moves.from_clips(jump=SHARED / "data" / "game" / "AnimationLibrary_Godot_Standard.gltf")
    write_motion(tmp_path / "take.bvh", with_usual_names(moves._solved.body, played(moves, 0, 2.4, 0.3)))
    # The rig's root bone follows the hips under the floor. The test above holds the body itself out of it.
    assert set(audited(tmp_path / "take.bvh")["broken"]) <= {"inside_mm"}


@needs_shared
def test_a_captured_walk_swings_its_arms_within_15_percent(tmp_path):
    clip, take = SHARED / "data" / "moves" / "16_21.bvh", tmp_path / "take.bvh"
    theirs = audited(clip, "--gait", "--frames", "1:")
    write_motion(take, played(Moves.from_clips(walk=clip), theirs["speed_m_s"], 7))
    ours = audited(take, "--gait", "--frames", "180:")
    assert ours["arm_swing_deg"] == pytest.approx(theirs["arm_swing_deg"], rel=0.15)


@needs_shared
@pytest.mark.parametrize("name", ["02_03", "35_17", "35_20"])
def test_a_captured_run_passes_the_audit_and_stays_within_15_percent(tmp_path, name):
    clip, take = SHARED / "data" / "moves" / f"{name}.bvh", tmp_path / "take.bvh"
    theirs = audited(clip, "--gait", "--frames", "1:")
    write_motion(take, played(Moves.from_clips(run=clip), theirs["speed_m_s"], 7))
    assert audited(take)["broken"] == []
    ours = audited(take, "--gait", "--frames", "180:")
    for measure in ("speed_m_s", "steps_per_s", "thigh_swing_deg", "knee_most_deg", "arm_swing_deg"):
        assert ours[measure] == pytest.approx(theirs[measure], rel=0.15), measure
