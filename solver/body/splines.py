"""Cubic splines: the B-spline basis on any knots, and Hermite segments.

Kernels call these, which they could not do with SciPy's.
"""

from typing import Any

import numpy as np

from solver.body.algebra import Real
from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import formula, kernel


def clamped_knots(breaks: Floats) -> Floats:
    """The knots of a cubic that starts and ends on its end control points; it has len(breaks) + 2 of them."""
    return np.concatenate([np.repeat(breaks[0], 3), breaks, np.repeat(breaks[-1], 3)])


def greville(knots: Floats) -> Floats:
    """The time (points,) at which each control point pulls."""
    return (knots[1:-3] + knots[2:-2] + knots[3:-1]) / 3


@formula
def basis_at(knots: Floats, time: float, derivative: int, weights: Floats) -> int:
    """For kernels: fill the four non-zero cubic basis `weights`, and return their first control point."""
    span, beyond = 3, len(knots) - 4
    while beyond - span > 1:  # a kernel with np.searchsorted in it imports SciPy as it loads
        middle = (span + beyond) // 2
        span, beyond = (middle, beyond) if knots[middle] <= time else (span, middle)
    weights[0] = 1.0
    for degree in range(1, 4):  # Cox–de Boor; the last `derivative` rounds differentiate instead
        carried = 0.0
        for k in range(degree):
            low, high = knots[span - degree + 1 + k], knots[span + 1 + k]
            share = weights[k] / (high - low)
            if degree > 3 - derivative:
                weights[k], carried = carried - degree * share, degree * share
            else:
                weights[k], carried = carried + (high - time) * share, (time - low) * share
        weights[degree] = carried
    return span - 3


@kernel
def _fill_basis(knots: Floats, times: Floats, derivative: int, first: Ints, weights: Floats) -> None:
    for k in range(len(times)):
        first[k] = basis_at(knots, times[k], derivative, weights[k])


def sparse_basis(knots: Floats, times: Floats, derivative: int = 0) -> tuple[Ints, Floats]:
    """For each time, its first control point (times,) and the weights (times, 4) from that one on."""
    first, weights = np.empty(len(times), np.int64), np.empty((len(times), 4))
    _fill_basis(dense(knots), dense(times), derivative, first, weights)
    return first, weights


def basis_matrix(knots: Floats, times: Floats, derivative: int = 0) -> Floats:
    """(times, control points): multiplied by the control points it gives the spline or its derivative."""
    first, weights = sparse_basis(knots, times, derivative)
    matrix = np.zeros((len(times), len(knots) - 4))
    matrix[np.arange(len(times))[:, None], first[:, None] + np.arange(4)] = weights
    return matrix


@formula
def hermite_weights(fraction: Real, duration: Real) -> tuple[Any, Any, Any, Any]:
    """Weights of the start value, start rate, end value and end rate of a segment `duration` long."""
    rest, end = 1.0 - fraction, smoothstep(fraction)
    return 1.0 - end, duration * fraction * rest * rest, end, -duration * fraction * fraction * rest


@formula
def hermite_rates(fraction: Real, duration: Real) -> tuple[Any, Any, Any]:
    """For the segment's rate: weights of the change from start to end, the start rate and the end rate."""
    rest = 1.0 - fraction
    return 6.0 * fraction * rest / duration, rest * (1.0 - 3.0 * fraction), fraction * (3.0 * fraction - 2.0)


@formula
def smoothstep(fraction: Real) -> Real:
    """From 0 to 1, level at both; `fraction` is in 0..1."""
    return fraction * fraction * (3.0 - 2.0 * fraction)
