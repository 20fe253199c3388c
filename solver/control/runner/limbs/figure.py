"""What the running character must know of a body beyond its rig, as the plain arrays that kernels take."""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.algebra import Real
from solver.body.arrays import Floats, dense
from solver.body.body import Body
from solver.body.compiled import formula
from solver.body.mass import second_moments
from solver.body.motion import Motion
from solver.body.t_pose import UP
from solver.control.pose.rig import Rig, rig_of
from solver.control.records import Records, array_field, records
from solver.control.runner.floor import outward

_HEEL_BEHIND_ANKLE = 0.058  # leg lengths
_TOES = 0.076  # leg lengths
_RAISED_FOREARM = (-0.4, 0.8, 0.45)  # the left one's direction
_SLIGHT = 2e-5  # m² per kilogram of body: a limb's girth, which the momentum does not notice


class Leg:
    """up: the vertical, in the frame of the hip's parent. ankle, ball: their world rotations in the T-pose.

    sole: the ball's height when planted. heel, toes: how far the foot reaches behind and before the ball.
    instep, arch: how far the ankle of a flat foot is behind and above the ball. length: thigh and shank.
    """

    up: Floats = array_field(3)
    ankle: Floats = array_field(4)
    ball: Floats = array_field(4)
    sole: float
    heel: float
    toes: float
    instep: float
    arch: float
    length: float


class Turner:
    """A joint that takes a `share` of a turn of the gaze. up: the vertical, in its parent's frame."""

    joint: int
    share: float
    up: Floats = array_field(3)


class Hanger:
    """A joint of an arm, and its rotation when the arm hangs at the side, and is `bent` to the chest."""

    joint: int
    end: int  # of its bone
    side: int
    rotation: Floats = array_field(4)
    bent: Floats = array_field(4)


class MassPoint:
    """As in `point_masses`: a segment's centre, or one of its principal axes, in its joint's frame."""

    joint: int
    weight: float
    is_centre: bool
    vector: Floats = array_field(3)


class Figure(NamedTuple):
    rig: Rig
    legs: Records[Leg]
    turners: Records[Turner]
    hangers: Records[Hanger]
    masses: Records[MassPoint]


@formula
def raised_toes(pitch: Real, heel: float, sole: float) -> tuple[Real, Real]:
    """The ball from the foot's point, up and ahead, as the foot rocks back on its heel by `pitch` ≤ 0."""
    sine, cosine = np.sin(pitch), np.cos(pitch)
    return sole * cosine - heel * sine, heel * (cosine - 1.0) + sole * sine


def heel_length(body: Body) -> float:
    at = body.t_pose_world[0]
    ahead = np.mean([at[leg.ball, 2] - at[leg.ankle, 2] for leg in body.humanoid.legs])
    return float(ahead + _HEEL_BEHIND_ANKLE * body.leg_length)


def figure_of(body: Body, size: float, standing: Floats) -> Figure:
    """With every length divided by `size`. standing: (joints, 4), local rotations at rest."""
    rig = rig_of(body)
    weights = dense(rig.weights / (size, size, size, 1.0))
    rig = rig._replace(offsets=dense(rig.offsets / size), weights=weights, heel=rig.heel / size)
    return Figure(rig, _legs(body, size), _turners(body), _hangers(body, standing), _masses(body, size))


def _up_for(body: Body, joint: int) -> Floats:
    return body.in_joint_frame(int(body.skeleton.parents[joint]), UP)


def _legs(body: Body, size: float) -> Records[Leg]:
    legs = records(Leg, 2)
    for side, joints in enumerate(body.humanoid.legs):
        leg = legs[side]
        leg.up = _up_for(body, joints.hip)
        leg.ankle = body.t_pose_world[1][joints.ankle]
        leg.ball = body.t_pose_world[1][joints.ball]
        leg.sole = body.sole_depth / size
        leg.heel = heel_length(body) / size
        leg.toes = _TOES * body.leg_length / size
        hip, knee, ankle, ball = (
            body.t_pose_world[0][[joints.hip, joints.knee, joints.ankle, joints.ball]] / size
        )
        leg.instep = ball[2] - ankle[2]
        leg.arch = ankle[1] - ball[1]
        leg.length = float(np.linalg.norm(knee - hip) + np.linalg.norm(ankle - knee))
    return legs


def _turners(body: Body) -> Records[Turner]:
    humanoid = body.humanoid
    shares = [(joint, 0.3 / len(humanoid.spine)) for joint in humanoid.spine]
    shares += [(humanoid.neck, 0.3), (humanoid.head, 0.4)]
    turners = records(Turner, len(shares))
    for index, (joint, share) in enumerate(shares):
        turner = turners[index]
        turner.joint = joint
        turner.share = share
        turner.up = _up_for(body, joint)
    return turners


def _hands_at_chest(body: Body, standing: Floats) -> Floats:
    """The standing pose's local rotations, with each forearm turned up and in."""
    positions, world = Motion(body.skeleton, 1.0, np.zeros((1, 3)), standing[None].astype(float)).world()
    bent = standing.astype(float)
    for side, arm in enumerate(body.humanoid.arms):
        forearm = positions[0, arm.wrist] - positions[0, arm.elbow]
        turn = rot.swing(forearm, np.multiply(_RAISED_FOREARM, (outward(side), 1.0, 1.0)))
        parent = world[0, body.skeleton.parents[arm.elbow]]
        bent[arm.elbow] = rot.multiply(rot.inverse(parent), rot.multiply(turn, world[0, arm.elbow]))
    return bent


def _hangers(body: Body, standing: Floats) -> Records[Hanger]:
    joints = [
        (joint, end, side)
        for side, arm in enumerate(body.humanoid.arms)
        for joint, end in ((arm.shoulder, arm.elbow), (arm.elbow, arm.wrist))
    ]
    bent = _hands_at_chest(body, standing)
    hangers = records(Hanger, len(joints))
    for index, (joint, end, side) in enumerate(joints):
        hanger = hangers[index]
        hanger.joint = joint
        hanger.end = end
        hanger.side = side
        hanger.rotation = standing[joint]
        hanger.bent = bent[joint]
    return hangers


def _masses(body: Body, size: float) -> Records[MassPoint]:
    mass = body.mass
    total = mass.masses.sum()
    points = []
    for joint in np.flatnonzero(mass.masses > 0).tolist():
        points.append((joint, mass.masses[joint] / total, True, mass.centres[joint] / size))
        spreads, axes = np.linalg.eigh(second_moments(mass.inertias[joint]) / (total * size**2))
        principal = zip(spreads, rot.unit(axes.T), strict=True)
        points += [(joint, spread, False, axis) for spread, axis in principal if spread > _SLIGHT]
    masses = records(MassPoint, len(points))
    for index, (joint, weight, is_centre, vector) in enumerate(points):
        point = masses[index]
        point.joint = joint
        point.weight = weight
        point.is_centre = is_centre
        point.vector = vector
    return masses
