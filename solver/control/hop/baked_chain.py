"""A chain family, baked for the controller."""

import weakref
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.t_pose import FORWARD, LEFT
from solver.control.family.family import LINK_OVERLAP, Chain, MotionFamily, SampleGrid
from solver.control.family.table import ANCHOR, Table, bake
from solver.control.family.track import HEIGHT, LEFT_FOOT, RIGHT_FOOT, ROTATIONS
from solver.control.hop.stance import Stance

JUMP_AXES = 3  # x, z and turn; a link has those of the jump before, then those of the jump after
TURN_AXIS = 2


class Landmarks(NamedTuple):
    """Nodes of the hops' table, and the links' `link_take_off`.

    Up to `middle`, a hop is held in the frame of the stance that it leaves.
    """

    take_off: int
    middle: int
    touchdown: int
    end: int
    link_take_off: int


class BakedChain(NamedTuple):
    """
    breath: (channels,), the change from the standing pose to the end of a breath out.
    longest: metres, the jump that the samples cover in every direction and at every turn.
    widest: radians, the turn that they cover either way.
    """

    hops: Table
    links: Table
    nodes: Landmarks
    breath: Floats
    longest: float
    widest: float


_baked: weakref.WeakKeyDictionary[MotionFamily, BakedChain] = weakref.WeakKeyDictionary()


def baked_chain(family: MotionFamily) -> BakedChain:
    """Baked on first use, and kept for as long as the family is."""
    if family.chain is None:
        raise InputError("This family has no jumps to chain; build one with `--family chain`.")
    if family not in _baked:
        _baked[family] = _bake_chain(family.body, family.chain)
    return _baked[family]


def standing_row(hops: Table) -> Floats:
    """(channels,), the pose in which every hop starts."""
    return np.asarray(hops.rows[0, 0])


def standing_at(chain: BakedChain, x: float, z: float, heading: float) -> Stance:
    _, height, _ = chain.hops.frames[0, 0, ANCHOR : ANCHOR + 3].tolist()
    planted = chain.hops.marks[0]
    return Stance(x, height, z, heading, bool(planted[LEFT_FOOT]), bool(planted[RIGHT_FOOT]))


def _bake_chain(body: Body, chain: Chain) -> BakedChain:
    hops = bake(chain.hops)
    leaving, landing = hops.stages
    before_landing = hops.rows[0, landing.first - LINK_OVERLAP, ROTATIONS:].reshape(-1, 4)
    links = bake(chain.links, before_landing)
    (link,) = links.stages
    nodes = Landmarks(
        take_off=int(leaving.last),
        middle=int(leaving.last_held),
        touchdown=int(landing.first),
        end=int(landing.last),
        link_take_off=int(link.last),
    )
    longest, widest = _limits(chain.hops)
    return BakedChain(hops, links, nodes, _breath(body, standing_row(hops)), longest, widest)


def _breath(body: Body, standing: Floats) -> Floats:
    humanoid = body.humanoid
    pose = standing[ROTATIONS:].reshape(-1, 4)
    degrees = np.zeros((len(pose), 3))
    degrees[list(humanoid.spine)] = 2.4 / max(len(humanoid.spine), 1) * LEFT
    degrees[humanoid.neck] = -1.6 * LEFT
    degrees[[arm.shoulder for arm in humanoid.arms]] = -1.2 * FORWARD, 1.2 * FORWARD
    turns = rot.exp([body.in_joint_frame(joint, np.radians(turn)) for joint, turn in enumerate(degrees)])
    change = np.r_[np.zeros(ROTATIONS), (rot.multiply(pose, turns) - pose).ravel()]
    change[HEIGHT] = -0.005 * body.leg_length
    return np.asarray(change)


def _limits(hops: SampleGrid) -> tuple[float, float]:
    x, z, turn = (max(min(-axis.values[0], axis.values[-1]), 0.0) for axis in hops.axes)
    # Two samples' displacements differ by half their turns, and their blend cuts that corner.
    corner = np.radians(np.diff(hops.axes[TURN_AXIS].values).max(initial=0.0)) / 2
    return float(min(x, z) * np.cos(corner / 2)), float(np.radians(turn))
