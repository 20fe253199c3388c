"""Every row of a problem in the form that kernels read, and their evaluation."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.compiled import lean_kernel
from solver.spacetime.foot_terms import point_rows
from solver.spacetime.force_terms import force_rows
from solver.spacetime.freedoms import Freedoms
from solver.spacetime.momentum_terms import angular_rows
from solver.spacetime.pose import Poses, update_poses, update_rates
from solver.spacetime.skyline import Jacobian, row_product
from solver.spacetime.terms import RowTable


class Rows(NamedTuple):
    """Constants only. The rows lie in this order: linear, `points`, `angular`, `force`.

    rotations, facing, nodes: what `update_poses` takes. kinds, weights: (rows,).
    hard: the indices of the hard rows.
    pattern: its slopes are right for the linear rows, whose constant parts are `constants`.
    profile: `Skyline.first`.
    """

    body: Freedoms
    rotations: Floats
    facing: Floats
    nodes: Ints
    kinds: Ints
    weights: Floats
    hard: Ints
    pattern: Jacobian
    profile: Ints
    constants: Floats
    points: RowTable
    angular: Floats
    force: Floats


class Evaluation(NamedTuple):
    """Scratch memory: the rows' values (rows,) at some point, and their slopes at the last linearisation."""

    poses: Poses
    jacobian: Jacobian
    values: Floats

    @classmethod
    def empty(cls, rows: Rows) -> "Evaluation":
        jacobian = rows.pattern._replace(slopes=rows.pattern.slopes.copy())
        return cls(Poses.empty(len(rows.nodes), rows.body), jacobian, np.empty(len(rows.kinds)))


@lean_kernel
def evaluate(rows: Rows, x: Floats, into: Evaluation, linearise: bool | np.bool_) -> None:
    """Fill the values at x or, to `linearise` at the x last evaluated, the slopes of the active rows."""
    (poses, jacobian, values), body = into, rows.body
    if linearise:
        update_rates(body, rows.facing, poses)
    else:
        update_poses(body, rows.rotations, rows.facing, rows.nodes, x, poses)
        for row in range(len(rows.constants)):
            values[row] = rows.constants[row] + row_product(jacobian, row, x)
    starts, columns, slopes = jacobian
    a = len(rows.constants)
    b = a + len(rows.points.nodes)
    c = b + len(rows.angular)
    point_rows(body, poses, rows.points, x, Jacobian(starts[a:], columns, slopes), values[a:b], linearise)
    angular_rows(body, poses, rows.angular, x, Jacobian(starts[b:], columns, slopes), values[b:c], linearise)
    force_rows(rows.force, x, Jacobian(starts[c:], columns, slopes), values[c:], linearise)
