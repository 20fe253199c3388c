"""Every row of a problem in the form that kernels read, and their evaluation."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.clip.freedoms import Freedoms
from solver.spacetime.linalg.sparsity import Jacobian, Sparsity, row_product
from solver.spacetime.terms.foot_terms import point_rows
from solver.spacetime.terms.force_terms import force_rows
from solver.spacetime.terms.momentum_terms import angular_rows
from solver.spacetime.terms.pose import Poses, update_poses, update_rates
from solver.spacetime.terms.terms import RowTable, Section


class Rows(NamedTuple):
    """Constants only. The rows lie in this order: linear, `points`, `angular`, `force`.

    rotations, facing, nodes: what `update_poses` takes. kinds, weights: (rows,).
    hard: the indices of the hard rows.
    pattern: its slopes are right for the linear rows, whose constant parts are `constants`.
    """

    body: Freedoms
    rotations: Floats
    facing: Floats
    nodes: Ints
    kinds: Ints
    weights: Floats
    hard: Ints
    pattern: Jacobian
    sparsity: Sparsity
    constants: Floats
    points: RowTable
    angular: Floats
    force: RowTable


class Evaluation(NamedTuple):
    """Scratch memory: the rows' values (rows,) at some point, and their slopes at the last linearisation.

    stiffness: (rows,), each row's weight in the next step.
    """

    poses: Poses
    jacobian: Jacobian
    values: Floats
    stiffness: Floats

    @classmethod
    def empty(cls, rows: Rows) -> "Evaluation":
        jacobian = rows.pattern._replace(slopes=rows.pattern.slopes.copy())
        return cls(Poses.empty(len(rows.nodes), rows.body), jacobian, *np.ones((2, len(rows.kinds))))


@lean_kernel
def evaluate(rows: Rows, x: Floats, into: Evaluation, linearise: bool | np.bool_) -> None:
    """Fill the values at x. To `linearise`, fill the stiff rows' slopes at the x last evaluated."""
    (poses, jacobian, values, _), body = into, rows.body
    if linearise:
        update_rates(body, rows.facing, poses)
    else:
        update_poses(body, rows.rotations, rows.facing, rows.nodes, x, poses)
        for row in range(len(rows.constants)):
            values[row] = rows.constants[row] + row_product(jacobian, row, x)
    a = len(rows.constants)
    b = a + len(rows.points.nodes)
    c = b + len(rows.angular)
    point_rows(body, poses, rows.points, x, _section(into, a, b), linearise)
    angular_rows(body, poses, rows.angular, x, _section(into, b, c), linearise)
    force_rows(rows.force.numbers, x, _section(into, c, len(values)), linearise)


@formula
def _section(whole: Evaluation, first: int, stop: int) -> Section:
    _, (starts, columns, slopes), values, stiffness = whole
    return Section(Jacobian(starts[first:], columns, slopes), values[first:stop], stiffness[first:stop])
