"""Centre of mass and angular momentum of posed bodies. Momenta are per kilogram of body."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.mass import MassModel, second_moments

GRAVITY = 9.81  # m/s²


def _carried(mass: MassModel, positions: Floats, world: Floats) -> tuple[Floats, Floats]:
    """Mass shares (bodies,) and world centres (..., bodies, 3) of the joints that carry mass."""
    solid = mass.masses > 0
    centres = positions[..., solid, :] + rot.rotate(world[..., solid, :], mass.centres[solid])
    return mass.masses[solid] / mass.masses.sum(), centres


def centre_of_mass(mass: MassModel, positions: Floats, world: Floats) -> Floats:
    """(..., 3), from world joint positions (..., joints, 3) and rotations (..., joints, 4)."""
    shares, centres = _carried(mass, positions, world)
    return shares @ centres


def point_masses(mass: MassModel, positions: Floats, world: Floats) -> tuple[Floats, Floats]:
    """Weights (points,) and vectors r (..., points, 3) whose Σ w r rᵀ is the body's, about its centre.

    Each rigid body gives its centre and its three principal axes, so sums over these few vectors
    equal integrals over the whole body.
    """
    shares, centres = _carried(mass, positions, world)
    solid = mass.masses > 0
    spreads, axes = np.linalg.eigh(second_moments(mass.inertias[solid]) / mass.masses.sum())
    turned = rot.rotate(world[..., solid, None, :], np.swapaxes(axes, 1, 2))
    arms = centres - (shares @ centres)[..., None, :]
    return np.r_[shares, spreads.ravel()], np.concatenate([arms, turned.reshape(*arms.shape[:-2], -1, 3)], -2)


def angular_momentum(mass: MassModel, positions: Floats, world: Floats, steps: Floats | float) -> Floats:
    """(frames − 1, 3), m²/s, about the centre of mass, between neighbouring frames `steps` seconds apart.

    L = Σ m r(t) × r(t + h) / h.
    """
    weights, arms = point_masses(mass, positions, world)
    return np.asarray(weights @ np.cross(arms[:-1], arms[1:]) / np.reshape(steps, (-1, 1)))
