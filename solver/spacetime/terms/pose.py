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
)
from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.body.kinematics import pose_to_world
from solver.spacetime.clip.freedoms import Freedoms


class Poses(NamedTuple):
    """Scratch memory, one row per node. Vectors are in world axes, measured from the centre of mass.

    local, world: (nodes, joints, 4). changes: (nodes, joints, 3), rotation vectors in the parent's frame.
    positions: (nodes, joints, 3). points: (nodes, 4 × joints, 3), each joint's centre and three spokes.
    moments: (nodes, joints, 3), Σ share·centre over each joint's subtree.
    axes: (nodes, freedoms, 3), the angular velocity that a unit rate of each freedom gives.
    drifts: (nodes, freedoms, 3), how that would move the centre of mass if the pelvis were held.
    sums: (joints, 3, 3), for one step of the angular momentum.
    """

    local: Floats
    world: Floats
    changes: Floats
    positions: Floats
    points: Floats
    moments: Floats
    axes: Floats
    drifts: Floats
    sums: Floats

    @classmethod
    def empty(cls, nodes: int, freedoms: Freedoms) -> "Poses":
        joints, count = len(freedoms.kept), len(freedoms.joints)
        shapes = [(joints, 4)] * 2 + [(joints, 3)] * 2 + [(4 * joints, 3), (joints, 3)] + [(count, 3)] * 2
        return cls._make([*(np.zeros((nodes, *shape)) for shape in shapes), np.empty((joints, 3, 3))])


@lean_kernel
def update_poses(body: Freedoms, seed: Floats, facing: Floats, starts: Ints, x: Floats, poses: Poses) -> None:
    """`seed` (nodes, joints, 4) are local rotations, and `facing` (nodes, 4) turns the pelvis.

    Node t's angles are x[starts[t] + 3 :].
    """
    count = len(body.joints)
    for t in range(len(seed)):
        local, base, change = poses.local[t], seed[t], (0.0, 0.0, 0.0)
        for j in range(len(local)):
            put(local, j, quat_at(base, j))
        for d in range(count):
            j = body.joints[d]
            change = add(change, scale(vec_at(body.axes, d), x[starts[t] + 3 + d]))
            if d + 1 == count or body.joints[d + 1] != j:
                put(local, j, multiply(exp(change), quat_at(base, j)))
                put(poses.changes[t], j, change)
                change = (0.0, 0.0, 0.0)
        pelvis = quat_at(local, 0)
        put(local, 0, multiply(quat_at(facing, t), pelvis))
        pose_to_world(body.parents, body.offsets, (0.0, 0.0, 0.0), local, poses.positions[t], poses.world[t])
        put(local, 0, pelvis)
        _centre_on_mass(body, poses.world[t], poses.positions[t], poses.points[t])


@formula
def _centre_on_mass(body: Freedoms, world: Floats, positions: Floats, points: Floats) -> None:
    com = (0.0, 0.0, 0.0)
    for j in range(len(world)):
        if body.shares[j] > 0.0:
            turn = quat_at(world, j)
            centre = add(vec_at(positions, j), rotate(turn, vec_at(body.centres, j)))
            com = add(com, scale(centre, body.shares[j]))
            put(points, 4 * j, centre)
            for k in range(3):
                put(points, 4 * j + 1 + k, rotate(turn, vec_at(body.spokes[j], k)))
    for j in range(len(world)):
        put(positions, j, sub(vec_at(positions, j), com))
        if body.shares[j] > 0.0:
            put(points, 4 * j, sub(vec_at(points, 4 * j), com))


@lean_kernel
def update_rates(body: Freedoms, facing: Floats, poses: Poses) -> None:
    """`moments`, `axes` and `drifts` of the current poses, which only slopes need."""
    for t in range(len(facing)):
        moments, axes = poses.moments[t], poses.axes[t]
        for j in range(len(moments)):
            put(moments, j, scale(vec_at(poses.points[t], 4 * j), body.shares[j]))
        for j in range(len(moments) - 1, 0, -1):
            put(moments, body.parents[j], add(vec_at(moments, body.parents[j]), vec_at(moments, j)))
        d = 0
        while d < len(axes):
            j = body.joints[d]
            above = quat_at(facing, t) if j == 0 else quat_at(poses.world[t], body.parents[j])
            if d + 1 < len(axes) and body.joints[d + 1] == j:
                change, own = vec_at(poses.changes[t], j), 3
                for k in range(d, d + 3):
                    put(axes, k, rotate(above, exp_rate(change, vec_at(body.axes, k))))
            else:
                own = 1
                put(axes, d, rotate(above, vec_at(body.axes, d)))
            lever = sub(vec_at(moments, j), scale(vec_at(poses.positions[t], j), body.carried[j]))
            for k in range(d, d + own):
                put(poses.drifts[t], k, cross(vec_at(axes, k), lever))
            d += own
