import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import sparse
from scipy.sparse.linalg import spsolve

from solver.body.splines import basis_matrix
from solver.spacetime.clip import prefit
from solver.spacetime.edit import Edit, first_guess
from solver.spacetime.linalg.assembly import Batch, factorise
from solver.spacetime.linalg.skyline import Skyline, least_squares_step
from solver.spacetime.linalg.sparsity import Jacobian, Sparsity, elimination_order
from solver.spacetime.problem import Problem
from solver.spacetime.solution import solve_problem
from solver.spacetime.sqp import minimise
from solver.spacetime.terms.limits import Pins
from solver.spacetime.terms.rows import Evaluation, evaluate
from solver.spacetime.terms.terms import AT_MOST, HARD
from tests.jump_support import prepared


def as_matrix(jacobian, columns):
    starts, indices, slopes = (part.copy() for part in jacobian)
    return sparse.csr_array((slopes, indices, starts), shape=(len(starts) - 1, columns))


def test_every_jacobian_agrees_with_finite_differences():
    problem = Problem(*first_guess(prepared()[1], Edit({1: (0.3, 0.1, 0.5)}, {2: 2.0}, {0: 0.2})))
    rows, rng = problem.rows, np.random.default_rng(0)
    evaluation = Evaluation.empty(rows)

    def values(x):
        evaluate(rows, x, evaluation, np.False_)
        return evaluation.values.copy()

    for _ in range(4):
        x, direction = (
            problem.start + rng.normal(0, 0.6, problem.layout.size),
            rng.normal(size=problem.layout.size),
        )
        numeric = (values(x + 1e-6 * direction) - values(x - 1e-6 * direction)) / 2e-6
        values(x)
        evaluate(rows, x, evaluation, np.True_)
        analytic = as_matrix(evaluation.jacobian, len(x)) @ direction
        assert_allclose(analytic, numeric, rtol=1e-5, atol=1e-5)


