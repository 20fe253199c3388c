"""Toes have no mass, so they are posed after the solve: straight, or bent to lie on the floor."""

from functools import lru_cache

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.t_pose import FORWARD, LEFT
from solver.spacetime.footprints import floor_levels
from solver.spacetime.seed import Seed

_TOE_LENGTH = 0.09  # leg lengths
_MOST_BEND = np.radians(70)


@lru_cache(maxsize=8)
def _foot_axes(body: Body) -> Floats:
    """(2, 2, 3): forwards, then the toes' hinge, in each foot's frame. A foot with no toes has no hinge."""
    skeleton, balls = body.skeleton, [leg.ball for leg in body.humanoid.legs]
    axes = np.stack(
        [body.in_joint_frame(int(foot), np.array([FORWARD, LEFT])) for foot in skeleton.parents[balls]], 1
    )
    axes[1, skeleton.end_sites[balls]] = 0.0
    return axes


def toe_rotations(seed: Seed, balls: Floats, feet: Floats) -> Floats:
    """(nodes, 2, 4), local. `balls` (nodes, 2, 3) and their parents' rotations `feet` are in the world."""
    body, contacts, (forward, hinge) = seed.body, seed.nodes.contacts, _foot_axes(seed.body)
    room = np.where(contacts, 0.0, balls[..., 1] - floor_levels(seed.feet, contacts)[:, None])
    pitch = np.arcsin((-rot.rotate(feet, forward)[..., 1]).clip(-1, 1))
    allowed = np.pi / 2 * (room / (1.5 * _TOE_LENGTH * body.leg_length)).clip(0, 1)
    bend = (pitch - allowed).clip(0, _MOST_BEND)
    return rot.multiply(
        rot.exp(-bend[..., None] * hinge), body.t_pose[[leg.ball for leg in body.humanoid.legs]]
    )
