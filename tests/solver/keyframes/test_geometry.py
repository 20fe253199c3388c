import numpy as np
import pytest

from solver.keyframes.geometry import curvature_and_torsion, derivative

TIMES = np.arange(120) / 120


@pytest.mark.parametrize("pitch", [0.2, -0.2])
def test_a_helix_has_its_curvature_and_torsion_at_any_speed(pitch):
    radius, angles = 0.5, 3 * TIMES + 2 * TIMES**2
    helix = np.column_stack([radius * np.cos(angles), radius * np.sin(angles), pitch * angles])
    curvature, torsion = curvature_and_torsion(helix, 120)
    right = np.array([radius, pitch]) / (radius**2 + pitch**2)
    assert np.allclose(np.column_stack([curvature, torsion])[3:-3], right, rtol=1e-5)
    assert np.allclose(np.column_stack([curvature, torsion]), right, rtol=2e-2)


@pytest.mark.parametrize("order", [1, 2, 3])
def test_differences_are_exact_on_polynomials_right_to_the_ends(order):
    polynomial = np.polynomial.Polynomial(np.arange(1.0, order + 3))
    found = derivative(polynomial(TIMES)[:, None], order, 1 / 120)[:, 0]
    assert np.allclose(found, polynomial.deriv(order)(TIMES), atol=1e-5)


def test_still_slow_straight_and_short_paths_have_neither():
    crawl = 1e-4 * np.column_stack([np.cos(9 * TIMES), np.sin(9 * TIMES), TIMES])
    line = np.outer(TIMES + TIMES**2, [1, 2, 3])
    for path in (np.ones((9, 3)), crawl, line, line[:1], line[:2]):
        assert np.abs(curvature_and_torsion(path, 120)).max() < 1e-6
