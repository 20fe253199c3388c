"""A ball of the foot for rigs that stop at the ankle, or whose foot has no length to stand on."""

from dataclasses import replace

import numpy as np

from precompute.io.formats.reading import unique_names
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.humanoid import Humanoid, Leg
from solver.body.motion import Motion

_AHEAD, _BELOW = 0.16, 0.07  # from the ankle to the ball, in leg lengths
_SHORTEST = 0.04


def with_feet(motion: Motion, humanoid: Humanoid) -> tuple[Motion, Humanoid]:
    """The rigid `motion` itself if its feet will do; else with an End Site at each ball of the foot."""
    at, world = motion[:: max(1, len(motion) // 100)].world()
    left = at[:, humanoid.legs[0].hip] - at[:, humanoid.legs[1].hip]
    legs = []
    for leg in humanoid.legs:
        ankle_from_world, shank = rot.inverse(world[:, leg.ankle]), at[:, leg.ankle] - at[:, leg.knee]
        down = rot.unit(rot.rotate(ankle_from_world, shank).mean(0))
        ahead = rot.unit(np.cross(down, rot.rotate(ankle_from_world, left).mean(0)))
        length = np.linalg.norm(np.diff(at[0, list(leg[:3])], axis=0), axis=1).sum()
        foot = rot.rotate(ankle_from_world[0], at[0, leg.ball] - at[0, leg.ankle])
        if np.linalg.norm(np.cross(foot, down)) < _SHORTEST * length:
            motion, leg = _with_ball(motion, leg, length * (_AHEAD * ahead + _BELOW * down))
        legs.append(leg)
    return motion, humanoid._replace(legs=(legs[0], legs[1]))


def _with_ball(motion: Motion, leg: Leg, offset: Floats) -> tuple[Motion, Leg]:
    skeleton, ball = motion.skeleton, leg.ball
    if ball != leg.ankle and skeleton.end_sites[ball] and skeleton.parents[ball] == leg.ankle:
        offsets = skeleton.offsets.copy()
        offsets[ball] = offset
        return replace(motion, skeleton=replace(skeleton, offsets=offsets)), leg
    channels = skeleton.style.channels
    longer = replace(
        skeleton,
        names=unique_names((*skeleton.names, f"{skeleton.names[leg.ankle]}_End")),
        parents=np.append(skeleton.parents, leg.ankle),
        offsets=np.vstack([skeleton.offsets, offset]),
        end_sites=np.append(skeleton.end_sites & (np.arange(len(skeleton)) != leg.ankle), True),
        style=replace(skeleton.style, channels=channels and (*channels, ())),
    )
    rotations = np.concatenate([motion.rotations, rot.identity(len(motion), 1)], axis=1)
    return replace(motion, skeleton=longer, rotations=rotations), leg._replace(ball=len(skeleton))
