"""What a chain keeps of a clip, and what it refuses."""

from dataclasses import replace

import numpy as np
import pytest

from precompute.io.formats.motion_files import write_motion
from precompute.jumps.clip import load_clip
from precompute.jumps.jumps import find_jumps
from solver.body import rotations as rot
from solver.body.splines import smoothstep
from solver.body.t_pose import LEFT
from solver.spacetime.families.made_up import LegAngles, with_legs
from tests import game_clips as made
from tests.support import SHARED, audit, hangtime, needs_shared


def play(folder, clip, *flags):
    replay = folder / "in.csv"
    replay.write_text("time,x,z\n0,0,0\n0.5,0,1\n2.5,0,-1\n4.5,0.7,0.7\n6,0,0\n")
    return hangtime(
        "play",
        "--clip",
        clip,
        *flags,
        "--headless",
        "--replay",
        replay,
        "--seconds",
        8,
        "--record",
        folder / "take.bvh",
    )


@pytest.fixture(autouse=True)
def own_data(tmp_path, monkeypatch):
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path))


def assert_hops_on(foot, take):
    clip = load_clip(take)
    balls = clip.motion.world()[0][:, [leg.ball for leg in clip.body.humanoid.legs], 1]
    assert balls[:, foot].min() < 0.04 and balls[:, 1 - foot].min() > 0.08
    assert len(find_jumps(clip).staging.flights) >= 5


def test_a_one_footed_hop_stays_on_that_foot(tmp_path):
    body, motion = made.body(), made.jump()[0]
    left, rotations = body.skeleton.subtree(body.humanoid.legs[0].hip), motion.rotations.copy()
    rotations[:, left] = with_legs(body, body.t_pose, (LegAngles(75, 125, 0),) * 2)[left]
    write_motion(tmp_path / "hop.bvh", replace(motion, rotations=rotations))
    done = play(tmp_path, tmp_path / "hop.bvh")
    assert done.status == 0, done.err
    assert_hops_on(1, tmp_path / "take.bvh")


def test_a_somersault_is_refused_with_that_reason(tmp_path):
    motion, takeoff, touchdown = made.jump()
    turn = 2 * np.pi * smoothstep(np.clip((np.arange(len(motion)) - takeoff) / (touchdown - takeoff), 0, 1))
    rotations = motion.rotations.copy()
    rotations[:, 0] = rot.multiply(rot.exp(np.outer(turn, LEFT)), rotations[:, 0])
    write_motion(tmp_path / "flip.bvh", replace(motion, rotations=rotations))
    done = play(tmp_path, tmp_path / "flip.bvh")
    assert done.status == 2 and "tips over" in done.err and "--extent" not in done.err


@needs_shared
@pytest.mark.parametrize("name", ["moves/accad_B18_Walk2Leap2Walk.bvh", "game/rpm_M_Run_Jump_001.glb"])
def test_a_real_leap_plays_and_passes_the_audit(tmp_path, name):
    done = play(tmp_path, SHARED / "data" / name)
    assert done.status == 0, done.err
    verdict = audit(tmp_path / "take.bvh")
    assert verdict["broken"] == [] and len(verdict["flights"]) >= 5


@needs_shared
def test_the_captured_one_footed_hop(tmp_path):
    assert play(tmp_path, SHARED / "data/cmu/49_02.bvh", "--frames", "1001:1141").status == 0
    assert_hops_on(0, tmp_path / "take.bvh")
    assert audit(tmp_path / "take.bvh")["broken"] == []
