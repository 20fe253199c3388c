"""How far a solve is from each of its constraints."""

import sys
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.body.arrays import Floats, Ints
from solver.body.compiled import brief_kernel
from solver.control.records import record_type
from solver.spacetime.sqp import FEASIBILITY
from solver.spacetime.terms.terms import HARD, Term
from solver.spacetime.verdict import Residual

# How far the penalised constraints may give before the motion counts as bad: radians and metres.
_TOLERANCES = {"joint limits": np.radians(7), "floor": 0.015, "legs apart": 0.04}
_NOT_A_NUMBER = sys.float_info.max  # finite, so that JSON can hold it


class _CheckedRows(NamedTuple):
    """One term's rows first:stop, and the index of the constraint that they belong to."""

    first: int
    stop: int
    constraint: int
    hard: bool


_CHECKED_ROWS = record_type(_CheckedRows)


class Checks(NamedTuple):
    """tolerances: by constraint. nodes: (rows,). spans: records of `_CheckedRows`."""

    tolerances: dict[str, float]
    nodes: Ints
    spans: NDArray[Any]

    @classmethod
    def of(cls, terms: list[Term]) -> "Checks":
        tolerances: dict[str, float] = {}
        spans = []
        edges = np.cumsum([0, *(len(term.nodes) for term in terms)])
        for term, first, stop in zip(terms, edges, edges[1:], strict=False):
            if stop > first and (term.kind == HARD or term.name in _TOLERANCES):
                tolerances[term.name] = _TOLERANCES.get(term.name) or FEASIBILITY / float(term.weights[0])
                spans.append((first, stop, list(tolerances).index(term.name), term.kind == HARD))
        return cls(tolerances, np.concatenate([term.nodes for term in terms]), np.array(spans, _CHECKED_ROWS))

    def residuals(self, values: Floats) -> tuple[Residual, ...]:
        """The worst of the rows' `values` in each constraint."""
        worst = np.empty(len(self.tolerances))
        where = np.empty(len(self.tolerances), np.int64)
        _find_worst(self.spans, self.nodes, values, worst, where)
        return tuple(map(Residual, self.tolerances, worst.tolist(), self.tolerances.values(), where.tolist()))


@brief_kernel
def _find_worst(spans: NDArray[Any], nodes: Ints, values: Floats, worst: Floats, where: Ints) -> None:
    for k in range(len(worst)):
        worst[k] = -np.inf
    for span in spans:
        k = span.constraint
        for row in range(span.first, span.stop):
            excess = abs(values[row]) if span.hard else values[row]
            if not excess <= worst[k]:
                worst[k] = excess if excess < np.inf else _NOT_A_NUMBER
                where[k] = nodes[row]
    for k in range(len(worst)):
        worst[k] = max(worst[k], 0.0)
