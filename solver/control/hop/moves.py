"""A chain family, baked for the controller."""

import weakref
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.t_pose import FORWARD, LEFT
from solver.control.family.family import LINK_OVERLAP, MotionFamily, SampleGrid
from solver.control.family.table import Table, bake
from solver.control.family.track import COM, ROTATIONS


class Feel(NamedTuple):
    """Shares, each from 0 to 1: of the longest jump, of the widest turn, of the lean that late
    input may use, and of the depth of breathing."""

    reach: float = 1.0
    turn: float = 1.0
    bend: float = 1.0
    breath: float = 1.0


class Moves(NamedTuple):
    """
    breath: (channels,), the change from the standing pose to the end of a breath out.
    longest: metres, the jump that the samples cover in every direction and at every turn.
    widest: radians, the turn that they cover either way.
    """

    hops: Table
    links: Table
    breath: Floats
    longest: float
    widest: float


_baked: weakref.WeakKeyDictionary[MotionFamily, Moves] = weakref.WeakKeyDictionary()


def _breath(body: Body, standing: Floats) -> Floats:
    humanoid, pose = body.humanoid, standing[ROTATIONS:].reshape(-1, 4)
    degrees = np.zeros((len(pose), 3))
    degrees[list(humanoid.spine)] = 2.4 / max(len(humanoid.spine), 1) * LEFT
    degrees[humanoid.neck] = -1.6 * LEFT
    degrees[[arm.shoulder for arm in humanoid.arms]] = -1.2 * FORWARD, 1.2 * FORWARD
    turns = rot.exp([body.in_joint_frame(joint, np.radians(turn)) for joint, turn in enumerate(degrees)])
    change = np.r_[np.zeros(ROTATIONS), (rot.multiply(pose, turns) - pose).ravel()]
    change[COM + 1] = -0.005 * body.leg_length
    return np.asarray(change)


def _limits(hops: SampleGrid) -> tuple[float, float]:
    x, z, turn = (max(min(-axis.values[0], axis.values[-1]), 0.0) for axis in hops.axes)
    # Two samples' displacements differ by half their turns, and their blend cuts that corner.
    corner = np.radians(np.diff(hops.axes[2].values).max(initial=0.0)) / 2
    return float(min(x, z) * np.cos(corner / 2)), float(np.radians(turn))


def moves_of(family: MotionFamily) -> Moves:
    """Baked on first use, and kept for as long as the family is."""
    if family.chain is None:
        raise InputError("This family has no jumps to chain; build one with `--family chain`.")
    if family not in _baked:
        hops = bake(family.chain.hops)
        landing = hops.rows[0, hops.spans[1, 0] - LINK_OVERLAP, ROTATIONS:].reshape(-1, 4)
        links, breath = bake(family.chain.links, landing), _breath(family.body, hops.rows[0, 0])
        _baked[family] = Moves(hops, links, breath, *_limits(family.chain.hops))
    return _baked[family]
