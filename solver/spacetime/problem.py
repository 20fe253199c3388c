"""One spacetime problem: its objectives and constraints, gathered into rows."""

import copy
import threading
from collections.abc import Sequence
from typing import NamedTuple, cast

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, dense
from solver.spacetime.clip.freedoms import freedoms_of
from solver.spacetime.clip.seed import Seed
from solver.spacetime.edit import Apex
from solver.spacetime.linalg.sparsity import Jacobian, Sparsity, elimination_order
from solver.spacetime.residuals import Checks
from solver.spacetime.sqp import Scratch
from solver.spacetime.terms import foot_terms, force_terms, limits, momentum_terms, objectives
from solver.spacetime.terms.limits import Pins
from solver.spacetime.terms.rows import Rows
from solver.spacetime.terms.terms import HARD, Layout, RowTable, Term


class Terms(NamedTuple):
    """By the kernel that evaluates them, in the order of their rows."""

    linear: list[Term]
    points: list[Term]
    angular: list[Term]
    force: list[Term]

    @property
    def all(self) -> list[Term]:
        return [*self.linear, *self.points, *self.angular, *self.force]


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
        self._angular = list(momentum_terms.angular_momentum(seed, layout))
        self._place(seed, pins)
        terms = self.terms()
        self.rows, self.checks = self._gather(terms), Checks.of(terms.all)
        self._per_thread = threading.local()

    def moved(self, seed: Seed, apexes: Sequence[Apex] = (), pins: Pins | None = None) -> "Problem":
        """The problem of another edit of the same clip, with the same nodes pinned.

        If neither edit changes a flight's arc, it shares this one's sparsity and half of its terms.
        """
        retimed = seed.nodes.times is not self.seed.nodes.times or seed.gravity is not self.seed.gravity
        if retimed or apexes or self._apexes:
            return Problem(seed, apexes, pins)
        problem = copy.copy(self)
        problem._place(seed, pins)
        rows, moves = self.rows, seed.anchors - self.seed.anchors
        if moves[:, 1].any() or not np.array_equal(seed.nodes.heading, self.seed.nodes.heading):
            linear, points, _, force = problem.terms()
            rows = rows._replace(
                facing=rot.yaw(seed.nodes.heading), points=RowTable.of(points), force=RowTable.of(force)
            )
        else:  # the stages have only slid along the floor
            linear, shifts = problem._linear_terms(), (seed.feet.balls - self.seed.feet.balls)[:, 0]
            rows = rows._replace(
                points=foot_terms.shifted(rows.points, shifts), force=force_terms.shifted(rows.force, shifts)
            )
        problem.rows = rows._replace(constants=_constants(linear))
        return problem

    def repinned(self, pins: Pins) -> "Problem":
        """A copy with other values for the same pins, which is quicker still."""
        problem = copy.copy(self)
        problem.start, problem._pins = pins.applied(self.layout, self.start), pins
        return problem

    @property
    def scratch(self) -> Scratch:
        """This thread's own, which this problem's moved and repinned copies use too."""
        if not hasattr(self._per_thread, "scratch"):
            self._per_thread.scratch = Scratch.empty(self.rows)
        return cast(Scratch, self._per_thread.scratch)

    def terms(self) -> Terms:
        seed, layout, free = self.seed, self.layout, np.ones(len(self.layout.nodes), bool)
        if self._pins is not None:
            free[self._pins.nodes] = False
        points = [
            *foot_terms.planted_feet(seed, layout, free),
            *foot_terms.above_floor(seed, layout, free),
            *foot_terms.clean_steps(seed, layout, free),
            *foot_terms.legs_apart(seed, layout),
        ]
        return Terms(self._linear_terms(), points, self._angular, [*force_terms.ground_force(seed, layout)])

    def _linear_terms(self) -> list[Term]:
        return [
            *self._same_anywhere,
            *objectives.similar_path(self.seed, self.layout),
            *objectives.pseudo_balance(self.seed, self.layout),
            *(objectives.matching_ends(self.seed, self.layout) if self._pins is None else ()),
        ]

    def _place(self, seed: Seed, pins: Pins | None) -> None:
        start = np.zeros(self.layout.size)
        blocks, controls = self.layout.split(start)
        blocks[:, :3], controls[:] = seed.nodes.com, seed.curves.controls
        self.seed, self._pins = seed, pins
        self.start: Floats = start if pins is None else pins.applied(self.layout, start)

    def _gather(self, groups: Terms) -> Rows:
        terms, nodes = groups.all, self.seed.nodes
        counts = [len(term.nodes) for term in terms]
        starts = np.zeros(sum(counts) + 1, np.int64)
        np.cumsum(np.repeat([term.columns.shape[1] for term in terms], counts), out=starts[1:])
        slopes = np.zeros(starts[-1])
        fixed = np.concatenate([term.numbers[:, :-1] for term in groups.linear], axis=None)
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
            sparsity=self._sparsity(pattern, groups),
            constants=_constants(groups.linear),
            points=RowTable.of(groups.points),
            angular=RowTable.of(groups.angular).numbers,
            force=RowTable.of(groups.force),
        )

    def _sparsity(self, pattern: Jacobian, groups: Terms) -> Sparsity:
        """A control point is eliminated at the last step that it shapes, which keeps the band thin."""
        layout, shaped = self.layout, self.seed.curves.columns
        held, last_steps = np.zeros(layout.size, bool), np.zeros(len(layout.controls), int)
        if self._pins is not None:
            held[self._pins.columns(layout)] = True
        np.maximum.at(last_steps, shaped.ravel(), np.arange(len(shaped)).repeat(shaped[0].size))
        order = elimination_order(held, layout.nodes[last_steps])
        tables = groups.points, groups.angular, groups.force
        labels = [len(tables) * term.nodes + k for k, terms in enumerate(tables) for term in terms]
        return Sparsity.of(pattern, order, layout.size, np.concatenate(labels))


def _constants(linear: list[Term]) -> Floats:
    return np.concatenate([term.numbers[:, -1] for term in linear])
