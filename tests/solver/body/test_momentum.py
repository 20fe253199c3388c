from dataclasses import replace

import numpy as np
import pytest
from numpy.testing import assert_allclose

from solver.body import rotations as rot
from solver.body.body import Body
from solver.body.kinematics import local_rotations
from solver.body.mass import REFERENCE_MASS
from solver.body.momentum import angular_momentum, centre_of_mass
from tests.jump_support import prepared
from tests.mujoco_body import mujoco_measures
from tests.support import needs_shared


@pytest.mark.parametrize("name", ["hop", pytest.param("13_32", marks=needs_shared)])
def test_centre_of_mass_and_angular_momentum_agree_with_mujoco(name):
    clip = prepared(name)[0].clip
    body, motion = clip.body, clip.motion[::2]
    # Steps a thousand times shorter, at the same speeds, take both differences to their common limit.
    nudged = rot.slerp(motion.rotations[:-1], motion.rotations[1:], 1e-3)
    pairs = np.stack([motion.rotations[:-1], nudged], axis=1).reshape(-1, *nudged.shape[1:])
    fine = replace(
        motion, fps=motion.fps * 1e3, root_positions=motion.root_positions[:-1].repeat(2, 0), rotations=pairs
    )
    positions, com, spin = mujoco_measures(body, fine)
    assert_allclose(fine.world()[0], positions, atol=1e-9)
    assert_allclose(centre_of_mass(body.mass, *fine.world()), com, atol=1e-8)
    assert np.abs(spin[::2]).max() > 0.05
    assert_allclose(angular_momentum(body.mass, *fine.world(), 1 / fine.fps)[::2], spin[::2], atol=1e-6)


def test_a_standing_body_has_a_persons_mass_and_balance():
    body = prepared()[0].clip.body
    at, world = body.t_pose_world
    assert body.mass.masses.sum() == pytest.approx(REFERENCE_MASS)
    assert (centre_of_mass(body.mass, at, world)[1] - at[:, 1].min()) / np.ptp(at[:, 1]) == pytest.approx(
        0.57, abs=0.03
    )


def test_the_mass_model_does_not_depend_on_the_rest_pose():
    clip = prepared()[0].clip
    motion, skeleton = clip.motion, clip.motion.skeleton
    axes = rot.exp(np.random.default_rng(1).normal(size=(len(skeleton), 3)))
    offsets = rot.rotate(rot.inverse(axes[skeleton.parents]), skeleton.offsets)
    rotations = local_rotations(skeleton, rot.multiply(motion.world()[1], axes))
    other = replace(motion, skeleton=replace(skeleton, offsets=offsets), rotations=rotations)
    body = Body.fit(other, clip.body.humanoid)
    assert_allclose(
        centre_of_mass(body.mass, *other.world()), centre_of_mass(clip.body.mass, *motion.world()), atol=0.004
    )
