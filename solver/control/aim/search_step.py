"""One step of inverse control: from the slopes of a point to the next angles to try."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from solver.body.algebra import Vec, add, cross, dot, norm, scale, sub, vec_at
from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula

CELL = np.pi / 2


class Search(NamedTuple):
    """
    cells: (axes,), how many each axis has. angles: (axes,), the best so far. trial: (axes,).
    parameters: (axes,), those last tried. slopes: (axes, 3), metres per unit of weight, in the
    cells `within` (axes,).
    """

    cells: Ints
    angles: Floats
    trial: Floats
    parameters: Floats
    within: Floats
    slopes: Floats


def search_from_middle(cells: Sequence[int]) -> Search:
    counts = np.array(cells, np.int64)
    return Search(
        cells=counts,
        angles=counts * CELL / 2,
        trial=np.zeros(len(cells)),
        parameters=np.zeros(len(cells)),
        within=np.zeros(len(cells)),
        slopes=np.zeros((len(cells), 3)),
    )


@formula
def weighed(angle: float) -> float:
    """The cell's index plus the weight of its upper sample."""
    cell = np.floor(angle / CELL)
    return float(cell + np.sin(angle - cell * CELL) ** 2)


@formula
def _angle_of(at: float) -> float:
    cell = np.floor(at)
    return float(cell * CELL + np.arcsin(np.sqrt(at - cell)))


@formula
def _pull(search: Search, error: Vec, damping: float) -> Vec:
    """(J Jᵀ + λ)⁻¹·error over the axes still free: a 3 × 3 solve, however many axes there are."""
    x = y = z = (0.0, 0.0, 0.0)  # the rows of J Jᵀ
    for axis in range(len(search.angles)):
        if np.isnan(search.trial[axis]):
            slope = vec_at(search.slopes, axis)
            x = add(x, scale(slope, slope[0]))
            y = add(y, scale(slope, slope[1]))
            z = add(z, scale(slope, slope[2]))
    extra = damping * (x[0] + y[1] + z[2]) + 1e-12
    x = add(x, (extra, 0.0, 0.0))
    y = add(y, (0.0, extra, 0.0))
    z = add(z, (0.0, 0.0, extra))
    pull = dot(cross(y, z), error), dot(cross(z, x), error), dot(cross(x, y), error)
    return scale(pull, 1.0 / dot(x, cross(y, z)))


@formula
def propose(search: Search, error: Vec, damping: float) -> float:
    """Set the trial angles a step on, and return the miss that the slopes promise there.

    An axis that meets the end of its cell stops there, and the others make up for it.
    """
    angles = search.angles
    trial = search.trial  # NaN while an axis is free
    for axis in range(len(angles)):
        trial[axis] = np.nan
    for _ in range(len(angles)):
        pull = _pull(search, error, damping)
        soonest = 1.0
        blocked = -1
        stop = 0.0
        for axis in range(len(angles)):
            step = dot(vec_at(search.slopes, axis), pull)
            if np.isnan(trial[axis]) and step != 0.0:
                end = search.within[axis] + (step > 0.0)
                share = (end - weighed(angles[axis])) / step
                if share < soonest:
                    soonest = share
                    blocked = axis
                    stop = end
        if blocked < 0:
            break
        trial[blocked] = _angle_of(stop)
        error = sub(error, scale(vec_at(search.slopes, blocked), stop - weighed(angles[blocked])))
    for axis in range(len(angles)):
        if np.isnan(trial[axis]):
            step = dot(vec_at(search.slopes, axis), pull)
            trial[axis] = _angle_of(min(max(weighed(angles[axis]) + step, 0.0), 1.0 * search.cells[axis]))
            error = sub(error, scale(vec_at(search.slopes, axis), step))
    return float(norm(error))
