"""Checking a solved hop before anyone plays it. A solve can meet its constraints and still be no hop."""

import numpy as np

from solver.body.errors import SolveError
from solver.spacetime.clip.seed import Nodes, place
from solver.spacetime.solution import Solution

_MOST_PULL = 0.25  # body weights
_MOST_OVERHANG = 0.2  # m from the soles to the centre of pressure
_MOST_IN_A_REBOUND = 0.32  # the same, where a hop reverses and turns at once
_MOST_SINKING = 0.01  # m
_MOST_FOLDING = np.radians(75)  # of the trunk from upright


def check_playable(hop: Solution) -> None:
    """Raises a SolveError that says what is wrong."""
    body, demands = hop.guess.body, hop.demands
    humanoid, positions = body.humanoid, place(body, Nodes.of(hop.trajectory))[0]
    sinking = -positions[:, [joint for leg in humanoid.legs for joint in leg[1:3]], 1].min()
    trunk = (
        positions[:, [arm.shoulder for arm in humanoid.arms]]
        - positions[:, [leg.hip for leg in humanoid.legs]]
    )
    folding = np.arccos((trunk.sum(1)[:, 1] / np.linalg.norm(trunk.sum(1), axis=1)).min())
    for value, limit, fault in (
        (sinking, _MOST_SINKING, f"a leg goes {100 * sinking:.0f} cm under the floor"),
        (folding, _MOST_FOLDING, f"the trunk folds over by {np.degrees(folding):.0f}°"),
        (-demands.force.min(), _MOST_PULL, "the floor would have to pull the body down"),
        (demands.overhang.max(), _MOST_OVERHANG, "the body would topple"),
    ):
        if value > limit:
            raise SolveError(
                f"This jump cannot repeat as a hop: {fault}. Choose a plainer jump with --frames."
            )


def check_balanced(rebound: Solution) -> None:
    if rebound.demands.overhang.max() > _MOST_IN_A_REBOUND:
        raise SolveError("This jump cannot repeat as a hop: the body would topple between two of them.")
