"""Forward kinematics."""

import numpy as np

from solver.body import rotations as rot
from solver.body.algebra import Vec, add, multiply, put, quat_at, rotate, vec_at
from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import formula, kernel
from solver.body.skeleton import Skeleton


@formula
def pose_to_world(
    parents: Ints, offsets: Floats, root: Vec, local: Floats, positions: Floats, world: Floats
) -> None:
    """For kernels: fill world `positions` (joints, 3) and rotations (joints, 4) from one local pose."""
    put(positions, 0, root)
    put(world, 0, quat_at(local, 0))
    for joint in range(1, len(parents)):
        above = quat_at(world, parents[joint])
        put(positions, joint, add(vec_at(positions, parents[joint]), rotate(above, vec_at(offsets, joint))))
        put(world, joint, multiply(above, quat_at(local, joint)))


@kernel
def _poses_to_world(
    parents: Ints, offsets: Floats, roots: Floats, local: Floats, positions: Floats, world: Floats
) -> None:
    for t in range(len(local)):
        pose_to_world(parents, offsets[t % len(offsets)], vec_at(roots, t), local[t], positions[t], world[t])


def forward_kinematics(
    skeleton: Skeleton, root_positions: Floats, rotations: Floats, translations: Floats | None = None
) -> tuple[Floats, Floats]:
    """World positions (..., joints, 3) and rotations (..., joints, 4) from local ones (..., joints, 4).

    `root_positions` (..., 3) broadcasts. `translations` (..., joints, 3) replace the skeleton's offsets.
    """
    batch, joints = rotations.shape[:-2], len(skeleton)
    offsets = skeleton.offsets if translations is None else translations
    local = dense(rotations).reshape(-1, joints, 4)
    positions, world = np.empty((len(local), joints, 3)), np.empty_like(local)
    _poses_to_world(
        dense(skeleton.parents, np.int64),
        dense(offsets).reshape(-1, joints, 3),
        np.array(np.broadcast_to(root_positions, (*batch, 3)), float, order="C").reshape(-1, 3),
        local,
        positions,
        world,
    )
    return positions.reshape(*batch, joints, 3), world.reshape(*batch, joints, 4)


def local_rotations(skeleton: Skeleton, world: Floats) -> Floats:
    """Local rotations (..., joints, 4) that give these world rotations."""
    local = rot.multiply(rot.inverse(world[..., skeleton.parents, :]), world)
    local[..., 0, :] = world[..., 0, :]
    return local
