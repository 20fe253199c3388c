"""A momentum curve laid out for plotting."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.splines import basis_matrix, greville
from solver.spacetime.clip.seed import Seed


class Trace(NamedTuple):
    """Seconds from the clip's start. Straight lines between `times` also draw the flights exactly.

    control_times: where each control point has most of its effect (the mean of its three inner knots).
    """

    times: Floats
    values: Floats
    knots: Floats
    control_times: Floats
    controls: Floats


def trace(seed: Seed, controls: Floats, component: int) -> Trace:
    """`component` is 0 to 2 for linear and 3 to 5 for angular momentum."""
    falls, pieces = seed.curves.falls(seed.nodes.times, seed.gravity), []
    for spline in seed.curves.splines:
        if spline.component == component:
            knots, points = (
                spline.knots + seed.nodes.times[spline.first],
                controls[spline.columns] + spline.fall @ falls,
            )
            times = np.linspace(knots[0], knots[-1], 4 * (spline.last - spline.first) + 1)
            middles = greville(knots)
            pieces.append((times, basis_matrix(knots, times) @ points, knots[3:-3], middles, points))
    return Trace(*map(np.concatenate, zip(*pieces, strict=True)))
