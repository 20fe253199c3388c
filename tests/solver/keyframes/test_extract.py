import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.interpolate import CubicSpline

from solver.body import rotations as rot
from solver.body.errors import InputError
from solver.keyframes.extract import Extractor
from solver.keyframes.freedoms import Compliance
from solver.keyframes.methods import METHODS
from solver.keyframes.objective import world_cost
from solver.keyframes.penalty import Penalty
from solver.keyframes.refit import Refit, fit_channels
from solver.keyframes.spline import KeySpline
from solver.keyframes.target import Target
from tests.motions import turning, waving

NO_CUTS = np.zeros(0, int)
each_method = pytest.mark.parametrize("method", METHODS)
repeatable = settings(max_examples=60, deadline=None, derandomize=True, database=None)


@st.composite
def motions(draw):
    """Smooth to wild, with or without moving bones, and with teleports."""
    frames, seed = draw(st.integers(1, 70)), draw(st.integers(0, 999))
    noise, stretchy = draw(st.sampled_from([0, 0.01, 3])), draw(st.booleans())
    motion = waving(frames, draw(st.integers(1, 5)), seed, noise, stretchy)
    for frame in draw(st.lists(st.integers(0, frames), max_size=3)):
        motion.root_positions[frame:] += 2.0
    return motion


@repeatable
@given(motions(), st.sampled_from([*METHODS, *["smooth"] * 5]), st.floats(-4.5, 0))
def test_a_tolerance_is_never_exceeded(motion, method, exponent):
    recovered = Extractor(motion, method).by_tolerance(10**exponent).recover()
    assert np.linalg.norm(recovered.world()[0] - motion.world()[0], axis=-1).max() <= 10**exponent


@repeatable
@given(motions(), st.sampled_from([*METHODS, *["smooth"] * 5]), st.floats(0, 1))
def test_a_count_is_exact(motion, method, share):
    count = max(round(share * len(motion)), 1)
    keys = Extractor(motion, method).by_count(count)
    assert len(np.unique(keys.frames)) == len(keys.poses) == count
    assert (keys.frames[0], keys.frames[-1]) == (0, (len(motion) - 1) * (count > 1))
    assert np.isfinite(keys.errors(motion)).all()


@each_method
def test_one_frame_and_a_motionless_clip(method):
    for motion, keys_needed in ((waving(1), 1), (turning(np.full(50, 30.0)), 2)):
        extractor = Extractor(motion, method)
        assert len(extractor.by_tolerance(1e-4)) == keys_needed
        for keys in (extractor.by_rate(0.2), extractor.by_count(1), extractor.by_tolerance(1e-4)):
            assert keys.errors(motion).max() < 1e-6


@each_method
def test_the_signs_of_quaternions_change_nothing(method):
    motion = waving(80)
    signs = np.random.default_rng(1).choice([-1, 1], (80, 4, 1))
    flipped = replace(motion, rotations=signs * motion.rotations)
    plain, other = (Extractor(one, method).by_count(9) for one in (motion, flipped))
    assert plain.frames.tolist() == other.frames.tolist()
    assert np.allclose(plain.errors(motion), other.errors(motion), atol=1e-6)


@pytest.mark.parametrize(("degrees", "count"), [(270, 2), (360, 2), (480, 3), (720, 3), (1440, 5), (1440, 8)])
def test_a_turn_past_half_way_between_keys_goes_the_long_way(degrees, count):
    motion = turning(np.linspace(0, degrees, 121))
    root = Extractor(motion).by_count(count).recover().rotations[:, 0]
    steps = np.degrees(rot.log(rot.multiply(rot.inverse(root[:-1]), root[1:]))[:, 1])
    assert steps.min() > 0
    assert np.degrees(rot.angle_between(root, motion.rotations[:, 0])).max() < degrees / (count - 1) / 50


def test_a_twist_that_moves_no_joint_is_kept():
    motion = turning(170 * np.sin(np.arange(120) / 10))
    motion = replace(motion, skeleton=replace(motion.skeleton, offsets=np.tile([0, 0.8, 0], (3, 1))))
    recovered = Extractor(motion).by_tolerance(1e-3).recover()
    assert np.degrees(rot.angle_between(recovered.rotations, motion.rotations)).max() < 2.5


