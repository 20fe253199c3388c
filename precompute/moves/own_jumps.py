"""The bundled jumps and leaps, with a clip's flight and the way that it swings its arms."""

from typing import NamedTuple

import numpy as np

from precompute.clips.splicing import com_of, sampled, turned
from precompute.moves.mirroring import mirrored_poses
from precompute.moves.smoothing import limb_accelerations, smoothed
from precompute.moves.trunk import with_straighter_back
from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics
from solver.body.motion import Motion
from solver.body.splines import smoothstep
from solver.body.t_pose import UP
from solver.control.runner.moves.channels import SPANS
from solver.control.runner.moves.roles import CROUCH, IS_JUMP
from solver.spacetime.clip.seed import facing
from solver.spacetime.clip.stages import Span
from solver.strides.draft import Draft, node_times

_HALF_STANCE = 0.08, 0.35  # s between a flight and the deepest point beside it
_SETTLING = 0.4  # s between that point and standing
_STEEPEST = np.radians(50)  # of the pelvis; the run time cannot somersault
_LEAP_ON_THE_SPOT = 0.6  # of a running leap's split legs that a standing jump takes
_INTO_FLIGHT = 0.3  # of a flight, over which the legs go from the bundled take-off to the clip's own
_SMOOTHINGS = 0.02, 0.03, 0.045, 0.065, 0.09, 0.13  # s
_BRISKEST = 100.0  # m/s² of a limb; a flight half as long makes that four times as much


class OwnJump(NamedTuple):
    """motion: facing +Z. edges: frames of standing, deepest, take-off, touchdown, deepest and standing."""

    motion: Motion
    edges: Floats
    running: bool


def own_jump(body: Body, motion: Motion, flight: Span, running: bool) -> OwnJump:
    takeoff, touchdown = flight
    heights = com_of(body, motion)[:, 1]
    fps = motion.fps
    least, most = (round(seconds * fps) for seconds in _HALF_STANCE)
    push = max(int(heights[max(takeoff - most, 0) : takeoff + 1][::-1].argmin()), least, 1)
    landing = max(int(heights[touchdown : touchdown + most + 1].argmin()), least, 1)
    edges = [takeoff - push - _SETTLING * fps, takeoff - push, takeoff, touchdown, touchdown + landing]
    frames = np.arange(len(motion))
    headings = np.unwrap(facing(body, motion.rotations))
    trend = np.polyfit(frames[takeoff : touchdown + 1], headings[takeoff : touchdown + 1], 1)
    facing_z = turned(body, motion, -np.polyval(trend, frames.clip(takeoff, touchdown)))
    return OwnJump(facing_z, np.array([*edges, edges[-1] + _SETTLING * fps]), running)


def restyled_jump(body: Body, jump: OwnJump, plain: Draft, strength: float = 1.0) -> Draft:
    """`plain` is a standing jump, a leap or a vault. On the ground it keeps its legs, for the planner.

    strength: from 0, which leaves it as it is, to 1.
    """
    count = len(plain.beats)
    flight = next(index for index, beat in enumerate(plain.beats) if IS_JUMP[beat.role])
    clock = np.arange(count * SPANS + 1) / SPANS - flight  # 0 at take-off and 1 at touchdown
    own = sampled(jump.motion, np.interp(clock, np.arange(-2, 4), jump.edges)).rotations
    own = with_straighter_back(body, own)
    standing = plain.beats[0].role == CROUCH
    if not standing and _leading_knee(body, own, clock) * _leading_knee(body, plain.rotations, clock) < 0:
        own = mirrored_poses(body, own)
    aloft = smoothstep(np.clip(np.minimum(clock, 1 - clock) / _INTO_FLIGHT, 0, 1))
    shares = np.tile(aloft[:, None], len(body.skeleton))
    if standing != jump.running:  # the same kind of jump, so its arms fit the whole move
        throughout = smoothstep(np.clip(np.minimum(clock - clock[0], clock[-1] - clock), 0, 1))
        shares[:, _arms(body)] = np.maximum(throughout, aloft)[:, None]
    hips = body.humanoid.hips
    tilt = np.arccos(rot.rotate(own[:, hips], body.in_joint_frame(hips, UP))[aloft > 0, 1].min().clip(-1, 1))
    shares[:, hips] *= tilt < _STEEPEST
    if standing and jump.running:
        shares *= _LEAP_ON_THE_SPOT
    return _without_snaps(body, plain, own, strength * shares, aloft > 0)


def _without_snaps(body: Body, plain: Draft, own: Floats, shares: Floats, aloft: Bools) -> Draft:
    """The blend, with `own` smoothed no more than its limbs need at the nodes that are `aloft`."""
    times = node_times(plain.durations)
    for width in _SMOOTHINGS:
        rotations = rot.continuous(blended(plain.rotations, smoothed(own, times, width), shares))
        if limb_accelerations(body, rotations, times)[aloft].max() < _BRISKEST:
            break
    return plain._replace(rotations=rotations)


def blended(plain: Floats, own: Floats, shares: Floats) -> Floats:
    """Poses (nodes, joints, 4), `shares` (nodes, joints) of the way to `own`, by one way round throughout.

    The shortest way would change sides where an arm overhead meets one that is swung back, with a pop.
    """
    gaps = rot.continuous(rot.multiply(own, rot.inverse(plain)))
    gaps = gaps * np.copysign(1.0, (shares * gaps[..., 3]).sum(0))[:, None]
    angles = 2 * np.arctan2(np.linalg.norm(gaps[..., :3], axis=-1), gaps[..., 3])
    return rot.multiply(rot.exp((shares * angles)[..., None] * rot.unit(gaps[..., :3])), plain)


def _arms(body: Body) -> list[int]:
    return [joint for arm in body.humanoid.arms for joint in body.skeleton.subtree(arm.shoulder)]


def _leading_knee(body: Body, rotations: Floats, clock: Floats) -> float:
    """Positive if the left knee is ahead early in the flight."""
    early = forward_kinematics(body.skeleton, np.zeros(3), rotations[(clock > 0) & (clock < 0.7)])[0]
    left, right = body.humanoid.legs
    return float((early[:, left.knee, 2] - early[:, right.knee, 2]).mean())
