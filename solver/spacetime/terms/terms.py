"""How objectives and constraints are stated: as groups of rows, each row with a value and a weight.

A SOFT row adds (weight·value)² to the objective, an AT_MOST row does so only while its value is
positive, and a HARD row must reach zero.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from solver.body.arrays import Floats, Ints
from solver.spacetime.clip.prefit import MomentumCurves
from solver.spacetime.linalg.sparsity import Jacobian

SOFT, AT_MOST, HARD = range(3)
FIRST_ANGLE = 3  # in a node's block, after its centre of mass


class Layout(NamedTuple):
    """Where each unknown lies in x: the nodes in time, then the momentum control points.

    nodes: (nodes,), the start of each node's block: its centre of mass, then its joint angles.
    """

    nodes: Ints
    controls: Ints
    freedoms: int
    size: int

    @classmethod
    def of(cls, curves: MomentumCurves, freedoms: int) -> "Layout":
        starts = (FIRST_ANGLE + freedoms) * np.arange(len(curves.columns) + 2)
        controls = starts[-1] + np.arange(len(curves.controls))
        return cls(starts[:-1], controls, freedoms, int(controls[-1]) + 1)

    def split(self, x: Floats) -> tuple[Floats, Floats]:
        """Views of the nodes' blocks (nodes, 3 + freedoms) and of the control points."""
        count = len(self.nodes) * (FIRST_ANGLE + self.freedoms)
        return x[:count].reshape(len(self.nodes), -1), x[count:]

    @property
    def com(self) -> Ints:
        """(nodes, 3)."""
        return self.nodes[:, None] + np.arange(3)

    @property
    def angles(self) -> Ints:
        """(nodes, freedoms)."""
        return self.nodes[:, None] + np.arange(FIRST_ANGLE, FIRST_ANGLE + self.freedoms)


class Term(NamedTuple):
    """Rows of one kind. `name` is what users are told when they fail. nodes, weights: (rows,).

    columns: (rows, width), the unknowns that each row depends on.
    numbers: (rows, any), what its kernel needs; for linear rows, the slopes and then the constant.
    """

    name: str
    kind: int
    nodes: Ints
    weights: Floats
    columns: Ints
    numbers: Floats


class RowTable(NamedTuple):
    """The rows of several terms that share a kernel, for that kernel."""

    nodes: Ints
    numbers: Floats

    @classmethod
    def of(cls, terms: list[Term]) -> "RowTable":
        return cls(np.concatenate([t.nodes for t in terms]), np.concatenate([t.numbers for t in terms]))


class Section(NamedTuple):
    """One kernel's part of an evaluation. It need not linearise a row whose `stiffness` is zero."""

    jacobian: Jacobian
    values: Floats
    stiffness: Floats


def make_term(
    name: str, kind: int, nodes: ArrayLike, weights: ArrayLike, columns: Ints, *numbers: ArrayLike
) -> Term:
    """One row for each leading index of `columns` (..., width); everything else broadcasts against those.

    `nodes` goes with the first axis. Each of `numbers` has one more axis, along which they are joined.
    """
    shape = columns.shape[:-1]
    parts = [np.asarray(part) for part in numbers]
    table = np.empty((*shape, sum(part.shape[-1] for part in parts)))
    at = 0
    for part in parts:
        table[..., at : at + part.shape[-1]] = part
        at += part.shape[-1]
    count = math.prod(shape)
    each_weight = np.empty(shape)
    each_weight[...] = weights
    return Term(
        name=name,
        kind=kind,
        nodes=np.asarray(nodes).repeat(count // max(shape[0], 1)),
        weights=each_weight.ravel(),
        columns=columns.reshape(count, columns.shape[-1]),
        numbers=table.reshape(count, at),
    )


def linear_term(
    name: str,
    kind: int,
    nodes: ArrayLike,
    weights: ArrayLike,
    columns: Ints,
    slopes: ArrayLike,
    target: ArrayLike,
) -> Term:
    """value = Σ slopes·x[columns] − target."""
    return make_term(name, kind, nodes, weights, columns, slopes, -np.asarray(target, float)[..., None])


def windows(columns: Ints, length: int) -> Ints:
    """(nodes − length + 1, ..., length): each unknown over `length` consecutive nodes."""
    result = np.empty((len(columns) - length + 1, *columns.shape[1:], length), columns.dtype)
    for k in range(length):
        result[..., k] = columns[k : k + len(result)]
    return result


def acceleration_slopes(times: Floats) -> Floats:
    """(nodes − 2, 3): the second difference over uneven steps."""
    steps = times[1:] - times[:-1]
    both = steps[:-1] + steps[1:]
    before = 2 / (steps[:-1] * both)
    after = 2 / (steps[1:] * both)
    return np.array([before, -before - after, after]).T