def test_a_hinge_stays_a_hinge_and_a_still_joint_stays_still():
    motion = waving(90)
    motion.rotations[:, 1], motion.rotations[:, 2] = rot.yaw(np.sin(motion.times * 5)), rot.IDENTITY
    recovered = Extractor(motion).by_count(7).recover()
    assert np.abs(recovered.rotations[:, 1, [0, 2]]).max() < 1e-9
    assert np.abs(recovered.rotations[:, 2, :3]).max() < 1e-9


def test_a_reference_pose_at_the_start_costs_one_key():
    motion = waving(100)
    motion.rotations[0] = rot.yaw(2.0)
    with_it, without = Extractor(motion).by_count(11), Extractor(motion[1:]).by_count(10)
    assert with_it.cuts.tolist() == [1]
    assert with_it.errors(motion).max() < 1.5 * without.errors(motion[1:]).max()


def test_keys_gather_where_the_motion_is():
    frames = np.arange(300)
    keys = Extractor(turning(40 * np.sin(frames / 3) * np.exp(-(((frames - 220) / 20) ** 2)))).by_count(20)
    assert ((keys.frames > 170) & (keys.frames < 270)).sum() >= 15


@pytest.mark.parametrize("frames", [[0, 20], [0, 7, 20], [0, 1, 9, 20], [0, 3, 4, 11, 15, 20]])
def test_the_curve_is_scipys_not_a_knot_spline(frames):
    values = np.random.default_rng(0).normal(size=(len(frames), 2))
    ours, theirs = KeySpline(np.array(frames), NO_CUTS, 21), CubicSpline(frames, values)
    assert np.allclose(ours.sample(values), theirs(np.arange(21)))
    assert np.allclose(ours.slopes(values), theirs(frames, 1))


@pytest.mark.parametrize("bounding", [False, True])
@pytest.mark.parametrize("stretchy", [False, True])
def test_the_refit_gradient_matches_finite_differences(bounding, stretchy):
    target = Target(waving(30, stretchy=stretchy))
    refit = Refit(
        target, fit_channels(target, np.array([0, 5, 14, 22, 29]), NO_CUTS), Penalty(0.02, bounding)
    )
    change, way = 0.05 * np.random.default_rng(0).normal(size=(2, 5, Compliance(target).changes))
    slope = (refit.cost(change + 1e-6 * way)[0] - refit.cost(change - 1e-6 * way)[0]) / 2e-6
    assert np.vdot(refit.cost(change)[1], way) == pytest.approx(slope, rel=1e-5)


def test_impossible_requests_say_what_is_possible():
    with pytest.raises(InputError, match="1 to 10"):
        Extractor(waving(10)).by_count(11)
    with pytest.raises(InputError, match="smooth, even"):
        Extractor(waving(10), "best")
    far = waving(10)
    with pytest.raises(InputError, match="wider tolerance"):
        Extractor(replace(far, root_positions=far.root_positions + 1e5)).by_tolerance(1e-5)


def test_the_work_for_each_frame_does_not_grow_with_the_length(monkeypatch):
    def counted(target, penalty, table):
        longest.append(len(table))
        return world_cost(target, penalty, table)

    longest = []
    motion = waving(4000, noise=0.002)
    motion.root_positions[2000:] += 2.0
    monkeypatch.setattr("solver.keyframes.refit.world_cost", counted)
    keys = Extractor(motion).by_tolerance(0.01)
    assert keys.errors(motion).max() <= 0.01 and 300 < len(keys) < 1500
    assert max(longest) < len(motion) / 2


def test_memory_is_linear_in_the_joints():
    narrow = waving(10, 2000)
    skeleton = replace(narrow.skeleton, parents=(np.arange(2000) - 1) // 8)
    Extractor(waving(10)).by_count(3)
    tracemalloc.start()
    keys = Extractor(replace(narrow, skeleton=skeleton)).by_count(3)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert len(keys) == 3 and peak < 60e6
