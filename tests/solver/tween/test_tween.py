import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from solver.body import rotations as rot
from solver.tween.kernels import sine_cosine
from solver.tween.quality import Gauge, linear_blend
from solver.tween.tween import Tween
from tests.meshes import RINGS, TRIANGLES, bar, bends

TURN, SHIFT = rot.exp([1.0, -2.0, 0.7]), np.array([40.0, -7.0, 3.0])
BEAD = 0.03 * np.array([[1, 1, 1], [1, -1, -1], [-1, 1, -1], [-1, -1, 1.0]])
BEAD_TRIANGLES = np.array([[0, 1, 2], [0, 3, 1], [0, 2, 3], [1, 3, 2]])


def between(*poses, triangles=TRIANGLES):
    return Tween(np.array(poses), triangles)


def centred(shape):
    return shape - shape.mean(0)


@settings(max_examples=60, deadline=None, derandomize=True, database=None)
@given(st.integers(0, 9999), st.integers(2, 4), st.integers(1, 40), st.sampled_from([1e-4, 1.0, 1e4]))
def test_every_pose_of_any_tangle_of_triangles_comes_back(seed, count, faces, scale):
    """Random indices give degenerate and doubled triangles, unused vertices and several parts."""
    random = np.random.default_rng(seed)
    poses = scale * random.integers(0, 4, (count, 25, 3)) * random.uniform(0.5, 2, (count, 1, 3))
    tween = Tween(poses, random.integers(0, 25, (faces, 3)))
    for time, pose in zip(np.linspace(0, 1, count), poses, strict=True):
        assert np.abs(tween.at(time) - pose).max() < 1e-6 * scale
    assert np.abs(tween.at(0.37)).max() < 100 * scale


@pytest.mark.parametrize("degrees", [100, 360, 500])
def test_moving_both_poses_rigidly_moves_the_result(degrees):
    poses = bar(20), bar(degrees, twist=50)
    moved = between(*(rot.rotate(TURN, pose) + SHIFT for pose in poses))
    assert np.abs(moved.at(0.3) - (rot.rotate(TURN, between(*poses).at(0.3)) + SHIFT)).max() < 1e-7


@pytest.mark.parametrize("degrees", [90, 200, 270, 360, 540, 720, -360])
@pytest.mark.parametrize("time", [0.25, 0.5, 0.8])
def test_a_curled_bar_unrolls_evenly_and_its_base_does_not_turn(degrees, time):
    shape = between(bar(degrees), bar(0)).at(time)
    assert np.allclose(bends(shape), abs(degrees) * (1 - time) / (RINGS - 1), rtol=0.02)
    assert np.abs(centred(shape) - centred(bar(degrees * (1 - time)))).max() < 0.02


@pytest.mark.parametrize("degrees", [360, 720])
def test_a_curl_that_is_also_twisted_turned_and_noisy_unrolls(degrees):
    noise = 1e-3 * np.random.default_rng(0).normal(size=(4 * RINGS, 3))
    poses = np.array([bar(0), rot.rotate(TURN, bar(degrees, twist=40)) + noise])
    shape = Tween(poses, TRIANGLES).at(0.5)
    assert bends(shape).sum() == pytest.approx(degrees / 2, rel=0.1)
    assert Gauge(poses, TRIANGLES).measure(shape, 0.5).edges < 0.02


def test_a_rigid_turn_stays_rigid_and_the_centroid_goes_straight():
    start, axis = bar(70), np.radians(179) * np.array([0.6, 0.0, 0.8])
    end = rot.rotate(rot.exp(axis), start) + SHIFT
    shape = between(start, end).at(0.4)
    assert np.allclose(centred(shape), rot.rotate(rot.exp(0.4 * axis), centred(start)))
    assert np.allclose(shape.mean(0), 0.6 * start.mean(0) + 0.4 * end.mean(0))


def test_stretch_is_blended_linearly():
    poses = np.array([bar(0), bar(0) * (3.0, 0.5, 0.5)])
    assert np.allclose(Tween(poses, TRIANGLES).at(0.3), linear_blend(poses, 0.3))


@pytest.mark.parametrize("poses", [(0, 80), (0, 40, 80)])
@pytest.mark.parametrize("time", [-0.5, 1.5])
def test_beyond_the_poses_the_bend_carries_on(poses, time):
    shape = between(*map(bar, poses)).at(time)
    assert np.abs(centred(shape) - centred(bar(80 * time))).max() < 0.005


def test_the_spline_has_no_kink_at_any_pose():
    poses = [bar(0), rot.rotate(TURN, bar(120, 40)) + 1, 1.4 * bar(-300), bar(30, -60)]
    tween, step = between(*poses), 1e-6
    for time, pose in zip(np.linspace(0, 1, 4), poses, strict=True):
        arriving, leaving = (pose - tween.at(time - step)) / step, (tween.at(time + step) - pose) / step
        assert np.abs(leaving - arriving).max() < 1e-3 * np.abs(leaving).max()


def test_seams_stay_shut_even_with_every_triangle_apart():
    poses, corners = (bar(0), bar(250, 30)), TRIANGLES.ravel()
    soup = between(*(pose[corners] for pose in poses), triangles=np.arange(len(corners)).reshape(-1, 3))
    assert np.allclose(centred(soup.at(0.5)), centred(between(*poses).at(0.5)[corners]))


def test_an_open_sheet_rolls_up():
    strip = TRIANGLES[(TRIANGLES % 4 < 2).all(1)]
    used = np.unique(strip)
    shape = between(bar(0), bar(360), triangles=strip).at(0.5)[used]
    assert np.abs(centred(shape) - centred(bar(180)[used])).max() < 0.02


@pytest.mark.parametrize("curl", [170, 300])
def test_a_loose_part_rides_on_its_host_and_a_distant_one_keeps_its_place(curl):
    def scene(degrees):
        tip = bar(degrees)[-4:].mean(0) + rot.rotate(rot.exp([0, 0, np.radians(degrees)]), BEAD + 0.05)
        return np.concatenate([bar(degrees), tip, BEAD + 5, [[9.0, degrees, 9.0]]])

    count = 4 * RINGS
    triangles = np.concatenate([TRIANGLES, BEAD_TRIANGLES + count, BEAD_TRIANGLES + count + 4])
    shape, right = between(scene(0), scene(curl), triangles=triangles).at(0.5), scene(curl / 2)
    assert np.abs(centred(shape[: count + 4]) - centred(right[: count + 4])).max() < 0.01
    assert np.allclose(shape[count + 4 :], right[count + 4 :])


def test_the_callers_arrays_are_left_alone():
    poses, triangles = np.array([bar(0), bar(360)]), TRIANGLES.copy()
    poses.flags.writeable = triangles.flags.writeable = False
    assert np.isfinite(Tween(poses, triangles).at(0.5)).all()


def test_the_fast_sine_and_cosine_are_accurate():
    angles = np.linspace(-50, 50, 10001)
    assert np.abs(np.subtract(sine_cosine(angles), [np.sin(angles), np.cos(angles)])).max() < 1e-12
