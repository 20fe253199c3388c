"""One spacetime problem: its objectives and constraints, gathered into rows."""

import copy
from collections.abc import Sequence

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import dense
from solver.spacetime import foot_terms, force_terms, limits, momentum_terms, objectives
from solver.spacetime.edit import Apex
from solver.spacetime.freedoms import freedoms_of
from solver.spacetime.limits import Pins
from solver.spacetime.rows import Rows
from solver.spacetime.seed import Seed
from solver.spacetime.skyline import Jacobian, profile
from solver.spacetime.terms import HARD, Layout, RowTable, Term


class Problem:
    """start: the first guess at the unknowns. Solving does not change a problem."""

    def __init__(self, seed: Seed, apexes: Sequence[Apex] = (), pins: Pins | None = None) -> None:
        self.seed, self.freedoms = seed, freedoms_of(seed.body)
        self.layout = layout = Layout.of(seed.curves, len(self.freedoms.joints))
        free = np.ones(len(layout.nodes), bool)
        self.start = np.zeros(layout.size)
        self.start[layout.com], self.start[layout.controls] = seed.nodes.com, seed.curves.controls
        if pins is not None:
            free[pins.nodes] = False
        self.linear = [
            *objectives.similarity(seed, layout, self.freedoms.stiffness),
            *objectives.smoothness(seed, layout, self.freedoms.stiffness),
            *objectives.pseudo_balance(seed, layout),
            *objectives.fair_curves(seed, layout),
            *force_terms.never_pulling(seed, layout),
            *force_terms.gentle_torque(seed, layout),
            *momentum_terms.linear_momentum(seed, layout),
            *limits.joint_limits(layout, seed.room.changes),
            *limits.flight_heights(seed, layout, apexes),
            *(objectives.matching_ends(seed, layout) if pins is None else limits.pinned_poses(layout, pins)),
        ]
        self.points = [
            *foot_terms.planted_feet(seed, layout, free),
            *foot_terms.above_floor(seed, layout, free),
            *foot_terms.clean_steps(seed, layout, free),
            *foot_terms.legs_apart(seed, layout),
        ]
        self.angular = list(momentum_terms.angular_momentum(seed, layout))
        self.force = list(force_terms.ground_force(seed, layout))
        self.rows = self._gather()

    def repinned(self, pins: Pins) -> "Problem":
        """A copy with other values for the same pins, which is far quicker than a new problem."""
        problem, targets = copy.copy(self), pins.targets
        problem.rows = self.rows._replace(
            constants=np.concatenate([self.rows.constants[: -len(targets)], -targets])
        )
        return problem

    @property
    def terms(self) -> list[Term]:
        return [*self.linear, *self.points, *self.angular, *self.force]

    def _gather(self) -> Rows:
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
            profile=profile(pattern, self.layout.size),
            constants=np.concatenate([term.numbers[:, -1] for term in self.linear]),
            points=RowTable.of(self.points),
            angular=RowTable.of(self.angular).numbers,
            force=RowTable.of(self.force).numbers,
        )
