from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from precompute.jumps.clip import load_clip
from solver.body import rotations as rot
from solver.control.pose.retarget import Retargeter


@pytest.fixture(scope="module")
def hop():
    return load_clip(Path("hop"))


def with_legs(body, factor):
    offsets = body.skeleton.offsets.copy()
    offsets[[joint for leg in body.humanoid.legs for joint in leg[1:3]]] *= factor
    return replace(body, skeleton=replace(body.skeleton, offsets=offsets))


def test_a_body_copies_itself_exactly(hop):
    positions, world = hop.motion.world()
    copy = Retargeter(hop.body, hop.body, hop.body.sole_depth)(positions, world)
    assert copy.positions == pytest.approx(positions, abs=1e-5)


@pytest.mark.parametrize("factor", [0.4, 1.3])
def test_other_legs_keep_the_feet_and_the_knee_angles(hop, factor):
    positions, world = hop.motion.world()
    copy = Retargeter(hop.body, with_legs(hop.body, factor), hop.body.sole_depth)(positions, world)
    for leg in hop.body.humanoid.legs:
        assert copy.positions[:, leg.ball] == pytest.approx(positions[:, leg.ball], abs=1e-3)
        bent = rot.angle_between(copy.local[:, leg.knee], hop.motion.rotations[:, leg.knee])
        assert np.degrees(bent).max() < 12


def test_a_lifted_foot_does_not_drag_the_planted_one(hop):
    left, right = hop.body.humanoid.legs
    standing = hop.motion[:30]
    rotations = np.repeat(standing.rotations[:1], 30, axis=0)
    rotations[:, right.knee] = rot.multiply(
        rotations[:, right.knee], rot.exp(np.linspace(0, 2, 30)[:, None] * (1, 0, 0))
    )
    roots = np.repeat(standing.root_positions[:1], 30, axis=0)
    positions, world = replace(standing, rotations=rotations, root_positions=roots).world()
    copy = Retargeter(hop.body, with_legs(hop.body, 0.5), hop.body.sole_depth)(positions, world)
    assert np.ptp(copy.positions[:, left.ball], axis=0).max() < 0.003
    assert copy.positions[-1, right.ball, 1] > 0.25


def test_upside_down_it_turns_about_its_middle(hop):
    motion, hips = hop.motion[:9], hop.body.humanoid.hips
    rotations = motion.rotations.copy()
    rotations[:, 0] = rot.exp(np.linspace(0.6, 1.4, 9)[:, None] * (np.pi, 0, 0))
    positions, world = replace(motion, rotations=rotations).world()
    copy = Retargeter(hop.body, with_legs(hop.body, 0.4), hop.body.sole_depth)(positions, world)
    assert np.ptp(copy.positions[:, hips] - positions[:, hips], axis=0).max() < 1e-9


def test_spread_arms_hang_further_out(hop):
    pose, wrists = [part[0] for part in hop.motion.world()], [arm.wrist for arm in hop.body.humanoid.arms]
    spread = Retargeter(hop.body, hop.body, hop.body.sole_depth, 0.5)(*pose)
    assert (spread.positions - pose[0])[wrists, 0] == pytest.approx([0.24, -0.24], abs=0.04)
