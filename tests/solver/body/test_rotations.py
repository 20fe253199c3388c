import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.interpolate import BSpline
from scipy.spatial.transform import Rotation

from solver.body import rotations as rot
from solver.body.splines import basis_matrix, clamped_knots

RNG = np.random.default_rng(0)
A, B = (Rotation.from_rotvec(RNG.normal(0, 1.5, (50, 3))) for _ in "ab")
VECTORS = RNG.normal(size=(50, 3))


def test_rotations_agree_with_scipy():
    a, b = A.as_quat(), B.as_quat()
    assert_allclose(rot.rotate(a, VECTORS), A.apply(VECTORS), atol=1e-12)
    assert_allclose(rot.to_matrix(rot.multiply(a, b)), (A * B).as_matrix(), atol=1e-12)
    assert_allclose(rot.log(-a), A.as_rotvec(), atol=1e-12)
    assert_allclose(rot.to_matrix(rot.exp(VECTORS)), Rotation.from_rotvec(VECTORS).as_matrix(), atol=1e-12)


@pytest.mark.parametrize("q", [A.as_quat(), np.eye(4)])
def test_matrices_convert_back_even_at_half_a_turn(q):
    assert rot.angle_between(rot.from_matrix(rot.to_matrix(q)), q).max() < 1e-12


@pytest.mark.parametrize("end", [VECTORS[::-1], VECTORS, -VECTORS])
def test_swing_reaches_any_direction(end):
    assert_allclose(rot.rotate(rot.swing(VECTORS, end), rot.unit(VECTORS)), rot.unit(end), atol=1e-9)


def test_align_recovers_a_rotation_from_two_directions():
    side = VECTORS[::-1]
    assert (
        rot.angle_between(rot.align(VECTORS, side, A.apply(VECTORS), A.apply(side)), A.as_quat()).max() < 1e-9
    )


@pytest.mark.parametrize("derivative", [0, 1, 2])
def test_the_spline_basis_agrees_with_scipy(derivative):
    knots, times = clamped_knots(np.array([0, 0.1, 0.45, 0.5, 1])), np.linspace(0, 1, 41)
    assert_allclose(
        basis_matrix(knots, times, derivative), BSpline(knots, np.eye(7), 3)(times, derivative), atol=1e-9
    )


def test_the_basis_agrees_with_scipy_on_the_knots_and_beyond_them():
    knots, points = np.r_[[0.0] * 4, 0.1, 0.15, 0.7, [1.0] * 4], np.random.default_rng(0).normal(size=7)
    times = np.r_[knots, np.linspace(-0.1, 1.1, 37)]
    assert_allclose(basis_matrix(knots, times) @ points, BSpline(knots, points, 3)(times))
