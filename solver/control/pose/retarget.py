"""Copying one body's pose onto another of any proportions, with its feet where the first one's are.

Each bone turns from its own T-pose as its counterpart does. The copy is then stood on the source's
foot that is nearer its floor, or on both, and leg IK closes what gap remains.
Nothing is remembered between frames.
"""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.algebra import (
    Quat,
    Vec,
    add,
    dot,
    exp,
    inverse,
    multiply,
    norm,
    put,
    quat_at,
    rotate,
    scale,
    slerp,
    sub,
    vec_at,
)
from solver.body.arrays import Floats, Ints, dense
from solver.body.body import Body
from solver.body.compiled import formula, lean_kernel
from solver.body.kinematics import pose_to_world
from solver.body.splines import smoothstep
from solver.control.pose.counterparts import counterparts
from solver.control.pose.leg_ik import solve_leg
from solver.control.pose.posing import read_leg, turn_leg
from solver.control.pose.rig import Posture, Rig, empty_posture, rig_of

Floors = tuple[float, float]  # the height of the ground under the left foot, and under the right
_NO_FLOORS = (-1e5, -1e5)  # level, and too far down for a foot to meet


class _Source(NamedTuple):
    """unturn: (joints, 4), undoes the T-pose's world rotations. legs: (2, 4), as in `Rig`."""

    unturn: Floats
    legs: Ints
    hips: int
    leg_length: float


class Soles(NamedTuple):
    """Points that bound each sole: their joints (2, n), and offsets (2, n, 3) in those joints' frames."""

    joints: Ints
    offsets: Floats


class RetargetPlan(NamedTuple):
    """pairs, shares: see `counterparts`. t_local, t_world: (joints, 4), the target's T-pose.

    stance: (2, 2), how much further left and higher each of its balls stands than the source's.
    rise: how much higher its hips stand, metres.
    arms: (3,), its left shoulder, right shoulder and chest. arm_spread: see `Retargeter`.
    soles: see `Soles`.
    """

    source: _Source
    rig: Rig
    pairs: Ints
    shares: Floats
    t_local: Floats
    t_world: Floats
    stance: Floats
    rise: float
    arms: Ints
    arm_spread: float
    soles: Soles


@formula
def _turn_of(source: _Source, world: Floats, joint: int) -> Quat:
    return multiply(quat_at(world, joint), quat_at(source.unturn, joint))


@formula
def _ramp(value: float, start: float, end: float) -> float:
    return float(smoothstep(min(max((value - start) / (end - start), 0.0), 1.0)))


@formula
def _copy_turns(plan: RetargetPlan, world: Floats, pose: Posture) -> None:
    for joint in range(len(plan.pairs)):
        above = quat_at(pose.world, plan.rig.parents[joint]) if joint else (0.0, 0.0, 0.0, 1.0)
        local = quat_at(plan.t_local, joint)
        if plan.pairs[joint, 0] >= 0:
            first = _turn_of(plan.source, world, plan.pairs[joint, 0])
            turn = slerp(first, _turn_of(plan.source, world, plan.pairs[joint, 1]), plan.shares[joint])
            local = multiply(inverse(above), multiply(turn, quat_at(plan.t_world, joint)))
        put(pose.local, joint, local)
        put(pose.world, joint, multiply(above, local))


@formula
def _spread_arms(plan: RetargetPlan, pose: Posture) -> None:
    """Outwards, the more so the lower they hang."""
    chest = multiply(quat_at(pose.world, plan.arms[2]), inverse(quat_at(plan.t_world, plan.arms[2])))
    for side in range(2):
        joint, outwards = plan.arms[side], 1.0 - 2.0 * side
        world = quat_at(pose.world, joint)
        bone = rotate(multiply(world, inverse(quat_at(plan.t_world, joint))), (outwards, 0.0, 0.0))
        hanging = _ramp(dot(bone, rotate(chest, (0.0, -1.0, 0.0))), 0.0, 1.0)
        spread = exp(rotate(chest, (0.0, 0.0, outwards * hanging * plan.arm_spread)))
        above = quat_at(pose.world, plan.rig.parents[joint])
        put(pose.local, joint, multiply(inverse(above), multiply(spread, world)))


@formula
def _foothold(
    plan: RetargetPlan, positions: Floats, world: Floats, pose: Posture, side: int, floor: float
) -> Vec:
    """The foot's own sideways axis stays put while it rolls, so an offset along it does not slide."""
    x, _, z = rotate(
        _turn_of(plan.source, world, plan.source.legs[side, 2]), (plan.stance[side, 0], 0.0, 0.0)
    )
    x, y, z = add(vec_at(positions, plan.source.legs[side, 3]), (x, plan.stance[side, 1], z))
    ball = pose.positions[plan.rig.legs[side, 3], 1]
    for point in range(plan.soles.joints.shape[1]):  # a longer foot tilts further into the floor
        joint = plan.soles.joints[side, point]
        offset = rotate(quat_at(pose.world, joint), vec_at(plan.soles.offsets[side], point))
        y = max(y, floor + ball - pose.positions[joint, 1] - offset[1])
    return x, y, z


@formula
def _sink(rig: Rig, pose: Posture, side: int, ball: Vec) -> float:
    """How far the hips must come down for a short leg to reach a foothold."""
    hip = vec_at(pose.positions, rig.legs[side, 0])
    knee = vec_at(pose.positions, rig.legs[side, 1])
    ankle = vec_at(pose.positions, rig.legs[side, 2])
    reach = norm(sub(knee, hip)) + norm(sub(ankle, knee))
    x, y, z = sub(add(ankle, sub(ball, vec_at(pose.positions, rig.legs[side, 3]))), hip)
    return float(max(-y - np.sqrt(max(reach**2 - x**2 - z**2, (0.6 * reach) ** 2)), 0.0))


