"""Time along evenly spaced poses, and the Catmull-Rom spline through them.

Each segment is the paper's steady change plus two corrections, which vanish at both of its ends and set
its rate at one. That form serves rotations as well as numbers, and two poses need no correction.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.splines import hermite_weights


class Moment(NamedTuple):
    """The weights of a segment's steady change and of its two corrections."""

    segment: int
    steady: float
    leaving: float
    arriving: float


def moment_at(time: float, poses: int) -> Moment:
    """Time 0 is the first pose and 1 the last. Beyond them the motion goes on at its rate there."""
    place = time * (poses - 1)
    segment = int(min(max(place, 0), poses - 2))
    along = place - segment
    _, leaving, _, arriving = hermite_weights(min(max(along, 0.0), 1.0), 1.0)
    return Moment(segment, along, leaving + min(along, 0.0), arriving + max(along - 1.0, 0.0))


def corrections(starts: Sequence[Floats], ends: Sequence[Floats]) -> list[tuple[Floats, Floats]]:
    """For two segments or more, with these steady rates: what each must add to leave and arrive smoothly.

    The first and last segments are parabolas.
    """
    halves = [(start - end) / 2 for start, end in zip(starts[1:], ends[:-1], strict=True)]
    return [(-a, b) for a, b in zip([halves[0], *halves], [*halves, halves[-1]], strict=True)]


class Spline:
    """Through `values` (poses, ...); a straight line if there are two."""

    def __init__(self, values: Floats) -> None:
        changes = list(np.diff(values, axis=0))
        extras = corrections(changes, changes) if len(changes) > 1 else [()]
        terms = [
            (start, change, *extra) for start, change, extra in zip(values, changes, extras, strict=False)
        ]
        self._shape, self._terms = values.shape[1:], np.reshape(terms, (len(terms), len(terms[0]), -1))

    def at(self, moment: Moment) -> Floats:
        terms = self._terms[moment.segment]
        return np.asarray(np.dot((1.0, *moment[1:])[: len(terms)], terms).reshape(self._shape))
