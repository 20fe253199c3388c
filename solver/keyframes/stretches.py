"""Refitting a long motion one stretch of keys at a time, and only where it is still too far out.

The longer a motion, the more rounds of repair its worst place needs. So refitting all of it in each round
would take more than linear time.
"""

from dataclasses import replace

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.keyframes.channels import from_channels, to_channels
from solver.keyframes.freedoms import Compliance
from solver.keyframes.keys import Keys
from solver.keyframes.penalty import Penalty
from solver.keyframes.refit import Refit
from solver.keyframes.target import Target

_LONGEST = 128  # keys
# Keys beyond each end of a stretch. A key's effect on the curve falls to about a quarter at each further one.
_FREE = 4  # these move too
_JUDGED = 9  # the error counts up to here
_SEEN = 16  # the spline goes on to here, so that its false end does not show


def refit_near(
    target: Target, keys: Keys, trouble: Ints, penalty: Penalty, compliance: Compliance, steps: int
) -> Keys:
    """Refits each stretch that holds one of the `trouble` frames."""
    if len(keys) <= _LONGEST:
        return Refit(target, keys, penalty).solve(compliance, steps)
    values = to_channels(keys.poses)
    troubled = np.zeros(len(keys), bool)
    troubled[np.searchsorted(keys.frames, trouble)] = True
    for stretch in np.array_split(np.arange(len(keys)), -(-len(keys) // _LONGEST)):
        if troubled[stretch].any():
            _refit_stretch(target, keys, values, stretch, penalty, compliance, steps)
    return replace(keys, poses=from_channels(keys.poses, values))


def _refit_stretch(
    target: Target,
    keys: Keys,
    values: Floats,
    stretch: Ints,
    penalty: Penalty,
    compliance: Compliance,
    steps: int,
) -> None:
    """Changes the keys' `values` in place."""
    free, judged, seen = (
        np.arange(max(stretch[0] - reach, 0), min(stretch[-1] + reach + 1, len(keys)))
        for reach in (_FREE, _JUDGED, _SEEN)
    )
    start, end = keys.frames[seen[[0, -1]]].tolist()
    first, last = keys.frames[judged[[0, -1]]].tolist()
    cuts = keys.cuts[(keys.cuts > start) & (keys.cuts <= end)] - start
    poses = from_channels(keys.poses, values[seen])
    part = Keys(keys.frames[seen] - start, poses, end + 1 - start, True, cuts)
    refit = Refit(target.between(first, last + 1), part, penalty, first - start)
    values[seen] = to_channels(refit.solve(compliance, steps, np.isin(seen, free)).poses)
