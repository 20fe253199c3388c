"""Our bodies rebuilt in MuJoCo, as a check that shares no code with ours."""

from itertools import pairwise

import mujoco
import numpy as np

from solver.body.momentum import GRAVITY


def mujoco_model(skeleton, mass):
    """Bodies and joints are named by their index. MuJoCo needs mass on each, so empty ones get a trace."""

    def words(values):
        return " ".join(f"{value:.17g}" for value in values)

    def element(j):
        inertia = mass.inertias[j] if mass.masses[j] else 1e-12 * np.eye(3)
        return (
            f'<body name="{j}" pos="{words(skeleton.offsets[j])}">'
            f'<joint name="{j}" type="{"ball" if j else "free"}"/>'
            f'<inertial pos="{words(mass.centres[j])}" mass="{mass.masses[j] or 1e-10:.17g}" '
            f'fullinertia="{words(inertia[[0, 1, 2, 0, 0, 1], [0, 1, 2, 1, 2, 2]])}"/>'
            f"{''.join(map(element, skeleton.children(j)))}</body>"
        )

    return mujoco.MjModel.from_xml_string(
        f'<mujoco><option gravity="0 {-GRAVITY} 0"/><worldbody>{element(0)}</worldbody></mujoco>'
    )


def mujoco_measures(body, motion):
    """Each frame's joint positions and centre of mass, and the angular momentum per kg between frames."""
    model = mujoco_model(body.skeleton, body.mass)
    data, joints, poses = mujoco.MjData(model), range(len(body.skeleton)), []
    positions, com, spin = [], [], []
    for root, rotations in zip(motion.root_positions, motion.rotations, strict=True):
        for j in joints:
            data.joint(str(j)).qpos[-4:] = np.roll(rotations[j], 1)
        data.qpos[:3] = root
        mujoco.mj_kinematics(model, data)
        mujoco.mj_comPos(model, data)
        poses.append(data.qpos.copy())
        positions.append([data.body(str(j)).xpos.copy() for j in joints])
        com.append(data.subtree_com[1].copy())
    for before, after in pairwise(poses):
        mujoco.mj_differentiatePos(model, data.qvel, 1 / motion.fps, before, after)
        data.qpos[:] = before
        mujoco.mj_integratePos(model, data.qpos, data.qvel, 0.5 / motion.fps)
        for stage in (mujoco.mj_kinematics, mujoco.mj_comPos, mujoco.mj_comVel, mujoco.mj_subtreeVel):
            stage(model, data)
        spin.append(data.subtree_angmom[1] / body.mass.masses.sum())
    return np.array(positions), np.array(com), np.array(spin)
