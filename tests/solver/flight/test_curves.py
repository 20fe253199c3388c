import numpy as np

from solver.body import rotations as rot
from solver.body.splines import clamped_knots, greville
from solver.flight.curves import Curves

KNOTS = clamped_knots(np.array([0.0, 0.1, 0.45, 0.5, 1.2, 1.3, 2.0]))
CURVES = Curves.of(KNOTS, rot.exp(np.random.default_rng(0).normal(0, 0.7, (len(KNOTS) - 4, 2, 3))))
TIMES = np.linspace(0.013, 1.987, 23)


def test_velocities_and_accelerations_are_the_derivatives():
    step = 1e-6
    before, now, after = (CURVES.state(TIMES + shift) for shift in (-step, 0, step))
    turned = rot.log(rot.multiply(rot.inverse(before.rotations), after.rotations))
    np.testing.assert_allclose(now.velocities, turned / (2 * step), atol=1e-5)
    np.testing.assert_allclose(
        now.accelerations, (after.velocities - before.velocities) / (2 * step), atol=1e-4
    )
    np.testing.assert_allclose(np.linalg.norm(now.rotations, axis=-1), 1, atol=1e-12)


def test_acceleration_is_continuous_across_uneven_knots():
    for left, right in zip(CURVES.state(KNOTS[4:-4] - 1e-10), CURVES.state(KNOTS[4:-4] + 1e-10), strict=True):
        np.testing.assert_allclose(left, right, atol=1e-4)


def test_the_sign_of_a_control_point_does_not_matter():
    signs = np.where(np.arange(len(CURVES.controls)) % 2, -1, 1)[:, None, None]
    flipped = Curves.of(KNOTS, CURVES.controls * signs)
    assert rot.angle_between(flipped.rotations(TIMES), CURVES.rotations(TIMES)).max() < 1e-12


def test_a_steady_spin_of_many_turns_is_exact():
    knots, spin = clamped_knots(np.linspace(0, 2, 20) ** 1.2), np.array([9.0, 2.0, -4.0])
    state = Curves.of(knots, rot.exp(np.outer(greville(knots), spin))[:, None]).state(TIMES)
    np.testing.assert_allclose(state.velocities[:, 0], np.tile(spin, (len(TIMES), 1)), atol=1e-9)
    np.testing.assert_allclose(state.accelerations, 0, atol=1e-8)
