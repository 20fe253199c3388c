"""Holding a flight's angular momentum constant at the output rate, by turning the whole body a little."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.mass import MassModel
from solver.body.momentum import angular_momentum, inertia

_SETTLED = 5e-4  # m²/s
_LARGEST_TURN = 0.15  # radians a round; the equations are linear only for small turns
_MOST_ROUNDS = 4


def _small_turns(momenta: Floats, inertias: Floats, step: float) -> Floats:
    """Rotation vectors θ (frames, 3), zero at both ends, with I θ′ + θ × L + L the same at every step."""
    count, steps = len(momenta), np.arange(len(momenta))
    resisting = (inertias[:-1] + inertias[1:]) / (2 * step)
    carried = np.swapaxes(np.cross(np.eye(3), momenta[:, None]), 1, 2) / 2
    matrix = np.zeros((count, 3, count + 1, 3))
    matrix[steps, :, steps] = carried - resisting
    matrix[steps, :, steps + 1] = carried + resisting
    matrix[:, :, 0] = -np.eye(3)  # the first turn is zero, so its columns serve for the constant
    unknowns = np.linalg.solve(matrix[:, :, :-1].reshape(3 * count, -1), -momenta.ravel())
    turns = np.pad(unknowns.reshape(-1, 3)[1:], ((1, 1), (0, 0)))
    return np.asarray(turns / max(1.0, np.linalg.norm(turns, axis=1).max() / _LARGEST_TURN))


def steadying_turns(mass: MassModel, positions: Floats, world: Floats, step: float) -> Floats:
    """World rotations (frames, 4) about the centre of mass, for the frames of one flight."""
    total = best = rot.identity(len(positions))
    least = np.inf
    for _ in range(_MOST_ROUNDS):
        turned = rot.rotate(total[:, None], positions), rot.multiply(total[:, None], world)
        momenta = angular_momentum(mass, *turned, step)
        drift = np.linalg.norm(momenta - momenta.mean(0), axis=1).max()
        if drift < least:
            best, least = total, drift
        if drift < _SETTLED:
            break
        total = rot.multiply(rot.exp(_small_turns(momenta, inertia(mass, *turned), step)), total)
    return best
