"""Gradient descent on E = |target − point|² over a family's parameters, as in the paper.

Each axis is searched by an angle that grows by π/2 a cell and weighs the cell's two samples by
cos² and sin², so the gradient is continuous between cells. It is also zero on every sample, where
plain descent would stall. So the step is scaled by the Gauss-Newton curvature, in which that
flatness cancels, and is taken along the weights before it is turned back into an angle.
"""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import Vec, add, cross, dot, norm, put, scale, sub, vec_at
from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.control.calling import inlined
from solver.control.probe import Moment, Probe, locate

CELL = np.pi / 2
HIT = 5e-5  # metres
_NUDGE = 0.06  # radians, for the finite difference
_SETTLED = 1e-6  # metres gained by a step
_MOST_STEPS, _MOST_RETRIES = 40, 7


class Search(NamedTuple):
    """
    cells: (axes,), how many each axis has. angles: (axes,), the best so far. trial: (axes,).
    parameters: (axes,), those last tried. slopes: (axes, 3), metres per cell of weight.
    """

    cells: Ints
    angles: Floats
    trial: Floats
    parameters: Floats
    slopes: Floats


@formula
def _weighed(angle: float) -> float:
    """The cell's index plus the weight of its upper sample."""
    cell = np.floor(angle / CELL)
    return float(cell + np.sin(angle - cell * CELL) ** 2)


@formula
def _angle_of(weighed: float) -> float:
    cell = np.floor(weighed)
    return float(cell * CELL + np.arcsin(np.sqrt(weighed - cell)))


@lean_kernel
def try_angles(probe: Probe, search: Search, angles: Floats, moment: Moment) -> tuple[Vec, float]:
    """Like `locate`; it leaves the parameters of these angles in `search`."""
    for axis in range(len(angles)):
        ticks, weighed = probe.table.ticks[axis], _weighed(angles[axis])
        low, high = int(weighed), min(int(weighed) + 1, search.cells[axis])
        search.parameters[axis] = ticks[low] + (weighed - low) * (ticks[high] - ticks[low])
    return locate(probe, search.parameters, moment)


@inlined
def _find_slopes(probe: Probe, search: Search, moment: Moment, point: Vec, error: Vec) -> None:
    """On a sample, an axis takes the slope of the side that leads downhill, or none."""
    angles, trial = search.angles, search.trial
    for axis in range(len(angles)):
        trial[axis] = angles[axis]
    for axis in range(len(angles)):
        here = _weighed(angles[axis])
        on_sample = abs(here - np.floor(here + 0.5)) < 1e-9
        side = 1.0 if on_sample or here % 1.0 < 0.5 else -1.0
        put(search.slopes, axis, (0.0, 0.0, 0.0))
        for _ in range(1 + on_sample):
            trial[axis] = angles[axis] + side * _NUDGE
            if 0.0 < trial[axis] < search.cells[axis] * CELL:
                moved = sub(try_angles(probe, search, trial, moment)[0], point)
                slope = scale(moved, 1.0 / (_weighed(trial[axis]) - here))
                if not on_sample or side * dot(slope, error) > 0.0:
                    put(search.slopes, axis, slope)
                    break
            side = -side
        trial[axis] = angles[axis]


@formula
def _propose(search: Search, error: Vec, damping: float, within_cell: bool) -> None:
    """Set the trial angles a step Jᵀ(J Jᵀ + λ)⁻¹·error on, which serves any number of axes."""
    x, y, z = (0.0, 0.0, 0.0), (0.0, 0.0, 0.0), (0.0, 0.0, 0.0)
    for axis in range(len(search.angles)):
        slope = vec_at(search.slopes, axis)
        x, y, z = (
            add(x, scale(slope, slope[0])),
            add(y, scale(slope, slope[1])),
            add(z, scale(slope, slope[2])),
        )
    extra = damping * (x[0] + y[1] + z[2]) + 1e-12
    x, y, z = add(x, (extra, 0.0, 0.0)), add(y, (0.0, extra, 0.0)), add(z, (0.0, 0.0, extra))
    pull = dot(cross(y, z), error), dot(cross(z, x), error), dot(cross(x, y), error)
    for axis in range(len(search.angles)):
        here, step = (
            _weighed(search.angles[axis]),
            dot(vec_at(search.slopes, axis), pull) / dot(x, cross(y, z)),
        )
        if within_cell:
            step = min(max(step, np.ceil(here - 1e-9) - 1.0 - here), np.floor(here + 1e-9) + 1.0 - here)
        search.trial[axis] = _angle_of(min(max(here + step, 0.0), 1.0 * search.cells[axis]))


@lean_kernel
def descend(probe: Probe, search: Search, target: Vec, moment: Moment) -> tuple[Vec, float]:
    """Move `search.angles` downhill; returns the point and its time, and leaves their parameters."""
    point, time = try_angles(probe, search, search.angles, moment)
    miss, gained = norm(sub(target, point)), np.inf
    for _ in range(_MOST_STEPS):
        if miss < HIT or gained < _SETTLED:
            break
        error, gained = sub(target, point), 0.0
        _find_slopes(probe, search, moment, point, error)
        for retry in range(_MOST_RETRIES):
            _propose(search, error, 1e-6 * 12.0**retry, retry > 0)
            nearer, then = try_angles(probe, search, search.trial, moment)
            if norm(sub(target, nearer)) < miss:
                point, time, gained = nearer, then, miss - norm(sub(target, nearer))
                miss -= gained
                for axis in range(len(search.angles)):
                    search.angles[axis] = search.trial[axis]
                break
    if gained == 0.0:
        return try_angles(probe, search, search.angles, moment)
    return point, time
