"""A small dense least squares with floor vectors as unknowns: x and z share one matrix."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.state import MOST_PHASES

MOST_UNKNOWNS = 3 * MOST_PHASES
# The rows of `System.rows`: the one being added, and how the unknowns move the centre of mass.
ROW, POSITION, VELOCITY, STEP_START = range(4)
LEAST = 4  # the lower bound of each unknown
HELD, FEASIBLE = 5, 6  # see `bounds`
PHASE_ENDS = 7  # one for each phase
# Of `System.vectors`.
RIGHT_SIDE, SOLUTION = range(2)
_FIRM = 1e8


class System(NamedTuple):
    """normal, factor: (unknowns, unknowns), lower halves. rows: (rows, unknowns). vectors: (2, unknowns)."""

    normal: Floats
    factor: Floats
    rows: Floats
    vectors: NDArray[Any]


def empty_system() -> System:
    square = MOST_UNKNOWNS, MOST_UNKNOWNS
    return System(
        np.zeros(square),
        np.zeros(square),
        np.zeros((PHASE_ENDS + MOST_PHASES, MOST_UNKNOWNS)),
        np.zeros((2, MOST_UNKNOWNS), complex),
    )


@formula
def clear(system: System, count: int) -> None:
    for i in range(count):
        for j in range(i):
            system.normal[i, j] = 0.0
        system.normal[i, i] = 1e-12
        system.vectors[RIGHT_SIDE, i] = 0.0
        for row in range(PHASE_ENDS):
            system.rows[row, i] = 0.0


@formula
def add_row(system: System, count: int, target: complex, weight: float) -> None:
    """Ask that ROW, whose first `count` entries are used, times the unknowns be `target`."""
    row = system.rows[ROW]
    for i in range(count):
        scaled = weight * weight * row[i]
        if scaled != 0.0:
            normal = system.normal[i]
            for j in range(i + 1):
                normal[j] += scaled * row[j]
            system.vectors[RIGHT_SIDE, i] += complex(scaled * target.real, scaled * target.imag)


@formula
def add_pull(system: System, unknown: int, target: complex, weight: float) -> None:
    system.normal[unknown, unknown] += weight * weight
    system.vectors[RIGHT_SIDE, unknown] += weight * weight * target


@formula
def add_gap(system: System, later: int, earlier: int, gap: complex, weight: float) -> None:
    """Ask that one unknown less an earlier one be `gap`."""
    add_pull(system, later, gap, weight)
    add_pull(system, earlier, -gap, weight)
    system.normal[later, earlier] -= weight * weight


@formula
def pin(system: System, unknown: int, value: complex) -> None:
    """Each pin is far firmer than any row."""
    add_pull(system, unknown, value, _FIRM**0.5)


@formula
def solve(system: System, count: int) -> None:
    """By Cholesky, into SOLUTION. The factor's diagonal holds reciprocals."""
    factor = system.factor
    solution = system.vectors[SOLUTION]
    for i in range(count):
        row = factor[i]
        firm = _FIRM * abs(system.rows[HELD, i])
        for j in range(i + 1):
            other = factor[j]
            rest = system.normal[i, j] + (firm if j == i else 0.0)
            for k in range(j):
                rest -= row[k] * other[k]
            row[j] = rest * other[j] if j < i else 1.0 / np.sqrt(max(rest, 1e-14))
        z = system.vectors[RIGHT_SIDE, i].real + firm * system.rows[FEASIBLE, i]
        x = system.vectors[RIGHT_SIDE, i].imag
        for k in range(i):
            z -= row[k] * solution[k].real
            x -= row[k] * solution[k].imag
        solution[i] = complex(z * row[i], x * row[i])
    for i in range(count - 1, -1, -1):
        row = factor[i]
        z = solution[i].real * row[i]
        x = solution[i].imag * row[i]
        solution[i] = complex(z, x)
        for k in range(i):
            solution[k] -= complex(row[k] * z, row[k] * x)
