"""The bounded least squares, beside SciPy's."""

import numpy as np
import pytest
from scipy.optimize import lsq_linear

from solver.control.runner.planning.bounds import solve_bounded
from solver.control.runner.planning.least_squares import FEASIBLE, LEAST, ROW, add_row, clear, empty_system


@pytest.mark.parametrize("seed", range(20))
def test_it_finds_the_optimum_within_the_bounds(seed):
    random = np.random.default_rng(seed)
    count = 6
    rows = random.normal(size=(9, count)) + random.normal(size=(9, 1))
    targets = rows @ random.uniform(-60, 140, count)
    least = random.uniform(0, 10, count)
    system = empty_system()
    clear(system, count)
    system.rows[LEAST, :count] = least
    for row, target in zip(rows, targets, strict=True):
        system.rows[ROW, :count] = row
        add_row(system, count, complex(target), 1.0)

    solve_bounded(system, count, 80.0, True)

    expected = lsq_linear(rows, targets, (least, 80.0), method="bvls").x
    assert system.rows[FEASIBLE, :count] == pytest.approx(expected, abs=0.1)