@pytest.mark.parametrize("unknowns", [1, 8, 61, 200])
@pytest.mark.parametrize("batched", [0, 0.6, 1])
@pytest.mark.parametrize("held_share", [0, 0.2])
def test_the_banded_step_is_the_dense_least_squares_step(unknowns, batched, held_share):
    rng = np.random.default_rng(unknowns)
    widths = rng.integers(1, 20, 3 * unknowns)
    columns = np.concatenate(
        [(rng.integers(unknowns) + rng.integers(0, 30, w)).clip(0, unknowns - 1) for w in widths]
    )
    jacobian = Jacobian(np.r_[0, np.cumsum(widths)], columns, rng.normal(size=len(columns)))
    weights, values = rng.uniform(-1, 3, len(widths)).clip(0), rng.normal(size=len(widths))
    held = (rng.random(unknowns) < held_share) & (np.arange(unknowns) > 0)
    order = elimination_order(held, rng.integers(unknowns, size=unknowns // 5))
    labels = rng.integers(unknowns, size=int(batched * len(widths)))
    sparsity = Sparsity.of(jacobian, order, unknowns, labels)
    batch, matrix, step = Batch.empty(sparsity), Skyline.empty(sparsity), np.zeros(unknowns)
    matrix.values[:] = np.nan
    assert not factorise(jacobian, weights, -1e6, batch, matrix)
    assert factorise(jacobian, weights, 0.5, batch, matrix)
    least_squares_step(jacobian, weights * values, matrix, step)
    dense = as_matrix(jacobian, unknowns).toarray() * ~held
    normal = dense.T * weights @ dense + 0.5 * np.eye(unknowns)
    assert_allclose(step, -np.linalg.solve(normal, dense.T @ (weights * values)), atol=1e-9)


def test_control_points_fill_whole_panels():
    problem = Problem(prepared()[1])
    panels = problem.rows.sparsity.places[problem.layout.controls] // 8
    assert len(set(panels)) <= len(panels) // 8 + 2


@pytest.mark.parametrize(
    ("edit", "shared"),
    [
        (Edit({1: (0.3, 0.0, 0.5)}, {2: 2.0}), True),
        (Edit({0: (-0.2, 0.0, 0.1), 1: (0.3, 0.0, 0.5)}), True),
        (Edit({2: (0.3, 0.02, 0.5)}), True),
        (Edit({1: (0.0, 0.6, 0.0)}), False),
        (Edit(apexes={0: 0.2}), False),
        (Edit(apexes={0: 0.2}, keep="timing"), False),
    ],
)
def test_a_moved_problem_is_the_one_built_afresh(edit, shared):
    seed = prepared()[1]
    unedited, guess = Problem(seed), first_guess(seed, edit)
    moved, fresh = unedited.moved(*guess), Problem(*guess)
    assert (moved.rows.sparsity is unedited.rows.sparsity) == shared
    np.testing.assert_equal(moved.start, fresh.start)
    solved, evaluation = minimise(moved.rows, moved.start), Evaluation.empty(fresh.rows)
    evaluate(fresh.rows, solved.x, evaluation, np.False_)
    assert_allclose(solved.values, evaluation.values, atol=1e-9)
    np.testing.assert_equal(moved.rows.weights, fresh.rows.weights)
    minimise(moved.rows, np.full(len(solved.x), np.nan), moved.scratch)  # must leave nothing behind
    np.testing.assert_equal(minimise(moved.rows, moved.start, moved.scratch).x, solved.x)
    np.testing.assert_equal(unedited.rows, Problem(seed).rows)


def test_pinned_poses_come_out_as_given():
    problem = Problem(prepared()[1])
    free, ends = solve_problem(problem), np.array([0, len(problem.layout.nodes) - 1])
    pins = Pins(ends, free.trajectory.com[ends] + 0.02, free.angles[ends] + 0.05, np.array([20]))
    pinned = solve_problem(Problem(problem.seed, pins=pins))
    assert pinned.converged
    assert_allclose(pinned.trajectory.com[ends], pins.com, atol=1e-12)
    assert_allclose(pinned.angles[ends], pins.angles, atol=1e-12)
    assert pinned.controls[20] == 0


def test_a_solution_is_stationary_for_the_rows_as_stated():
    """Limits that are only near brake the steps; they must not hold the result away from the optimum."""
    problem = Problem(*first_guess(prepared()[1], Edit({1: (0.5, 0.0, 0.5)}, {2: 1.5})))
    rows, solved = problem.rows, minimise(problem.rows, problem.start)
    evaluation = Evaluation.empty(rows)
    for linearise in (np.False_, np.True_):
        evaluate(rows, solved.x, evaluation, linearise)
    jacobian = sparse.diags(rows.weights) @ as_matrix(evaluation.jacobian, len(solved.x))
    values, hard = rows.weights * evaluation.values, rows.kinds == HARD
    soft = ~hard & ((rows.kinds != AT_MOST) | (values > 0))
    normal = jacobian[soft].T @ jacobian[soft] + 1e-6 * sparse.eye(len(solved.x))
    system = sparse.bmat([[normal, jacobian[hard].T], [jacobian[hard], -1e-12 * sparse.eye(hard.sum())]])
    step = spsolve(system.tocsc(), -np.r_[jacobian[soft].T @ values[soft], values[hard]])[: len(solved.x)]
    assert np.square(values[soft]).sum() == pytest.approx(solved.objective)
    assert np.square(values[soft] + jacobian[soft] @ step).sum() > 0.995 * solved.objective


def test_splines_join_the_flights_in_value_and_slope_whatever_their_control_points():
    seed = prepared()[1]
    curves, controls = seed.curves, np.random.default_rng(0).normal(size=len(seed.curves.controls))
    falls = curves.falls(seed.nodes.times, seed.gravity)
    for spline in curves.splines:
        points, vertical = controls[spline.columns] + spline.fall @ falls, spline.component == 1
        value, slope = (basis_matrix(spline.knots, spline.knots[[0, -1]], d) @ points for d in (0, 1))
        for air, (takeoff, touchdown) in enumerate(curves.airs):
            launch, seconds = (
                controls[6 * air + spline.component],
                np.ptp(seed.nodes.times[[takeoff, touchdown]]),
            )
            if spline.last == takeoff:
                assert (value[1], slope[1]) == pytest.approx((launch, -9.81 * vertical))
            if spline.first == touchdown:
                assert value[0] == pytest.approx(launch - 9.81 * seconds * vertical)
                assert vertical or slope[0] == pytest.approx(0)


def test_fitted_knots_beat_even_ones(monkeypatch):
    times = np.arange(31) / 30
    momentum = np.tile(np.tanh((times[1:, None] - 0.72) / 0.04), 6)

    def error():
        curves = prefit.prefit(times, np.zeros(30, bool), momentum, np.full(31, 9.81))
        return np.square(curves.means(curves.controls, np.zeros(0)) - momentum).sum()

    fitted = error()
    monkeypatch.setattr(prefit, "_KNOT_ROUNDS", 1)
    assert fitted < 0.5 * error()
