"""Which joints of one body each joint of another copies."""

from collections.abc import Iterator

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.body.body import Body


def counterparts(source: Body, target: Body) -> tuple[Ints, Floats]:
    """For each target joint, two source joints (joints, 2) and the second one's share (joints,).

    A joint with −1, such as a twist bone or a finger that the source lacks, just rides on its parent.
    """
    pairs, shares = np.full((len(target.skeleton), 2), -1, np.int64), np.zeros(len(target.skeleton))
    for theirs, ours in _like_parts(source, target):
        pairs[ours] = theirs
    backs = [[body.humanoid.hips, *body.humanoid.spine] for body in (source, target)]
    last = len(backs[0]) - 1
    for joint, place in zip(backs[1], np.linspace(0, last, len(backs[1])), strict=True):
        pairs[joint] = backs[0][int(place)], backs[0][min(int(place) + 1, last)]
        shares[joint] = place % 1
    return pairs, shares


def _like_parts(source: Body, target: Body) -> Iterator[tuple[int, int]]:
    a, b = source.humanoid, target.humanoid
    yield from ((a.neck, b.neck), (a.head, b.head))
    for theirs, ours in zip(a.arms, b.arms, strict=True):  # collarbones; the spine's own joints are set later
        yield int(source.skeleton.parents[theirs.shoulder]), int(target.skeleton.parents[ours.shoulder])
    for limbs in zip((*a.legs, *a.arms), (*b.legs, *b.arms), strict=True):
        yield from zip(*limbs, strict=True)
    for theirs, ours in zip(a.arms, b.arms, strict=True):
        fingers = _fingers(source, theirs.wrist)
        yield from (
            (fingers[name], joint) for name, joint in _fingers(target, ours.wrist).items() if name in fingers
        )


def _fingers(body: Body, wrist: int) -> dict[str, int]:
    """By name, without any `prefix:`. Two rigs that name them alike also hold them alike at rest."""
    skeleton = body.skeleton
    return {
        skeleton.names[joint].rpartition(":")[2]: joint
        for joint in skeleton.subtree(wrist)[1:]
        if not skeleton.end_sites[joint]
    }
