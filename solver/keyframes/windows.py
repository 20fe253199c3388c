"""Kernels that judge one knot of a spline by refitting only the few spans around it.

They fit the joints' world paths directly, which is linear and close to what `refit` later reaches.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Bools, Floats, Ints
from solver.body.compiled import kernel
from solver.body.splines import basis_at
from solver.keyframes.penalty import Penalty, penalise

REACH = 4  # knots either side; a knot's influence halves with each
_SIZE = 2 * REACH + 3


class Paths(NamedTuple):
    """points: (frames, 3 × points), all x, then y, then z. ends: (frames,), the ends of uncut pieces."""

    points: Floats
    ends: Bools


@kernel
def _fit_controls(points: Floats, knots: Floats, size: int, controls: Floats) -> None:
    """Least squares by banded elimination. The slight ridge covers spans that hold too few frames."""
    gram, weights, width = np.zeros((_SIZE, 4)), np.empty(4), points.shape[1]
    start = int(knots[0])
    for frame in range(start, int(knots[-1]) + 1):
        first = basis_at(knots, float(frame), 0, weights)
        for a in range(4):
            weight = weights[a]
            for b in range(a, 4):
                gram[first + a, b - a] += weight * weights[b]
            for c in range(width):
                controls[first + a, c] += weight * points[frame, c]
    for row in range(size):
        gram[row, 0] += 1e-11
        for a in range(1, min(4, size - row)):
            factor = gram[row, a] / gram[row, 0]
            for b in range(a, 4):
                gram[row + a, b - a] -= factor * gram[row, b]
            for c in range(width):
                controls[row + a, c] -= factor * controls[row, c]
    for row in range(size - 1, -1, -1):
        for a in range(1, min(4, size - row)):
            factor = gram[row, a]
            for c in range(width):
                controls[row, c] -= factor * controls[row + a, c]
        factor = 1.0 / gram[row, 0]
        for c in range(width):
            controls[row, c] *= factor


@kernel
def _judge(paths: Paths, penalty: Penalty, breaks: Ints, index: int, moved_to: int) -> tuple[float, float]:
    """The cost and the worst error around knot `index` if it were at `moved_to`, or gone if that is < 0."""
    low, high = index - 1, index + 1
    while low > index - REACH and not paths.ends[breaks[low]]:
        low -= 1
    while high < index + REACH and not paths.ends[breaks[high]]:
        high += 1
    knots, used = np.empty(_SIZE + 4), 0
    for k in range(low - 3, high + 4):
        knots[used] = moved_to if k == index else breaks[min(max(k, low), high)]
        used += k != index or moved_to > 0
    points, knots, width = paths.points, knots[:used], paths.points.shape[1]
    controls, weights, miss = np.zeros((_SIZE, width)), np.empty(4), np.empty(width)
    _fit_controls(points, knots, used - 4, controls)
    cost, worst, count = 0.0, 0.0, width // 3
    xs, ys, zs = miss[:count], miss[count : 2 * count], miss[2 * count :]
    for frame in range(breaks[low], breaks[high] + 1):
        first = basis_at(knots, float(frame), 0, weights)
        a, b, c, d = weights[0], weights[1], weights[2], weights[3]
        for k in range(width):
            near = a * controls[first, k] + b * controls[first + 1, k] - points[frame, k]
            miss[k] = near + c * controls[first + 2, k] + d * controls[first + 3, k]
        for k in range(count):
            xs[k] = xs[k] * xs[k] + ys[k] * ys[k] + zs[k] * zs[k]
        for k in range(count):
            cost += penalise(penalty, xs[k])[0]
        if penalty.bounding:
            for k in range(count):
                worst = max(worst, xs[k])
    return cost, np.sqrt(worst)


@kernel
def price_removals(paths: Paths, penalty: Penalty, breaks: Ints, prices: Floats) -> None:
    """Fill each NaN with the cost of losing that knot or, when bounding, the worst error without it."""
    for index in range(len(breaks)):
        if paths.ends[breaks[index]]:
            prices[index] = np.inf
        elif np.isnan(prices[index]):
            cost, worst = _judge(paths, penalty, breaks, index, -breaks[index])
            kept = 0.0 if penalty.bounding else _judge(paths, penalty, breaks, index, breaks[index])[0]
            prices[index] = worst if penalty.bounding else cost - kept


@kernel
def slide(paths: Paths, penalty: Penalty, breaks: Ints) -> None:
    """Move each knot in turn, by halving steps, to where it costs least. None comes next to an end."""
    for index in range(1, len(breaks) - 1):
        before, after = breaks[index - 1], breaks[index + 1]
        low, high = before + 1 + paths.ends[before], after - 1 - paths.ends[after]
        if paths.ends[breaks[index]] or low >= high:
            continue
        best, step = _judge(paths, penalty, breaks, index, breaks[index])[0], max((high - low) // 6, 1)
        finest, way, turned = max(step // 8, 1), 1, False
        while step >= finest:
            trial = breaks[index] + way * step
            cost = _judge(paths, penalty, breaks, index, trial)[0] if low <= trial <= high else np.inf
            if cost < best * (1 - 1e-9):
                best, breaks[index], turned = cost, trial, True
            elif turned:
                step, turned = step // 2, False
            else:
                way, turned = -way, True
