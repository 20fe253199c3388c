import numpy as np

from precompute.character.keyposes.character import bundled_body
from precompute.tools.flight.tricks import read_trick
from solver.flight.flight import Flight
from solver.flight.optimise import Cost, set_up


def disturbed():
    keys = read_trick("rudi-out").key_poses(bundled_body())._replace(measured=True)
    unknowns = set_up(bundled_body(), keys, detail=0.5)
    shifts = np.random.default_rng(1).normal(0, 0.07, unknowns.start().shifts.shape)
    return unknowns, unknowns.point(shifts, keys.times * np.linspace(0.95, 1, len(keys.times)))


def test_every_jacobian_matches_finite_differences():
    unknowns, point = disturbed()
    direction = np.random.default_rng(2).normal(size=point.shifts.shape)
    ahead, behind = (
        unknowns.point(point.shifts + step * direction, point.key_times) for step in (1e-7, -1e-7)
    )
    for term in Cost(unknowns, wall=3.0).terms:
        expected = (term.residuals(ahead) - term.residuals(behind)) / 2e-7
        found = term.jacobian(point).matrix(direction.size) @ direction.ravel()
        assert np.linalg.norm(found - expected) <= 1e-4 * np.linalg.norm(expected), type(term).__name__


def test_the_objective_is_the_square_of_the_mean_force():
    unknowns, point = disturbed()
    residuals = Cost(unknowns, wall=3.0).terms[0].residuals(point)
    flight = Flight(unknowns.body, point.curves, unknowns.keys.launch, point.key_times)
    np.testing.assert_allclose(np.linalg.norm(residuals), flight.mean_force(), rtol=0.01)
