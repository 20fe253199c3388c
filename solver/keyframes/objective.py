"""The world-space cost of a recovered motion, with its gradient."""

import numpy as np

from solver.body import algebra as al
from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import kernel
from solver.body.kinematics import pose_to_world
from solver.keyframes.penalty import Penalty, penalise, penalise_twist
from solver.keyframes.target import Target

_END_WEIGHT = 3.0  # a fit is loosest at its ends, and that is where clips get joined and looped


def world_cost(target: Target, penalty: Penalty, table: Floats) -> tuple[float, Floats]:
    """Of channels (frames, channels), whose quaternions need not be unit.

    Each joint costs penalise(|p − p*|²) + penalise_twist(4 r² |q − q*|²), in world space.
    """
    skeleton, gradient = target.motion.skeleton, np.empty(table.shape)
    bones = (dense(skeleton.parents, np.int64), dense(skeleton.offsets))
    wanted = (target.positions, target.orientations, target.radius)
    return _cost(bones, wanted, penalty, dense(table), gradient), gradient


@kernel
def _cost(
    bones: tuple[Ints, Floats],
    wanted: tuple[Floats, Floats, float],
    penalty: Penalty,
    table: Floats,
    gradient: Floats,
) -> float:
    parents, offsets, joints = bones[0], bones[1].copy(), len(bones[0])
    positions, orientations, radius = wanted
    local, world, lengths = np.empty((joints, 4)), np.empty((joints, 4)), np.empty(joints)
    at, forces, torques = np.empty((joints, 3)), np.empty((joints, 3)), np.empty((joints, 3))
    total, slides, lever = 0.0, 3 + 4 * joints, 8.0 * radius * radius
    moving = table.shape[1] > slides
    for t in range(len(table)):
        for j in range(joints):
            q = table[t, 3 + 4 * j], table[t, 4 + 4 * j], table[t, 5 + 4 * j], table[t, 6 + 4 * j]
            lengths[j] = np.sqrt(al.dot(q, q) + q[3] * q[3] + 1e-20)
            for k in range(4):
                local[j, k] = q[k] / lengths[j]
            for k in range(3 * moving):
                offsets[j, k] = table[t, slides + 3 * j + k]
        pose_to_world(parents, offsets, al.vec_at(table, t), local, at, world)
        places, turns = positions[t], orientations[t]
        weight = _END_WEIGHT if t == 0 or t == len(table) - 1 else 1.0
        for j in range(joints):
            miss = al.sub(al.vec_at(at, j), al.vec_at(places, j))
            twist = al.multiply(al.quat_at(world, j), al.inverse(al.quat_at(turns, j)))
            moved, pull = penalise(penalty, al.dot(miss, miss))
            turned, wrench = penalise_twist(penalty, lever * max(1.0 - twist[3], 0.0))
            total += weight * (moved + turned)
            al.put(forces, j, al.scale(miss, 2.0 * weight * pull))
            al.put(torques, j, al.scale(twist, 0.5 * weight * lever * wrench))
        for j in range(joints - 1, -1, -1):  # each joint gathers the force and the torque of its subtree
            force, torque, above = al.vec_at(forces, j), al.vec_at(torques, j), max(parents[j], 0)
            x, y, z = al.scale(al.rotate(al.inverse(al.quat_at(world, j)), torque), 2.0 / lengths[j])
            by_quaternion = al.multiply(al.quat_at(local, j), (x, y, z, 0.0))
            for k in range(4):
                gradient[t, 3 + 4 * j + k] = by_quaternion[k]
            if moving:
                by_offset = al.rotate(al.inverse(al.quat_at(world, above)), force)
                for k in range(3):
                    gradient[t, slides + 3 * j + k] = by_offset[k] if j > 0 else 0.0
            if j > 0:
                moment = al.cross(al.sub(al.vec_at(at, j), al.vec_at(at, above)), force)
                al.put(torques, above, al.add(al.vec_at(torques, above), al.add(torque, moment)))
                al.put(forces, above, al.add(al.vec_at(forces, above), force))
        for k in range(3):
            gradient[t, k] = forces[0, k]
    return total
