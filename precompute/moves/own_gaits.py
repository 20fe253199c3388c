"""A walk or a run in a clip's style, at the clip's speed and at each of the bundled ones."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from precompute.clips.gait import PHASES, Gait
from precompute.clips.splicing import sampled
from precompute.moves.trunk import with_steady_trunk, with_straighter_back
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics
from solver.body.momentum import centre_of_mass
from solver.body.motion import Motion
from solver.control.runner.moves.channels import SPANS
from solver.control.runner.moves.move_set import ATHLETE_LEG
from solver.control.runner.moves.roles import KINDS
from solver.strides.draft import Draft, bearing, node_times
from solver.strides.feet import feet_of

# Shares of a cycle for which one foot is down. A keyed run may spend less, which no leg could bear.
_SHARES_DOWN = {"walk": (0.58, 0.64), "run": (0.2, 0.43)}
_LONGEST_FLIGHT = 0.22  # s at the athlete's size
_AHEAD = {"walk": -0.03, "run": -0.075}  # leg lengths from the centre of mass to a foot in mid-stance
_ON_TOES = 0.015  # of a cycle, for which a foot still bears after its ball has lifted
_MOST_SHIFT = 0.08  # of a cycle, between a stance and the clip's own contact
_HARMONICS = 6.5  # of a cycle that are kept
_SAME_SPEED = 0.2  # a bundled gait whose speed is within this share of the clip's gives way to it
_LEGS_REACH = 1 / 3, 1.8  # times the clip's speed at which the legs are the bundled ones again
_SWINGS = 0.25, 1.5  # the least and the most that another speed makes of a joint's swing


def gait_draft(body: Body, gait: Gait, kind: str) -> Draft:
    """`gait` is on `body`."""
    down = float(np.clip(gait.share_down + _ON_TOES, *_SHARES_DOWN[kind]))
    left, right = _balanced_middles(body, gait, kind)
    step = float(np.clip((right - left) % 1, 0.45, 0.55))
    first = down if kind == "run" else down - 0.5
    shares = np.array([first, step - first, first, 1 - step - first]).clip(0.03)
    shares /= shares.sum()
    phases = (left - down / 2 + node_times(shares)) % 1
    rotations = rot.continuous(sampled(_smoothed(gait.cycle), phases * PHASES).rotations)
    durations = shares * gait.period
    if kind == "run":
        durations[1::2] = durations[1::2].clip(0, _LONGEST_FLIGHT * np.sqrt(body.leg_length / ATHLETE_LEG))
    draft = Draft(KINDS[kind].beats, True, gait.speed, durations, with_straighter_back(body, rotations))
    return with_steady_trunk(body, draft)


def _smoothed(cycle: Motion) -> Motion:
    """Without a capture's tremor or a keyed corner, which a faster gait would turn into a jolt."""
    spectrum = np.fft.rfft(rot.continuous(cycle.rotations)[:PHASES], axis=0)
    spectrum *= np.exp(-((np.arange(len(spectrum)) / _HARMONICS) ** 4))[:, None, None]
    rotations = rot.normalise(np.fft.irfft(spectrum, PHASES, axis=0))
    return replace(cycle, rotations=np.concatenate([rotations, rotations[:1]]))


def _balanced_middles(body: Body, gait: Gait, kind: str) -> Floats:
    """(2,): the phase, 0 to 1, of the middle of each foot's stance.

    The middle of the clip's own contact is earlier. A real foot rolls on over its toes, where the
    planner's stays on its ball; it would leave with its heel too low and its thigh too far back.
    """
    middles = np.angle(np.exp(2j * np.pi * np.arange(PHASES) / PHASES) @ gait.contacts) / (2 * np.pi)
    ahead = _feet(body, gait.cycle.rotations)[..., 2]
    wanted = _AHEAD[kind] * body.leg_length
    misses = [
        np.interp(middles[foot] % 1 * PHASES, np.arange(PHASES + 1), ahead[:, foot]) - wanted
        for foot in (0, 1)
    ]
    return np.asarray(
        middles + np.clip(np.array(misses) / (gait.speed * gait.period), -_MOST_SHIFT, _MOST_SHIFT)
    )


