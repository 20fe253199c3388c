"""One spacetime problem: its rows, gathered once, and the scratch memory to evaluate them in."""

import copy
from collections.abc import Sequence

import numpy as np

from solver.body.arrays import Floats, dense
from solver.spacetime import foot_terms, force_terms, limits, momentum_terms, objectives
from solver.spacetime.edit import Apex
from solver.spacetime.freedoms import allowed_changes, freedoms_of
from solver.spacetime.limits import Pins
from solver.spacetime.pose import Poses, update_poses
from solver.spacetime.seed import Seed, place
from solver.spacetime.skyline import Jacobian, multiply_rows
from solver.spacetime.terms import Layout, Term


class Problem:
    """The rows lie in this order: `linear`, `points`, `angular`, `force`.

    kinds, weights, nodes: (rows,). start: the first guess at the unknowns.
    jacobian, poses: as of the last `evaluate`.
    """

    def __init__(self, seed: Seed, apexes: Sequence[Apex] = (), pins: Pins | None = None) -> None:
        self.seed, self.freedoms = seed, freedoms_of(seed.body)
        self.layout = layout = Layout.of(seed.curves, len(self.freedoms.joints))
        positions, world = place(seed.body, seed.nodes)
        free = np.ones(len(positions), bool)
        self.start = np.zeros(layout.size)
        self.start[layout.com], self.start[layout.controls] = seed.nodes.com, seed.curves.controls
        if pins is not None:
            free[pins.nodes] = False
        self.linear = [
            *objectives.similarity(seed, layout, self.freedoms.stiffness),
            *objectives.smoothness(seed, layout, self.freedoms.stiffness),
            *objectives.pseudo_balance(seed, layout),
            *objectives.fair_curves(seed, layout),
            *momentum_terms.linear_momentum(seed, layout),
            *limits.joint_limits(layout, allowed_changes(seed.body, seed.nodes.rotations, positions, world)),
            *limits.flight_heights(seed, layout, apexes),
            *(objectives.matching_ends(seed, layout) if pins is None else limits.pinned_poses(layout, pins)),
        ]
        self.points = [
            *foot_terms.planted_feet(seed, layout, free),
            *foot_terms.above_floor(seed, layout, free),
            *foot_terms.legs_apart(seed, layout, positions),
        ]
        self.angular = list(momentum_terms.angular_momentum(seed, layout))
        self.force = list(force_terms.ground_force(seed, layout))
        self.rotations = dense(seed.nodes.rotations[:, self.freedoms.kept])
        self.poses = Poses.empty(len(positions), self.freedoms)
        self._gather()

    def repinned(self, pins: Pins) -> "Problem":
        """A copy with other values for the same pins and its own scratch memory; far quicker than a new one."""
        problem, targets = copy.copy(self), pins.targets
        problem.constants = np.concatenate([self.constants[: -len(targets)], -targets])
        problem.jacobian = self.jacobian._replace(slopes=self.jacobian.slopes.copy())
        problem.poses = Poses.empty(len(self.rotations), self.freedoms)
        return problem

    @property
    def terms(self) -> list[Term]:
        return [*self.linear, *self.points, *self.angular, *self.force]

    def _gather(self) -> None:
        terms = self.terms
        counts = [len(term.nodes) for term in terms]
        self.kinds = np.repeat([term.kind for term in terms], counts)
        self.weights = np.concatenate([term.weights for term in terms])
        self.nodes = np.concatenate([term.nodes for term in terms])
        starts = np.zeros(len(self.kinds) + 1, np.int64)
        np.cumsum(np.repeat([term.columns.shape[1] for term in terms], counts), out=starts[1:])
        slopes = np.zeros(starts[-1])
        fixed = np.concatenate([term.numbers[:, :-1] for term in self.linear], axis=None)
        slopes[: len(fixed)] = fixed
        self.jacobian = Jacobian(starts, np.concatenate([term.columns for term in terms], axis=None), slopes)
        self.constants = np.concatenate([term.numbers[:, -1] for term in self.linear])
        self._groups, row = [], len(self.constants)
        for group in (self.points, self.angular, self.force):
            numbers = np.concatenate([term.numbers for term in group])
            rows = slice(row, row := row + len(numbers))
            self._groups.append((rows, numbers))

    def evaluate(self, x: Floats) -> Floats:
        """Every row's value (rows,) at x; also updates `jacobian` and `poses`."""
        values, body, poses = np.empty(len(self.kinds)), self.freedoms, self.poses
        starts, columns, slopes = self.jacobian
        points, angular, force = (
            (numbers, x, Jacobian(starts[rows.start :], columns, slopes), values[rows])
            for rows, numbers in self._groups
        )
        update_poses(body, self.rotations, self.seed.nodes.heading, self.layout.nodes, x, poses)
        multiply_rows(self.jacobian, x, self.constants, values)
        foot_terms.point_rows(body, poses, self.nodes[self._groups[0][0]], *points)
        momentum_terms.angular_rows(body, poses, *angular)
        force_terms.force_rows(*force)
        return values
