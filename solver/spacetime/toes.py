"""Toes have no mass, so they are posed after the solve: straight, or bent to lie on the floor."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.t_pose import FORWARD, LEFT
from solver.spacetime.footprints import floor_levels
from solver.spacetime.seed import Seed

_TOE_LENGTH = 0.09  # leg lengths
_MOST_BEND = np.radians(70)


def with_bent_toes(seed: Seed, rotations: Floats, balls: Floats, feet: Floats) -> Floats:
    """`balls` (nodes, 2, 3) are world positions, and `feet` (nodes, 2, 4) their parents' world rotations."""
    body, bent = seed.body, rotations.copy()
    contacts = seed.nodes.contacts
    room = np.where(contacts, 0.0, balls[..., 1] - floor_levels(seed.feet, contacts)[:, None])
    for side, leg in enumerate(body.humanoid.legs):
        if body.skeleton.end_sites[leg.ball]:
            continue
        forward, hinge = body.in_joint_frame(int(body.skeleton.parents[leg.ball]), np.array([FORWARD, LEFT]))
        pitch = np.arcsin(np.clip(-rot.rotate(feet[:, side], forward)[:, 1], -1, 1))
        allowed = np.pi / 2 * np.clip(room[:, side] / (1.5 * _TOE_LENGTH * body.leg_length), 0, 1)
        bend = np.clip(pitch - allowed, 0, _MOST_BEND)
        bent[:, leg.ball] = rot.multiply(rot.exp(np.outer(-bend, hinge)), body.t_pose[leg.ball])
    return bent