def _feet(body: Body, rotations: Floats) -> Floats:
    """(poses, 2, 3), from the centre of mass."""
    positions, world = forward_kinematics(body.skeleton, np.zeros(3), rotations)
    return feet_of(body, positions - centre_of_mass(body.mass, positions, world)[:, None], world).points


def restyled_gaits(body: Body, own: Draft, bundled: Sequence[Draft]) -> list[Draft]:
    """`own`, and the `bundled` gaits of its kind changed as it differs from them at its speed."""
    ordered = sorted(bundled, key=lambda draft: draft.speed)
    alike = _at_speed([draft for draft in ordered if draft.speed > 0], own.speed)
    others = (draft for draft in ordered if abs(draft.speed / own.speed - 1) > _SAME_SPEED)
    return [own, *(_restyled(body, own, alike, draft) for draft in others)]


def _at_speed(ordered: Sequence[Draft], speed: float) -> Draft:
    place = float(np.interp(speed, [draft.speed for draft in ordered], np.arange(len(ordered))))
    slower, faster, share = ordered[int(place)], ordered[int(np.ceil(place))], place % 1
    return slower._replace(
        speed=speed,
        durations=slower.durations + share * (faster.durations - slower.durations),
        rotations=rot.slerp(slower.rotations, faster.rotations, share),
    )


def _restyled(body: Body, own: Draft, alike: Draft, plain: Draft) -> Draft:
    """Each joint holds and swings as the clip's does, changed as the bundled gaits change with speed."""
    (own_hold, own_swing), (alike_hold, alike_swing), (hold, swing) = map(_swings, (own, alike, plain))
    sizes = [np.sqrt(np.square(each).sum(2).mean(0)) + 0.02 for each in (swing, alike_swing)]
    gains = np.clip(sizes[0] / sizes[1], *_SWINGS)
    held = rot.multiply(rot.multiply(hold, rot.inverse(alike_hold)), own_hold)
    styled = rot.multiply(rot.exp(gains[:, None] * own_swing), held)
    likeness = np.interp(
        np.log(max(plain.speed, 1e-3) / own.speed), np.log([_LEGS_REACH[0], 1, _LEGS_REACH[1]]), [0, 1, 0]
    )
    shares = np.full(len(body.skeleton), 1.0 if plain.speed else 0.6)
    shares[[joint for leg in body.humanoid.legs for joint in body.skeleton.subtree(leg.hip)]] = likeness
    shares[[body.humanoid.hips, *body.humanoid.spine, body.humanoid.neck, body.humanoid.head]] = max(
        likeness, 0.3
    )
    draft = plain._replace(
        durations=plain.durations * (own.durations / alike.durations) ** likeness,
        rotations=rot.continuous(rot.slerp(plain.rotations, styled, shares)),
    )
    return _paced(body, draft) if plain.speed else draft


def _swings(draft: Draft) -> tuple[Floats, Floats]:
    """The mean pose (joints, 4), and each node's rotation vectors (nodes, joints, 3) from it."""
    rotations = rot.continuous(draft.rotations)
    hold = rot.normalise(np.einsum("n,njk->jk", np.diff(node_times(draft.durations)), rotations[:-1]))
    return hold, rot.log(rot.multiply(rotations, rot.inverse(hold)))


def _paced(body: Body, draft: Draft) -> Draft:
    """With its phases on the ground timed so that the planted feet sweep back at its speed."""
    feet = _feet(body, draft.rotations)
    down = bearing(draft)
    sweep = (-np.diff(feet[..., 2], axis=0) * down).sum(1) / np.maximum(down.sum(1), 1)
    grounded = down[::SPANS].any(1)
    tempo = np.clip(sweep.sum() / (draft.speed * draft.durations[grounded].sum()), 0.75, 1.3)
    return draft._replace(durations=np.where(grounded, tempo, 1.0) * draft.durations)
