import numpy as np
import pytest

from solver.body import rotations as rot
from solver.body.errors import InputError
from solver.control.aim.inverse import Reacher
from solver.control.family.channels import track_of
from solver.control.pose.playback import poses_at
from tests.jumping import VOLUME, bundled, solved


def reacher_for(family, joint, grid=None, offset=(0, 0, 0)):
    return Reacher(family.body, grid or family.grid, family.body.skeleton.index(joint), offset)


def played(reacher, parameters, time):
    """Where the point is when the whole blend is played, leg IK included."""
    probe = reacher.probe
    pose = poses_at(probe.rig, track_of(reacher.blender(parameters)), np.array([time]))
    return pose.positions[0, probe.joint] + rot.rotate(pose.world[0, probe.joint], probe.offset)


def anywhere(rng, axes):
    """Each parameter is on a sample half of the time, which gives nodes and cell borders."""
    return [rng.choice([rng.uniform(a.values[0], a.values[-1]), rng.choice(a.values)]) for a in axes]


@pytest.mark.parametrize(
    ("make", "time"),
    [
        (lambda: reacher_for(bundled(), "RightHand"), 1.5),
        (lambda: reacher_for(bundled(), "LeftLeg", bundled().chain.hops), 1.15),
        (lambda: reacher_for(solved(*VOLUME), "Head", offset=(0, 0.1, 0.1)), 0.8),
    ],
    ids=["hand in four dimensions", "knee in a turning landing", "forehead in a volume"],
)
def test_a_thousand_reachable_targets_are_hit_within_a_millimetre(make, time):
    reacher, rng = make(), np.random.default_rng(0)
    for _ in range(1000):
        target = played(reacher, anywhere(rng, reacher.blender.grid.axes), time)
        hit = reacher.solve(target, time)
        assert np.linalg.norm(played(reacher, hit.parameters, time) - target) < 1e-3 and hit.miss < 1e-3


def test_a_moving_target_is_followed_smoothly_across_samples():
    reacher = reacher_for(solved(*VOLUME), "Head")
    node = np.mean(reacher.blender.grid.samples.stages.ravel()[1:3])
    path = np.linspace((-0.4, 0.0, 0.0), (0.4, 0.6, 0.25), 101)
    for parameters in path:
        times = reacher.blender(parameters).times
        time = np.interp(node, np.arange(len(times)), times)
        hit = reacher.solve(played(reacher, parameters, time), node=node)
        assert np.allclose(hit.parameters, parameters, atol=1e-3) and hit.time == pytest.approx(
            time, abs=1e-3
        )


@pytest.mark.parametrize("target", [(3.0, 1.8, 0.2), (0.05, 0.5, 0.1), (-1.0, 4.0, -1.0)])
def test_a_target_out_of_reach_gives_the_nearest_motion_and_the_miss(target):
    reacher, rng = reacher_for(solved(*VOLUME), "Head"), np.random.default_rng(1)
    hit = reacher.solve(target, 0.8)
    assert hit.miss == pytest.approx(np.linalg.norm(played(reacher, hit.parameters, 0.8) - target), abs=1e-6)
    others = [played(reacher, anywhere(rng, reacher.blender.grid.axes), 0.8) for _ in range(150)]
    assert 0.1 < hit.miss <= np.linalg.norm(np.subtract(others, target), axis=1).min() + 1e-3


def test_a_point_that_no_parameter_moves_is_reported_where_it_is():
    reacher = reacher_for(bundled(), "LeftToeBase")
    hit = reacher.solve((1, 0, 1), 0.1)
    assert np.allclose(hit.position, played(reacher, (0, 0, 0, 0), 0.1), atol=1e-5)


@pytest.mark.parametrize(
    ("target", "time"), [((0, 1), 1), ((np.nan, 1, 0), 1), ((0, 1, 0), -1), ((0, 1, 0), 99)]
)
def test_bad_questions_are_refused(target, time):
    with pytest.raises(InputError):
        reacher_for(bundled(), "Head").solve(target, time)
