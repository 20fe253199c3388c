"""The joint rotations that the solver may change, how stiff each is, and how far it may go."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats, Ints
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics
from solver.body.mass import second_moments
from solver.body.t_pose import ELBOW_AXES, FORWARD, KNEE_AXIS, LEFT, UP


class _Axis(NamedTuple):
    """About a T-pose direction, for the left side. Degrees from the T-pose; None limits only the change."""

    direction: Floats
    stiffness: float
    limits: tuple[float, float] | None


_PELVIS = (_Axis(LEFT, 1.6, None), _Axis(UP, 0.8, None), _Axis(FORWARD, 1.6, None))
_SPINE = (_Axis(LEFT, 2.2, (-20, 35)), _Axis(UP, 1.8, (-30, 30)), _Axis(FORWARD, 2.4, (-22, 22)))
_HIP = (_Axis(LEFT, 0.9, (-120, 25)), _Axis(UP, 1.5, (-45, 45)), _Axis(FORWARD, 1.3, (-30, 45)))
_ANKLE = (_Axis(LEFT, 0.8, (-38, 50)), _Axis(UP, 2.2, (-22, 22)), _Axis(FORWARD, 1.0, (-30, 30)))
_SHOULDER = (_Axis(LEFT, 0.8, None), _Axis(UP, 0.9, None), _Axis(FORWARD, 0.9, None))
_KNEE = _Axis(KNEE_AXIS, 0.8, (8, 145))
_ELBOW = _Axis(ELBOW_AXES[0], 0.9, (7, 150))
_LARGEST_CHANGE = np.radians(75)


class Freedoms(NamedTuple):
    """The part of the skeleton that has mass or feet, and its degrees of freedom.

    A joint's rotation is exp(Σ angle·axis) times the seed's, so axes are in the parent's frame.

    kept: (joints,), indices in the full skeleton; every other index here counts within these.
    shares, carried: each joint's share of the mass, alone and with its subtree.
    centres: (joints, 3), of that mass, in the joint's frame.
    spokes: (joints, 3, 3), vectors in its own frame whose Σ r rᵀ is its second moment per kg of body.
    joints, axes, stiffness: (freedoms,), (freedoms, 3), (freedoms,). A joint's are consecutive.
    moves: (joints, freedoms), whether the freedom carries that joint's frame.
    """

    kept: Ints
    parents: Ints
    offsets: Floats
    shares: Floats
    carried: Floats
    centres: Floats
    spokes: Floats
    joints: Ints
    axes: Floats
    stiffness: Floats
    moves: Bools


def _anatomy(body: Body) -> list[tuple[int, _Axis]]:
    humanoid = body.humanoid
    table = [(humanoid.hips, axis) for axis in _PELVIS]
    for joint in dict.fromkeys(humanoid.spine[:1] + humanoid.spine[len(humanoid.spine) // 2 :][:1]):
        table += [(joint, axis) for axis in _SPINE]
    for leg, arm, mirror in zip(
        humanoid.legs, humanoid.arms, np.array([[1, 1, 1], [1, -1, -1]]), strict=True
    ):
        limbs = {
            leg.hip: _HIP,
            leg.knee: [_KNEE],
            leg.ankle: _ANKLE,
            arm.shoulder: _SHOULDER,
            arm.elbow: [_ELBOW],
        }
        table += [(j, a._replace(direction=a.direction * mirror)) for j, axes in limbs.items() for a in axes]
    return table


@lru_cache(maxsize=8)
def freedoms_of(body: Body) -> Freedoms:
    skeleton, hips, mass = body.skeleton, body.humanoid.hips, body.mass
    needed = [*map(int, np.flatnonzero(mass.masses)), *(leg.ball for leg in body.humanoid.legs)]
    kept = sorted(
        {j for end in needed for j in (end, *skeleton.ancestors(end))} - set(skeleton.ancestors(hips))
    )
    table = _anatomy(body)
    spreads, principal = np.linalg.eigh(second_moments(mass.inertias[kept]) / mass.masses.sum())
    above = {joint: -1 if joint == hips else int(skeleton.parents[joint]) for joint in kept}
    return Freedoms(
        kept=np.array(kept),
        parents=np.array([-1] + [kept.index(above[joint]) for joint in kept[1:]]),
        offsets=skeleton.offsets[kept].astype(float),
        shares=mass.masses[kept] / mass.masses.sum(),
        carried=np.array([mass.masses[skeleton.subtree(joint)].sum() for joint in kept]) / mass.masses.sum(),
        centres=mass.centres[kept],
        spokes=np.ascontiguousarray(principal.swapaxes(1, 2) * np.sqrt(spreads.clip(0))[..., None]),
        joints=np.array([kept.index(joint) for joint, _ in table]),
        axes=np.array([body.in_joint_frame(above[joint], axis.direction) for joint, axis in table]),
        stiffness=np.array([axis.stiffness for _, axis in table]),
        moves=np.array([[joint in (j, *skeleton.ancestors(j)) for joint, _ in table] for j in kept]),
    )


class Room(NamedTuple):
    """How much room a seed's poses leave. It does not change when they are moved or turned.

    changes: (2, nodes, freedoms), the least and the greatest angle that may be added.
    legs: (nodes, 3, 3), from the right knee, ankle and ball to the left, before the heading turns them.
    """

    changes: Floats
    legs: Floats

    @classmethod
    def of(cls, body: Body, rotations: Floats) -> "Room":
        positions, world = forward_kinematics(body.skeleton, np.zeros(3), rotations)
        left, right = np.array(body.humanoid.legs)[:, 1:]
        return cls(
            _allowed_changes(body, rotations, positions, world), positions[:, left] - positions[:, right]
        )


def flexion(body: Body, positions: Floats, world: Floats) -> dict[int, Floats]:
    """Each knee's and elbow's bend (frames,) in radians, by joint; negative is backwards."""
    limbs = [(leg[:3], KNEE_AXIS) for leg in body.humanoid.legs]
    limbs += zip(body.humanoid.arms, ELBOW_AXES, strict=True)
    bends = {}
    for (start, middle, end), axis in limbs:
        hinge = rot.rotate(world[:, start], body.in_joint_frame(start, axis))
        upper, lower = positions[:, middle] - positions[:, start], positions[:, end] - positions[:, middle]
        bends[middle] = np.arctan2((np.cross(upper, lower) * hinge).sum(-1), (upper * lower).sum(-1))
    return bends


def _allowed_changes(body: Body, rotations: Floats, positions: Floats, world: Floats) -> Floats:
    """A ball joint may stay wherever the clip has it. Knees and elbows may not bend backwards even then."""
    freedoms, bends = freedoms_of(body), flexion(body, positions, world)
    joints = freedoms.kept[freedoms.joints]
    angles = (
        rot.log(rot.multiply(rotations[:, joints], rot.inverse(body.t_pose[joints]))) * freedoms.axes
    ).sum(-1)
    allowed: Floats = np.multiply.outer([-_LARGEST_CHANGE, _LARGEST_CHANGE], np.ones_like(angles))
    for k, (joint, axis) in enumerate(_anatomy(body)):
        if axis.limits:
            low, high = np.radians(axis.limits)[:, None] - bends.get(joint, angles[:, k])
            allowed[:, :, k] = low if joint in bends else np.minimum(low, 0), np.maximum(high, 0)
    return allowed
