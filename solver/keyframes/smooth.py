"""The default method: keys placed and fitted for world-space error, joined by a cubic spline."""

import itertools
from dataclasses import replace

import numpy as np

from solver.body.arrays import Ints
from solver.keyframes.channels import poses_at
from solver.keyframes.freedoms import Compliance
from solver.keyframes.keys import Keys, even_frames
from solver.keyframes.long_turns import with_long_turns
from solver.keyframes.penalty import Penalty
from solver.keyframes.placement import Placement, fewest_keys
from solver.keyframes.refit import Refit, fit_channels
from solver.keyframes.repair import split_near, worst_per_span
from solver.keyframes.stretches import refit_near
from solver.keyframes.target import Target

_STEPS = 60
_SLACK = 1.3  # a refit brings the worst error of a least-squares fit down by about this much
_NO_CUTS = np.zeros(0, np.int64)


def smooth_by_count(target: Target, count: int) -> Keys:
    """Exactly `count` keys, from 1 to the number of frames, with a low mean error."""
    if count == len(target):
        return _every_frame(target)
    keys = with_long_turns(target, fit_channels(target, even_frames(len(target), count), _NO_CUTS))
    typical = _typical_error(target, keys)
    if count >= 4:
        cuts = _affordable_cuts(target, count)
        frames = Placement(target, cuts).by_count(count, typical)
        placed = with_long_turns(target, fit_channels(target, frames, cuts))
        # Placement follows the joints' paths, and loses them where they circle faster than the keys come.
        placed_error = _typical_error(target, placed)
        if placed.spins is None or placed_error < typical:
            keys, typical = placed, placed_error
    return Refit(target, keys, typical).solve(Compliance(target), _STEPS).as_stored()


def smooth_by_tolerance(target: Target, tolerance: float) -> Keys:
    """Few keys that keep every joint within `tolerance` metres; at worst, every frame."""
    for count in range(2, min(4, len(target))):
        keys = fit_channels(target, even_frames(len(target), count), _NO_CUTS).as_stored()
        if target.worst_errors(keys).max() <= tolerance:
            return keys
    cuts, give = np.sort(target.cuts()), Compliance(target)
    keys = fit_channels(target, Placement(target, cuts).by_error(_SLACK * tolerance), cuts)
    trouble = keys.frames
    for attempt in itertools.count():
        if len(keys) == len(target):
            break
        keys = refit_near(target, keys, trouble, Penalty(tolerance, True), give, _STEPS).as_stored()
        trouble = worst_per_span(keys.frames, target.worst_errors(keys), tolerance)
        if not len(trouble):
            return keys
        frames = split_near(keys.frames, trouble, len(target), each=2 ** (attempt // 4))
        keys = replace(keys, frames=frames, poses=poses_at(keys.recover(), frames))
    return _every_frame(target)


def _every_frame(target: Target) -> Keys:
    return Keys(np.arange(len(target)), target.motion, len(target), True, np.sort(target.cuts())).as_stored()


def _typical_error(target: Target, keys: Keys) -> Penalty:
    return Penalty(max(float(keys.errors(target.motion).mean()), 1e-6 * target.size), False)


def _affordable_cuts(target: Target, count: int) -> Ints:
    cuts = target.cuts()[:count]
    while fewest_keys(len(target), cuts) > max(min(count, 5), count // 2):
        cuts = cuts[:-1]
    return np.sort(cuts)
