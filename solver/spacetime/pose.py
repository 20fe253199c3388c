"""From the unknowns to world poses, with what every Jacobian needs."""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import (
    add,
    cross,
    exp,
    exp_rate,
    multiply,
    put,
    quat_at,
    rotate,
    scale,
    sub,
    vec_at,
    yaw,
)
from solver.body.arrays import Floats, Ints
from solver.body.compiled import kernel
from solver.body.kinematics import pose_to_world
from solver.spacetime.freedoms import Freedoms


class Poses(NamedTuple):
    """Scratch memory, one row per node. Vectors are in world axes, measured from the centre of mass.

    local, world: (nodes, joints, 4). positions: (nodes, joints, 3).
    points: (nodes, joints, 4, 3), each rigid body's centre and its three spokes.
    moments: (nodes, joints, 3), Σ share·centre over each joint's subtree.
    axes: (nodes, freedoms, 3), the angular velocity that a unit rate of each freedom gives.
    drifts: (nodes, freedoms, 3), how that would move the centre of mass if the pelvis were held.
    """

    local: Floats
    world: Floats
    positions: Floats
    points: Floats
    moments: Floats
    axes: Floats
    drifts: Floats

    @classmethod
    def empty(cls, nodes: int, freedoms: Freedoms) -> "Poses":
        joints, count = len(freedoms.kept), len(freedoms.joints)
        shapes = (joints, 4), (joints, 4), (joints, 3), (joints, 4, 3), (joints, 3), (count, 3), (count, 3)
        return cls(*(np.empty((nodes, *shape)) for shape in shapes))


@kernel
def update_poses(
    body: Freedoms, seed: Floats, heading: Floats, starts: Ints, x: Floats, poses: Poses
) -> None:
    """`seed` (nodes, joints, 4) are local rotations; node t's angles are x[starts[t] + 3 :]."""
    joints, count = len(body.parents), len(body.joints)
    change, carried = np.empty((joints, 3)), body.shares.copy()
    for j in range(joints - 1, 0, -1):
        carried[body.parents[j]] += carried[j]
    for t in range(len(seed)):
        local, world, positions, moments = (
            poses.local[t],
            poses.world[t],
            poses.positions[t],
            poses.moments[t],
        )
        base, points, axes, drifts = seed[t], poses.points[t], poses.axes[t], poses.drifts[t]
        for j in range(joints):
            put(change, j, (0.0, 0.0, 0.0))
            put(local, j, quat_at(base, j))
        for d in range(count):
            j = body.joints[d]
            put(change, j, add(vec_at(change, j), scale(vec_at(body.axes, d), x[starts[t] + 3 + d])))
            if d + 1 == count or body.joints[d + 1] != j:
                put(local, j, multiply(exp(vec_at(change, j)), quat_at(base, j)))
        facing, pelvis = yaw(heading[t]), quat_at(local, 0)
        put(local, 0, multiply(facing, pelvis))
        pose_to_world(body.parents, body.offsets, (0.0, 0.0, 0.0), local, positions, world)
        put(local, 0, pelvis)
        _centre_on_mass(body, world, positions, points, moments)
        for d in range(count):
            j = body.joints[d]
            above = facing if j == 0 else quat_at(world, body.parents[j])
            axis = rotate(above, exp_rate(vec_at(change, j), vec_at(body.axes, d)))
            put(axes, d, axis)
            put(drifts, d, cross(axis, sub(vec_at(moments, j), scale(vec_at(positions, j), carried[j]))))


@kernel
def _centre_on_mass(
    body: Freedoms, world: Floats, positions: Floats, points: Floats, moments: Floats
) -> None:
    com = (0.0, 0.0, 0.0)
    for j in range(len(world)):
        centre = add(vec_at(positions, j), rotate(quat_at(world, j), vec_at(body.centres, j)))
        com = add(com, scale(centre, body.shares[j]))
        points[j, 0, 0], points[j, 0, 1], points[j, 0, 2] = centre
        for k in range(3):
            spoke = body.spokes[j, k, 0], body.spokes[j, k, 1], body.spokes[j, k, 2]
            points[j, k + 1, 0], points[j, k + 1, 1], points[j, k + 1, 2] = rotate(quat_at(world, j), spoke)
    for j in range(len(world)):
        for k in range(3):
            positions[j, k] -= com[k]
            points[j, 0, k] -= com[k]
            moments[j, k] = body.shares[j] * points[j, 0, k]
    for j in range(len(world) - 1, 0, -1):
        put(moments, body.parents[j], add(vec_at(moments, body.parents[j]), vec_at(moments, j)))