@formula
def _stand(plan: RetargetPlan, positions: Floats, world: Floats, floors: Floors, pose: Posture) -> Vec:
    """Bend the legs of a pose whose root is at the origin, and return where the root belongs."""
    rig, hips, length = plan.rig, vec_at(positions, plan.source.hips), plan.source.leg_length
    holds = (
        _foothold(plan, positions, world, pose, 0, floors[0]),
        _foothold(plan, positions, world, pose, 1, floors[1]),
    )
    balls = vec_at(pose.positions, rig.legs[0, 3]), vec_at(pose.positions, rig.legs[1, 3])
    higher = (holds[0][1] - holds[1][1] - (floors[0] - floors[1])) / length
    grips = 1.0 - _ramp(higher, 0.05, 0.25), 1.0 - _ramp(-higher, 0.05, 0.25)
    share = grips[1] / (grips[0] + grips[1])
    support = add(scale(holds[0], 1.0 - share), scale(holds[1], share))
    standing = sub(support, add(scale(balls[0], 1.0 - share), scale(balls[1], share)))
    # Once the feet swing up, as in a somersault, the body must turn about its middle and not about them.
    footing = _ramp((hips[1] - support[1]) / norm(sub(hips, support)), 0.1, 0.6)
    floating = sub(add(hips, (0.0, plan.rise, 0.0)), vec_at(pose.positions, rig.hips))
    root = add(floating, scale(sub(standing, floating), footing))
    sinks = _sink(rig, pose, 0, sub(holds[0], root)), _sink(rig, pose, 1, sub(holds[1], root))
    root = sub(root, (0.0, footing * max(grips[0] * sinks[0], grips[1] * sinks[1]), 0.0))
    for side in range(2):
        goal = add(balls[side], scale(sub(sub(holds[side], root), balls[side]), footing * grips[side]))
        from_hip = sub(goal, vec_at(pose.positions, rig.legs[side, 0]))
        turn_leg(rig, pose, side, solve_leg(read_leg(rig, pose, side)[0], from_hip))
    return root


@formula
def retarget_pose(
    plan: RetargetPlan, positions: Floats, world: Floats, floors: Floors, pose: Posture
) -> None:
    parents, offsets = plan.rig.parents, plan.rig.offsets
    _copy_turns(plan, world, pose)
    _spread_arms(plan, pose)
    pose_to_world(parents, offsets, (0.0, 0.0, 0.0), pose.local, pose.positions, pose.world)
    root = _stand(plan, positions, world, floors, pose)
    pose_to_world(parents, offsets, root, pose.local, pose.positions, pose.world)


@lean_kernel
def _retarget_on_floors(
    plan: RetargetPlan, positions: Floats, world: Floats, poses: Posture, floors: Floors
) -> None:
    for frame in range(len(positions)):
        pose = Posture(poses.positions[frame], poses.world[frame], poses.local[frame])
        retarget_pose(plan, positions[frame], world[frame], floors, pose)


@lean_kernel
def retarget_frames(plan: RetargetPlan, positions: Floats, world: Floats, poses: Posture) -> None:
    _retarget_on_floors(plan, positions, world, poses, _NO_FLOORS)


def _balls_from_hips(body: Body) -> Floats:
    at = body.t_pose_world[0]
    return np.asarray(at[[leg.ball for leg in body.humanoid.legs]] - at[body.humanoid.hips])


class Retargeter:
    """`sole_depth` is how far the target's soles lie below the balls of its feet, metres.

    `arm_spread` holds hanging arms so many radians further out, to clear a stout trunk.
    """

    def __init__(
        self,
        source: Body,
        target: Body,
        sole_depth: float,
        arm_spread: float = 0.0,
        soles: Soles | None = None,
    ) -> None:
        lift, apart = sole_depth - source.sole_depth, _balls_from_hips(target) - _balls_from_hips(source)
        unturn, legs = rot.inverse(source.t_pose_world[1]), np.array(source.humanoid.legs, np.int64)
        self.plan = RetargetPlan(
            _Source(unturn, legs, int(source.humanoid.hips), source.leg_length),
            rig_of(target),
            *counterparts(source, target),
            dense(target.t_pose),
            dense(target.t_pose_world[1]),
            np.column_stack([apart[:, 0] - apart[:, 0].mean(), [lift, lift]]),
            float(lift - apart[:, 1].mean()),
            np.array([*(arm.shoulder for arm in target.humanoid.arms), target.humanoid.chest], np.int64),
            float(arm_spread),
            soles or Soles(np.zeros((2, 0), np.int64), np.zeros((2, 0, 3))),
        )

    def __call__(self, positions: Floats, world: Floats, floors: Floats | None = None) -> Posture:
        """The target's poses, from the source's world positions (..., joints, 3) and rotations.

        `floors` (2,) are the heights of the ground under each foot, which the soles stay above.
        """
        joints, sources = len(self.plan.pairs), len(self.plan.source.unturn)
        poses = empty_posture(*positions.shape[:-2], joints)
        frames = Posture(*(part.reshape(-1, joints, part.shape[-1]) for part in poses))
        heights = _NO_FLOORS if floors is None else (float(floors[0]), float(floors[1]))
        _retarget_on_floors(
            self.plan,
            dense(positions).reshape(-1, sources, 3),
            dense(world).reshape(-1, sources, 4),
            frames,
            heights,
        )
        return poses
