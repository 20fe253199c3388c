"""Rounding off a clip's snaps, which the shorter phases of a move would turn into jolts."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics


def smoothed(rotations: Floats, times: Floats, width: float) -> Floats:
    """Local poses (nodes, joints, 4) at `times`, under a Gaussian whose deviation is `width` seconds."""
    weights = np.exp(-0.5 * ((times[:, None] - times) / width) ** 2) * np.gradient(times)
    return rot.normalise(np.einsum("mn,njk->mjk", weights, rot.continuous(rotations)))


def limb_accelerations(body: Body, rotations: Floats, times: Floats) -> Floats:
    """(nodes,), m/s²: the greatest of any joint of a limb, with the root held still. 0 at both ends."""
    joints = [joint for limb in (*body.humanoid.legs, *body.humanoid.arms) for joint in limb]
    positions = forward_kinematics(body.skeleton, np.zeros(3), rotations)[0][:, joints]
    velocities = np.diff(positions, axis=0) / np.diff(times)[:, None, None]
    changes = np.linalg.norm(np.diff(velocities, axis=0), axis=2).max(1)
    return np.pad(changes / np.gradient(times)[1:-1], 1)
