"""Inverse dynamics against MuJoCo's, on random trees in random states."""

import mujoco
import numpy as np
import pytest

from solver.body import rotations as rot
from solver.body.dynamics import JointState, free_flight_loads, inverse_dynamics
from solver.body.kinematics import forward_kinematics
from solver.body.mass import MassModel
from solver.body.skeleton import Skeleton
from tests.mujoco_body import mujoco_model

JOINTS = 16


def random_body(rng):
    parents = np.array([-1, *(rng.integers(max(0, j - 3), j) for j in range(1, JOINTS))])
    skeleton = Skeleton(
        tuple(map(str, range(JOINTS))), parents, rng.normal(0, 0.2, (JOINTS, 3)), np.zeros(JOINTS, bool)
    )
    axes = rot.to_matrix(rot.exp(rng.normal(size=(JOINTS, 3))))
    inertias = axes * rng.uniform(0.05, 0.1, (JOINTS, 1, 3)) @ np.swapaxes(axes, 1, 2)
    return skeleton, MassModel(rng.uniform(1, 10, JOINTS), rng.normal(0, 0.1, (JOINTS, 3)), inertias)


def random_state(rng):
    shape = (1, JOINTS, 3)
    return JointState(rot.exp(rng.normal(0, 2, shape)), rng.normal(0, 6, shape), rng.normal(0, 40, shape))


@pytest.mark.parametrize("seed", range(5))
def test_every_force_and_torque_agrees_with_mujoco(seed):
    rng = np.random.default_rng(seed)
    (skeleton, mass), state, push = random_body(rng), random_state(rng), rng.normal(0, 10, (1, 3))
    model = mujoco_model(skeleton, mass)
    data = mujoco.MjData(model)
    for j in range(JOINTS):
        joint = data.joint(str(j))
        joint.qpos[-4:] = np.roll(state.rotations[0, j], 1)
        joint.qvel[-3:], joint.qacc[-3:] = state.velocities[0, j], state.accelerations[0, j]
    data.qacc[:3] = push[0]
    mujoco.mj_inverse(model, data)
    mujoco.mj_rnePostConstraint(model, data)
    world = forward_kinematics(skeleton, np.zeros(3), state.rotations[0])[1]
    torques = rot.rotate(world, [data.joint(str(j)).qfrc_inverse[-3:] for j in range(JOINTS)])
    forces = np.array([data.body(str(j)).cfrc_int[3:] for j in range(JOINTS)])

    ours = inverse_dynamics(skeleton, mass, state, push)

    for found, expected in ((ours.forces[0], forces), (ours.torques[0], torques)):
        assert (np.linalg.norm(found - expected, axis=1) / np.linalg.norm(expected, axis=1)).max() < 1e-6


def test_free_flight_is_the_root_acceleration_that_needs_no_force():
    rng = np.random.default_rng(7)
    (skeleton, mass), state = random_body(rng), random_state(rng)
    held = inverse_dynamics(skeleton, mass, state, np.zeros((1, 3)))
    released = inverse_dynamics(skeleton, mass, state, -held.forces[:, 0] / mass.masses.sum())
    free = free_flight_loads(skeleton, mass, state)
    np.testing.assert_allclose(free, released, atol=1e-8)
    np.testing.assert_allclose(free.forces[0, 0], 0, atol=1e-8)
