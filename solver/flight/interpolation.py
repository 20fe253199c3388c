"""Quaternion curves fitted through unevenly spaced key poses: the optimiser's starting point."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.body.body import Body
from solver.body.splines import clamped_knots, greville
from solver.flight.curves import Curves
from solver.flight.joints import bends, neutral_pose, unwrapped
from solver.flight.key_poses import KeyPoses
from solver.flight.turns import attitudes

# The most that one span holds. A twisting body precesses, which a cubic follows only in short steps.
_SPAN_SECONDS, _SPAN_SOMERSAULT, _SPAN_TWIST = 0.04, np.radians(15), np.radians(7)
_FEWEST_SPANS, _MOST_SPANS = 3, 400  # between two keys, and in all


def span_counts(keys: KeyPoses, detail: float = 1.0) -> Ints:
    """Into how many spans (keys − 1,) to divide the time from each key to the next."""
    changes = np.abs(np.diff([keys.times, keys.turns.somersaults, keys.turns.twists]))
    wanted = np.maximum((changes.T / (_SPAN_SECONDS, _SPAN_SOMERSAULT, _SPAN_TWIST)).max(1), _FEWEST_SPANS)
    return np.asarray(np.maximum(np.round(min(detail, _MOST_SPANS / wanted.sum()) * wanted), 2), int)


def knots_through(key_times: Floats, spans: Ints) -> Floats:
    """Every key is a knot, so moving a key's time carries the curve with it."""
    places = np.r_[0, np.cumsum(spans)]
    return clamped_knots(np.interp(np.arange(places[-1] + 1), places, key_times))


def interpolate(body: Body, keys: KeyPoses, spans: Ints) -> Curves:
    """Curves that pass through every key pose at its time, with its whole somersaults and twists."""
    knots = knots_through(keys.times, spans)
    pulls = greville(knots)
    spread = PchipInterpolator(keys.times, np.eye(len(keys.times)))(pulls)
    curves = Curves.of(knots, _guide(body, keys, pulls))
    for _ in range(100):
        miss = rot.log(rot.multiply(keys.rotations, rot.inverse(curves.rotations(keys.times))))
        if np.abs(miss).max() < 1e-7:
            break
        curves = Curves.of(knots, rot.multiply(rot.exp(np.tensordot(spread, miss, 1)), curves.controls))
    return curves


def _guide(body: Body, keys: KeyPoses, times: Floats) -> Floats:
    """Poses (times, joints, 4) on a path through the keys that does not overshoot them."""

    def between(values: Floats) -> Floats:
        return np.asarray(PchipInterpolator(keys.times, values)(times))

    def turned(somersaults: Floats, tilts: Floats, twists: Floats) -> Floats:
        return rot.multiply(rot.exp(np.outer(somersaults, axis)), rot.multiply(tilts, rot.yaw(twists)))

    hips, (axis, somersaults, twists) = body.humanoid.hips, keys.turns
    poses = rot.multiply(rot.exp(between(bends(body, keys.rotations))), neutral_pose(body))
    tilts = turned(-somersaults, attitudes(body, keys.rotations), -twists)
    changes = unwrapped(rot.log(rot.multiply(tilts, rot.inverse(tilts[0]))))
    attitude = turned(
        between(somersaults), rot.multiply(rot.exp(between(changes)), tilts[0]), between(twists)
    )
    poses[:, hips] = rot.multiply(attitude, body.t_pose_world[1][hips])
    return poses
