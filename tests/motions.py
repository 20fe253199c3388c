"""Small made-up motions whose right answers are known."""

import numpy as np

from solver.body import rotations as rot
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton


def chain(joints=4):
    offsets = np.tile([0.3, 0.1, 0.0], (joints, 1))
    names = tuple(f"bone{joint}" for joint in range(joints))
    return Skeleton(names, np.arange(joints) - 1, offsets, np.zeros(joints, bool))


def waving(frames, joints=4, seed=0, noise=0.0, stretchy=False):
    """Every channel is a sine wave of its own, at 60 fps."""
    random, times = np.random.default_rng(seed), np.arange(frames)[:, None, None] / 60

    def waves():
        rates, phases = random.uniform(1, 7, (2, joints, 3))
        return np.sin(rates * times + phases) + noise * random.normal(size=(frames, joints, 3))

    skeleton = chain(joints)
    translations = skeleton.offsets + 0.05 * waves() if stretchy else None
    return Motion(skeleton, 60.0, 0.3 * waves()[:, 0], rot.exp(0.6 * waves()), translations)


def turning(degrees):
    """The root turns about +Y through these angles, one a frame, and nothing else moves."""
    rotations = rot.identity(len(degrees), 3)
    rotations[:, 0] = rot.yaw(np.radians(degrees))
    return Motion(chain(3), 60.0, np.zeros((len(degrees), 3)), rotations)
