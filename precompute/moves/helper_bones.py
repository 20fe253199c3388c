"""The bones of a rig that are no part of its body, and that a move set would drive through the floor.

A root bone and its IK targets would follow the hips down in every crouch, as a move set's bones are rigid.
Blender ends each chain with one more bone, which after a toe's tip reaches far beyond the foot.
"""

from dataclasses import replace

import numpy as np

from precompute.character.rig.names import is_tip
from precompute.jumps.clip import Clip
from solver.body.body import Body
from solver.body.humanoid import Arm, Humanoid, Leg
from solver.body.mass import MassModel
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton

_STUB = 0.05  # of its length, what is left of a bone beyond a tip


def without_helper_bones(clip: Clip) -> Clip:
    """The hips become joint 0. The body's own joints stay where they were in the world."""
    body, hips = clip.body, clip.body.humanoid.hips
    kept = body.skeleton.subtree(hips)
    skeleton = _skeleton_of(body.skeleton, kept)
    mass = MassModel(*(values[kept] for values in body.mass))

    def cut(motion: Motion) -> Motion:
        return Motion(skeleton, motion.fps, motion.world()[0][:, hips], motion.rotations[:, kept])

    return clip._replace(
        body=Body(skeleton, _renumbered(body.humanoid, kept), body.t_pose[kept], mass),
        motion=cut(clip.motion),
        take=cut(clip.take),
    )


def _skeleton_of(whole: Skeleton, kept: list[int]) -> Skeleton:
    offsets = whole.offsets[kept]
    offsets[0] += whole.offsets[whole.ancestors(kept[0])].sum(0)
    for row, joint in enumerate(kept[1:], 1):
        if (
            is_tip(whole.names[whole.parents[joint]])
            and is_tip(whole.names[joint])
            and not whole.end_sites[joint]
        ):
            offsets[row] *= _STUB
    channels = whole.style.channels
    return Skeleton(
        tuple(whole.names[joint] for joint in kept),
        np.array([-1, *(kept.index(whole.parents[joint]) for joint in kept[1:])], np.int64),
        offsets,
        whole.end_sites[kept],
        replace(whole.style, channels=channels and tuple(channels[joint] for joint in kept)),
    )


def _renumbered(humanoid: Humanoid, kept: list[int]) -> Humanoid:
    legs = [Leg(*map(kept.index, leg)) for leg in humanoid.legs]
    arms = [Arm(*map(kept.index, arm)) for arm in humanoid.arms]
    return Humanoid(
        0,
        tuple(map(kept.index, humanoid.spine)),
        kept.index(humanoid.neck),
        kept.index(humanoid.head),
        (legs[0], legs[1]),
        (arms[0], arms[1]),
    )
