"""IPOPT fed by our own compiled rows and slopes, so that next to none of its time goes to evaluating them."""

from collections.abc import Callable, Sequence
from typing import Any

import casadi as ca
import numpy as np
from scipy import sparse

from benchmarks.baselines.ipopt_problem import Ipopt
from solver.body.arrays import Floats, Ints
from solver.body.compiled import lean_kernel
from solver.spacetime.problem import Problem
from solver.spacetime.terms.rows import Evaluation, evaluate
from solver.spacetime.terms.terms import AT_MOST, HARD, SOFT


class _Callback(ca.Callback):  # type: ignore[misc]
    """A CasADi function whose inputs and outputs are the non-zeros of these sparsities, never copied."""

    def __init__(
        self, name: str, inputs: Sequence[Any], outputs: Sequence[Any], work: Callable[..., Sequence[Any]]
    ) -> None:
        super().__init__()
        self._inputs = inputs
        self._outputs = outputs
        self._work = work
        self.construct(name, {})

    def get_n_in(self) -> int:
        return len(self._inputs)

    def get_n_out(self) -> int:
        return len(self._outputs)

    def get_sparsity_in(self, index: int) -> Any:
        return self._inputs[index]

    def get_sparsity_out(self, index: int) -> Any:
        return self._outputs[index]

    def has_eval_buffer(self) -> bool:
        return True

    def eval_buffer(self, inputs: Sequence[Any], outputs: Sequence[Any]) -> int:
        results = self._work(*(None if given is None else np.frombuffer(given) for given in inputs))
        for wanted, result in zip(outputs, results, strict=True):
            if wanted is not None:
                np.frombuffer(wanted)[:] = result
        return 0


def _sparsity(rows: Ints, columns: Ints, shape: tuple[int, int]) -> tuple[Any, Ints]:
    """The pattern that holds these entries, and each one's index among its non-zeros."""
    keys, places = np.unique(columns * shape[0] + rows, return_inverse=True)
    return ca.Sparsity.triplet(*shape, (keys % shape[0]).tolist(), (keys // shape[0]).tolist()), places


@lean_kernel
def _add_products(
    starts: Ints, slopes: Floats, weights: Floats, firsts: Ints, places: Ints, into: Floats
) -> None:
    """The upper triangle of JᵀWJ. Row r's pairs of entries go to places[firsts[r]:]."""
    for row in range(len(weights)):
        if weights[row] != 0.0:
            pair = firsts[row]
            for a in range(starts[row], starts[row + 1]):
                factor = weights[row] * slopes[a]
                for b in range(a, starts[row + 1]):
                    into[np.uint64(places[pair])] += factor * slopes[b]
                    pair += 1


class _Derivatives:
    """The objective and the hard rows, without the slopes that are zero wherever they are taken."""

    def __init__(self, problem: Problem) -> None:
        self._rows = problem.rows
        self._found = Evaluation.empty(self._rows)
        self._x = np.full(problem.layout.size, np.nan)
        self._linearised = False
        size = problem.layout.size
        anywhere = problem.start + np.random.default_rng(0).normal(0, 0.1, size)
        evaluate(self._rows, anywhere, self._found, np.False_)
        evaluate(self._rows, anywhere, self._found, np.True_)
        starts, columns, slopes = self._found.jacobian
        owners = np.repeat(np.arange(len(starts) - 1), np.diff(starts))
        hard = self._rows.kinds[owners] == HARD
        self._hard = np.flatnonzero(hard & (slopes != 0))
        self._hard_weights = self._rows.weights[owners[self._hard]]
        ranks = np.searchsorted(self._rows.hard, owners[self._hard])
        self.jacobian_pattern, self._hard_places = _sparsity(
            ranks, columns[self._hard], (len(self._rows.hard), size)
        )
        self._soft = np.flatnonzero(~hard & (slopes != 0))
        keys, self._soft_places = np.unique(
            owners[self._soft] * size + columns[self._soft], return_inverse=True
        )
        entries = np.zeros(len(keys)), (keys // size, keys % size)
        self._merged = sparse.csr_array(entries, shape=(len(starts) - 1, size))
        pairs = [
            row[np.array(np.triu_indices(len(row)))]
            for row in np.split(keys % size, self._merged.indptr[1:-1])
        ]
        self._first_pairs = np.cumsum([0, *(row.shape[1] for row in pairs)])
        upper, right = np.hstack(pairs)
        self.hessian_pattern, self._pair_places = _sparsity(upper, right, (size, size))

    def _move_to(self, x: Floats) -> None:
        if not np.array_equal(x, self._x):
            self._x[:] = x
            evaluate(self._rows, self._x, self._found, np.False_)
            kinds = self._rows.kinds
            acting = (kinds == SOFT) | ((kinds == AT_MOST) & (self._found.values > 0))
            self._weights = acting * self._rows.weights**2
            self._found.stiffness[:] = acting | (kinds == HARD)
            self._linearised = False

    def _slopes(self, x: Floats) -> Floats:
        self._move_to(x)
        slopes = self._found.jacobian.slopes
        if not self._linearised:
            evaluate(self._rows, self._x, self._found, np.True_)
            self._merged.data[:] = np.bincount(self._soft_places, slopes[self._soft])
            self._linearised = True
        return slopes

    def objective(self, x: Floats) -> float:
        self._move_to(x)
        return float(self._weights @ self._found.values**2)

    def constraints(self, x: Floats) -> Floats:
        self._move_to(x)
        return self._rows.weights[self._rows.hard] * self._found.values[self._rows.hard]

    def gradient(self, x: Floats) -> Floats:
        self._slopes(x)
        return np.asarray(2 * self._weights * self._found.values @ self._merged)

    def jacobian(self, x: Floats) -> Floats:
        return np.asarray(
            np.bincount(self._hard_places, self._hard_weights * self._slopes(x)[self._hard]), float
        )

    def hessian(self, x: Floats, scale: float) -> Floats:
        self._slopes(x)
        entries = np.zeros(self.hessian_pattern.nnz())
        weights = 2 * scale * self._weights
        _add_products(
            self._merged.indptr, self._merged.data, weights, self._first_pairs, self._pair_places, entries
        )
        return entries


def with_our_kernels(problem: Problem) -> Ipopt:
    at = _Derivatives(problem)
    unknowns = ca.Sparsity.dense(problem.layout.size)
    hard = ca.Sparsity.dense(len(problem.rows.hard))
    scalar = ca.Sparsity.scalar()
    given = [unknowns, ca.Sparsity(0, 1)]
    objective = _Callback("objective", [unknowns], [scalar], lambda x: [at.objective(x)])
    constraints = _Callback("constraints", [unknowns], [hard], lambda x: [at.constraints(x)])
    derivatives = {
        "grad_f": _Callback(
            "gradient", given, [scalar, unknowns], lambda x, _: [at.objective(x), at.gradient(x)]
        ),
        "jac_g": _Callback(
            "jacobian", given, [hard, at.jacobian_pattern], lambda x, _: [at.constraints(x), at.jacobian(x)]
        ),
        "hess_lag": _Callback(
            "hessian",
            [*given, scalar, hard],
            [at.hessian_pattern],
            lambda x, _, scale, __: [at.hessian(x, scale[0])],
        ),
    }
    x = ca.MX.sym("x", problem.layout.size)
    nlp = {"x": x, "f": objective(x), "g": constraints(x)}
    return Ipopt(nlp, derivatives, problem.start, keep=(objective, constraints))
