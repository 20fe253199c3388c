"""Solving an edit, and saying honestly what came out."""

from dataclasses import dataclass

import numpy as np

from solver.body.arrays import Floats
from solver.body.errors import SolveError
from solver.body.trajectory import Trajectory
from solver.spacetime.clip.seed import Seed, ground_force
from solver.spacetime.edit import Edit, first_guess
from solver.spacetime.problem import Problem
from solver.spacetime.sqp import minimise
from solver.spacetime.terms.pose import Poses
from solver.spacetime.toes import finish_feet
from solver.spacetime.verdict import Demands, Residual, demands_of

# Freeing one large block teaches glibc to keep later ones, or every solve would fault its memory in anew.
np.empty(30 << 20, np.uint8)


@dataclass(frozen=True, eq=False)
class Solution:
    """guess: the moved clip that the solver started from; its `curves` hold the splines' knots.

    controls: the solved momentum control points. angles: (nodes, freedoms), each joint's change.
    change: the unknowns minus the guess's, to warm-start another edit of the same seed.
    residuals: the worst row of each constraint.
    """

    guess: Seed
    trajectory: Trajectory
    controls: Floats
    angles: Floats
    change: Floats
    objective: float
    iterations: int
    settled: bool
    residuals: tuple[Residual, ...]

    @property
    def converged(self) -> bool:
        return self.settled and not any(residual.broken for residual in self.residuals)

    @property
    def momentum(self) -> Floats:
        """(steps, 6), linear and angular, per kilogram."""
        return self.guess.curves.means(self.controls, self.guess.falls)

    @property
    def wrench(self) -> Floats:
        """(nodes, 6): the ground force and its torque about the centre of mass, per kilogram."""
        return ground_force(self.momentum, self.trajectory.times, self.guess.gravity)

    @property
    def demands(self) -> Demands:
        return demands_of(self.guess, self.trajectory.com, self.wrench)

    def check(self, what: str = "The edit", remedy: str = "Try a smaller one, or raise the flight.") -> None:
        """Raises a SolveError that names what failed and where, unless it converged."""
        if self.converged:
            return
        broken = sorted((r for r in self.residuals if r.broken), key=lambda r: -r.value / r.tolerance)
        cause = f"the solver had not settled after {self.iterations} iterations"
        if broken:
            cause = " and ".join(residual.describe(self.guess.stages) for residual in broken[:2])
        raise SolveError(f"{what} cannot be solved: {cause}. {remedy}")


def solve_edit(seed: Seed, edit: Edit, warm: Floats | None = None) -> Solution:
    """`warm` is the `change` of a nearby edit's solution."""
    return solve_problem(Problem(*first_guess(seed, edit)), warm)


def solve_problem(problem: Problem, warm: Floats | None = None) -> Solution:
    """A warm start that leads nowhere is followed by a cold one."""
    if warm is not None and (solution := _solve(problem, problem.start + warm)).converged:
        return solution
    return _solve(problem, problem.start)


def _solve(problem: Problem, start: Floats) -> Solution:
    outcome = minimise(problem.rows, start, problem.scratch)
    blocks, controls = problem.layout.split(outcome.x)
    return Solution(
        guess=problem.seed,
        trajectory=_trajectory(problem, blocks[:, :3].copy(), controls, outcome.poses),
        controls=controls,
        angles=blocks[:, 3:],
        change=outcome.x - problem.start,
        objective=outcome.objective,
        iterations=outcome.iterations,
        settled=outcome.converged,
        residuals=problem.checks.residuals(outcome.values),
    )


def _trajectory(problem: Problem, com: Floats, controls: Floats, poses: Poses) -> Trajectory:
    seed, nodes = problem.seed, problem.seed.nodes
    rotations = nodes.rotations.copy()
    rotations[:, problem.freedoms.kept] = poses.local
    footholds = finish_feet(seed, poses, com, rotations)
    return Trajectory(
        times=nodes.times,
        com=com,
        com_velocity=seed.curves.velocities.at(controls, seed.falls),
        heading=nodes.heading,
        rotations=rotations,
        footholds=footholds,
        anchors=seed.anchors,
        turns=seed.turns,
        gravity=seed.gravity[seed.stages[:-1, 1]],
        contacts=nodes.contacts,
        stages=seed.stages,
    )
