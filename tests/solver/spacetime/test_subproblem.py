import numpy as np
import pytest
from scipy.optimize import minimize

from solver.spacetime.linalg.assembly import Batch, factorise
from solver.spacetime.linalg.skyline import Skyline
from solver.spacetime.linalg.sparsity import Jacobian, Sparsity
from solver.spacetime.subproblem import Subproblem, find_step, guess_stiffness, promised
from solver.spacetime.terms.terms import AT_MOST, HARD, SOFT


@pytest.mark.parametrize("damping", [1e-6, 5.0])
@pytest.mark.parametrize("seed", range(4))
def test_a_step_ends_near_the_least_of_its_one_sided_rows(seed, damping):
    rng, unknowns = np.random.default_rng(seed), 20
    kinds = np.repeat([SOFT, AT_MOST, HARD], [40, 30, 3])
    slopes, values = rng.normal(size=(len(kinds), unknowns)), rng.normal(size=len(kinds))
    values[kinds != SOFT] *= 0.2
    firmness, hard = np.array([1.0, 4.0, 1e10])[kinds], kinds == HARD
    starts, columns = unknowns * np.arange(len(kinds) + 1), np.tile(np.arange(unknowns), len(kinds))
    jacobian = Jacobian(starts, columns, slopes.ravel())
    sparsity = Sparsity.of(jacobian, np.arange(unknowns), unknowns, np.zeros(0, int))
    sub, stiffness, factor = Subproblem.empty(unknowns, firmness), 0 * firmness, Skyline.empty(sparsity)
    guess_stiffness(kinds, values, 0.1, sub, stiffness)
    assert factorise(jacobian, stiffness, damping, Batch.empty(sparsity), factor)
    assert find_step(kinds, jacobian, stiffness, factor, sub)

    def cost(step):
        after = values + slopes @ step
        after[kinds == AT_MOST] = after[kinds == AT_MOST].clip(0)
        return firmness[~hard] @ after[~hard] ** 2 + damping * step @ step

    met = {"type": "eq", "fun": lambda step: (values + slopes @ step)[hard]}
    least, start = minimize(cost, 0 * sub.step, constraints=met, tol=1e-10).fun, cost(0 * sub.step)
    assert np.abs(met["fun"](sub.step)).max() < 1e-7
    assert promised(kinds, sub) + damping * sub.step @ sub.step == pytest.approx(cost(sub.step))
    assert cost(sub.step) - least < 0.02 * (start - least)
