"""Crocoddyl's own biped jump, with the settings of its example, at the reference edit's horizon."""

import itertools
from functools import partial

import crocoddyl
import example_robot_data
import numpy as np
from crocoddyl.utils.biped import SimpleBipedGaitProblem

from benchmarks.measure import in_turns
from solver.spacetime.sqp import OPTIMALITY

_GROUND_KNOTS = 28  # with the flight's, 57 nodes
_FLYING_KNOTS = 7
_STEP = 0.03  # seconds
_MOST_ITERATIONS = 200


class CrocoddylJump:
    """iterations: to its own stopping rule. enough: to within our own share of its final cost."""

    def __init__(self, robot: str, forward_dynamics: bool, threads: int) -> None:
        model = example_robot_data.load(robot).model
        start = np.r_[model.referenceConfigurations["half_sitting"], np.zeros(model.nv)]
        gaits = SimpleBipedGaitProblem(model, "right_sole_link", "left_sole_link", fwddyn=forward_dynamics)
        problem = gaits.createJumpingProblem(start, 0.1, [0.0, 0.3, 0.0], _STEP, _GROUND_KNOTS, _FLYING_KNOTS)
        problem.nthreads = threads
        self.freedoms = model.nv
        self.nodes = problem.T + 1
        self.settings = f"{'FDDP' if forward_dynamics else 'Intro'}, threads: {threads}"
        self._states = [start] * self.nodes
        self._controls = problem.quasiStatic([start] * problem.T)
        self._solver = (crocoddyl.SolverFDDP if forward_dynamics else crocoddyl.SolverIntro)(problem)
        self._solver.th_stop = 1e-7
        log = crocoddyl.CallbackLogger()
        self._solver.setCallbacks([log])
        self.converged = self.solve()
        self._solver.setCallbacks([])
        costs = np.array(log.costs)
        self.iterations = len(costs)
        near = np.abs(costs - costs[-1]) <= OPTIMALITY * costs[-1]
        self.enough = int(np.flatnonzero(~near).max(initial=-1)) + 2

    def solve(self, iterations: int = _MOST_ITERATIONS) -> bool:
        return bool(self._solver.solve(self._states, self._controls, iterations, False))


def quickest(robot: str) -> CrocoddylJump:
    """Of its two formulations of the dynamics, on one thread or two."""
    tried = itertools.starmap(partial(CrocoddylJump, robot), itertools.product((True, False), (1, 2)))
    jumps = [jump for jump in tried if jump.converged]
    seconds = in_turns([partial(jump.solve, jump.enough) for jump in jumps], rounds=2).min(axis=0)
    return jumps[int(seconds.argmin())]
