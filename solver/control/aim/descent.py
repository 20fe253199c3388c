"""Gradient descent on E = |target − point|² over a family's parameters, as in the paper.

Each axis is searched by an angle that grows by π/2 a cell and weighs the cell's two samples by
cos² and sin², so the gradient is continuous between cells. It is also zero on every sample, where
plain descent would stall. So the step is scaled by the Gauss-Newton curvature, in which that
flatness cancels, and is taken along the weights before it is turned back into an angle.
"""

import numpy as np

from solver.body.algebra import Vec, dot, norm, put, scale, sub
from solver.body.arrays import Floats
from solver.body.compiled import formula, lean_kernel
from solver.control.aim.probe import Moment, Probe, locate
from solver.control.aim.search_step import CELL, Search, propose, weighed
from solver.control.calling import inlined

HIT = 5e-5  # metres
_NUDGE = 0.06  # radians, for the finite difference
_SETTLED = 1e-5  # the share of the miss that a step must promise
_MOST_STEPS = 60
_LEAST_DAMPING = 1e-7
_MOST_DAMPING = 30.0


@formula
def _set_parameters(probe: Probe, search: Search, angles: Floats) -> None:
    for axis in range(len(angles)):
        ticks = probe.table.ticks[axis]
        at = weighed(angles[axis])
        low = int(at)
        high = min(low + 1, search.cells[axis])
        search.parameters[axis] = ticks[low] + (at - low) * (ticks[high] - ticks[low])


@lean_kernel
def try_angles(probe: Probe, search: Search, angles: Floats, moment: Moment) -> tuple[Vec, float]:
    _set_parameters(probe, search, angles)
    return locate(probe, search.parameters, moment)


@inlined
def _find_slopes(probe: Probe, search: Search, moment: Moment, point: Vec, error: Vec) -> None:
    """On a sample, an axis takes the slope of the side that leads downhill, or none."""
    angles = search.angles
    trial = search.trial
    for axis in range(len(angles)):
        trial[axis] = angles[axis]
    for axis in range(len(angles)):
        here = weighed(angles[axis])
        on_sample = abs(here - np.floor(here + 0.5)) < 1e-9
        side = 1.0 if on_sample or here % 1.0 < 0.5 else -1.0
        put(search.slopes, axis, (0.0, 0.0, 0.0))
        for _ in range(1 + on_sample):
            trial[axis] = angles[axis] + side * _NUDGE
            if 0.0 < trial[axis] < search.cells[axis] * CELL:
                nudged, _ = try_angles(probe, search, trial, moment)
                slope = scale(sub(nudged, point), 1.0 / (weighed(trial[axis]) - here))
                if not on_sample or side * dot(slope, error) > 0.0:
                    put(search.slopes, axis, slope)
                    search.within[axis] = np.floor(trial[axis] / CELL)
                    break
            side = -side
        trial[axis] = angles[axis]


@lean_kernel
def descend(probe: Probe, search: Search, target: Vec, moment: Moment, warm: bool) -> tuple[Vec, float]:
    """Move `search.angles` downhill; returns the point and its time, and leaves their parameters.

    Slopes are kept for as long as they serve, and `warm` starts with those of the last descent.
    """
    point, time = try_angles(probe, search, search.angles, moment)
    damping = _LEAST_DAMPING
    fresh = False  # the slopes were found at this very point
    serving = warm  # the last step closed most of the miss
    for _ in range(_MOST_STEPS):
        error = sub(target, point)
        miss = norm(error)
        if miss < HIT or damping > _MOST_DAMPING:
            break
        if not (serving or fresh):
            _find_slopes(probe, search, moment, point, error)
            fresh = True
        promised = miss - propose(search, error, damping)
        nearer, then = try_angles(probe, search, search.trial, moment)
        gained = miss - norm(sub(target, nearer))
        serving = gained > 0.8 * miss
        if fresh and 0.0 <= promised < _SETTLED * miss and damping < 1.0:
            break
        if serving or (fresh and gained > 0.2 * promised > 0.0):
            point = nearer
            time = then
            fresh = False
            damping = max(0.1 * damping, _LEAST_DAMPING)
            for axis in range(len(search.angles)):
                search.angles[axis] = search.trial[axis]
        elif fresh:
            damping *= 20.0
    _set_parameters(probe, search, search.angles)
    return point, time
