"""One spacetime problem: its objectives and constraints, gathered into rows."""

import copy
from collections.abc import Sequence

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, dense
from solver.spacetime import foot_terms, force_terms, limits, momentum_terms, objectives
from solver.spacetime.edit import Apex
from solver.spacetime.freedoms import freedoms_of
from solver.spacetime.limits import Pins
from solver.spacetime.rows import Rows
from solver.spacetime.seed import Seed
from solver.spacetime.sparsity import Jacobian, Sparsity, elimination_order
from solver.spacetime.terms import HARD, Layout, RowTable, Term


class Problem:
    """start: the first guess at the unknowns. Solving does not change a problem."""

    def __init__(self, seed: Seed, apexes: Sequence[Apex] = (), pins: Pins | None = None) -> None:
        self.freedoms, self._apexes = freedoms_of(seed.body), apexes
        self.layout = layout = Layout.of(seed.curves, len(self.freedoms.joints))
        self._same_anywhere = [
            *objectives.similar_poses(layout, self.freedoms.stiffness),
            *objectives.smoothness(seed, layout, self.freedoms.stiffness),
            *objectives.fair_curves(seed, layout),
            *force_terms.never_pulling(seed, layout),
            *force_terms.gentle_torque(seed, layout),
            *momentum_terms.linear_momentum(seed, layout),
            *limits.joint_limits(layout, seed.room.changes),
            *limits.flight_heights(seed, layout, apexes),
        ]
        self.angular = list(momentum_terms.angular_momentum(seed, layout))
        self._place(seed, pins)
        self.rows = self._gather(pins)

    def moved(self, seed: Seed, apexes: Sequence[Apex] = (), pins: Pins | None = None) -> "Problem":
        """The problem of another edit of the same clip, with the same nodes pinned.

        If neither edit changes a flight's arc, it shares this one's sparsity and half of its terms.
        """
        retimed = seed.nodes.times is not self.seed.nodes.times or seed.gravity is not self.seed.gravity
        if retimed or apexes or self._apexes:
            return Problem(seed, apexes, pins)
        problem = copy.copy(self)
        problem._place(seed, pins)
        problem.rows = self.rows._replace(
            facing=rot.yaw(seed.nodes.heading),
            constants=_constants(problem.linear),
            points=RowTable.of(problem.points),
            force=RowTable.of(problem.force).numbers,
        )
        return problem

    def repinned(self, pins: Pins) -> "Problem":
        """A copy with other values for the same pins, which is quicker still."""
        problem = copy.copy(self)
        problem.start = pins.applied(self.layout, self.start)
        return problem

    @property
    def terms(self) -> list[Term]:
        return [*self.linear, *self.points, *self.angular, *self.force]

    def _place(self, seed: Seed, pins: Pins | None) -> None:
        """The start, and the terms that depend on where the ground stages lie and face."""
        self.seed, layout = seed, self.layout
        self.start: Floats = np.zeros(layout.size)
        free = np.ones(len(layout.nodes), bool)
        self.start[layout.com], self.start[layout.controls] = seed.nodes.com, seed.curves.controls
        if pins is not None:
            self.start, free[pins.nodes] = pins.applied(layout, self.start), False
        self.linear = [
            *self._same_anywhere,
            *objectives.similar_path(seed, layout),
            *objectives.pseudo_balance(seed, layout),
            *(objectives.matching_ends(seed, layout) if pins is None else ()),
        ]
        self.points = [
            *foot_terms.planted_feet(seed, layout, free),
            *foot_terms.above_floor(seed, layout, free),
            *foot_terms.clean_steps(seed, layout, free),
            *foot_terms.legs_apart(seed, layout),
        ]
        self.force = list(force_terms.ground_force(seed, layout))

    def _gather(self, pins: Pins | None) -> Rows:
        terms, nodes = self.terms, self.seed.nodes
        counts = [len(term.nodes) for term in terms]
        starts = np.zeros(sum(counts) + 1, np.int64)
        np.cumsum(np.repeat([term.columns.shape[1] for term in terms], counts), out=starts[1:])
        slopes = np.zeros(starts[-1])
        fixed = np.concatenate([term.numbers[:, :-1] for term in self.linear], axis=None)
        slopes[: len(fixed)] = fixed
        pattern = Jacobian(starts, np.concatenate([term.columns for term in terms], axis=None), slopes)
        kinds = np.repeat([term.kind for term in terms], counts)
        return Rows(
            body=self.freedoms,
            rotations=dense(nodes.rotations[:, self.freedoms.kept]),
            facing=rot.yaw(nodes.heading),
            nodes=self.layout.nodes,
            kinds=kinds,
            weights=np.concatenate([term.weights for term in terms]),
            hard=np.flatnonzero(kinds == HARD),
            pattern=pattern,
            sparsity=self._sparsity(pattern, pins),
            constants=_constants(self.linear),
            points=RowTable.of(self.points),
            angular=RowTable.of(self.angular).numbers,
            force=RowTable.of(self.force).numbers,
        )

    def _sparsity(self, pattern: Jacobian, pins: Pins | None) -> Sparsity:
        """A control point is eliminated at the last step that it shapes, which keeps the band thin."""
        layout, shaped = self.layout, self.seed.curves.columns
        held, last_steps = np.zeros(layout.size, bool), np.zeros(len(layout.controls), int)
        if pins is not None:
            held[pins.columns(layout)] = True
        np.maximum.at(last_steps, shaped.ravel(), np.arange(len(shaped)).repeat(shaped[0].size))
        order = elimination_order(held, layout.nodes[last_steps])
        tables = self.points, self.angular, self.force
        labels = [len(tables) * term.nodes + k for k, terms in enumerate(tables) for term in terms]
        return Sparsity.of(pattern, order, layout.size, np.concatenate(labels))


def _constants(linear: list[Term]) -> Floats:
    return np.concatenate([term.numbers[:, -1] for term in linear])
