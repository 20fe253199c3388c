"""Blender ends each chain with one more bone, which after a toe's tip reaches far beyond the foot."""

from dataclasses import replace

from precompute.character.rig.names import is_tip
from precompute.jumps.clip import Clip

_STUB = 0.05  # of its length, what is left of a bone beyond a tip


def with_stubs_beyond_tips(clip: Clip) -> Clip:
    """Such bones are cut short, or a move set would drive them through the floor."""
    whole = clip.body.skeleton
    offsets = whole.offsets.copy()
    for joint in range(1, len(whole)):
        follows_a_tip = is_tip(whole.names[whole.parents[joint]])
        if follows_a_tip and is_tip(whole.names[joint]) and not whole.end_sites[joint]:
            offsets[joint] *= _STUB
    skeleton = replace(whole, offsets=offsets)
    return clip._replace(
        body=replace(clip.body, skeleton=skeleton),
        motion=replace(clip.motion, skeleton=skeleton),
        take=replace(clip.take, skeleton=skeleton),
    )
