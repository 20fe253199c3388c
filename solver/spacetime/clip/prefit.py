"""The momentum pre-fit: one non-uniform cubic B-spline per component while the body is on the ground.

In the air, linear momentum changes only by gravity and angular momentum not at all. Each spline
is tied to the flights beside it in value and slope, except for the vertical slope at touchdown,
which is an impact. Those ties are substituted away, so momentum is linear in what remains.
"""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Bools, Floats, Ints, runs
from solver.body.splines import basis_matrix, clamped_knots

WIDTH = 5  # control points that one step can touch, as knots are more than a step apart
_STEPS_PER_SPAN = 2.0
_KNOT_ROUNDS = 5
_FAIRING = 0.02  # settles the control points that a few steps leave undecided
_VERTICAL = 1


class Spline(NamedTuple):
    """One component (0 to 2 linear, 3 to 5 angular) from node `first` to node `last`.

    knots: seconds from its first node. Its control points are controls[columns] + fall @ falls.
    """

    component: int
    first: int
    last: int
    knots: Floats
    columns: Ints
    fall: Floats


class Velocities(NamedTuple):
    """The centre of mass's at the nodes: Σ weights·controls[columns], plus `fall` @ falls upwards.

    columns, weights: (nodes, 3, 4). fall: (nodes, 2 × air phases).
    """

    columns: Ints
    weights: Floats
    fall: Floats

    def at(self, controls: Floats, falls: Floats) -> Floats:
        """(nodes, 3)."""
        velocities = np.vecdot(self.weights, controls[self.columns])
        velocities[:, _VERTICAL] += self.fall @ falls
        return np.asarray(velocities)


class MomentumCurves(NamedTuple):
    """Mean momentum per kilogram over each step: Σ weights·controls[columns], plus `fall` @ falls upwards.

    columns, weights: (steps, 6, WIDTH). controls: the fitted values.
    airs: (air phases, 2), first and last node. Each owns six controls, its momentum at take-off,
        and these come first.
    fall: (steps, 2 × air phases). It multiplies each air phase's g·duration and g; see `falls`.
    """

    columns: Ints
    weights: Floats
    fall: Floats
    controls: Floats
    airs: Ints
    splines: tuple[Spline, ...]
    velocities: Velocities

    def falls(self, times: Floats, gravity: Floats) -> Floats:
        """What `fall` multiplies, from each node's time and gravity."""
        first, last = self.airs.T
        return np.stack([gravity[first] * (times[last] - times[first]), gravity[first]], axis=1).ravel()

    def means(self, controls: Floats, falls: Floats) -> Floats:
        """(steps, 6)."""
        momentum = (self.weights * controls[self.columns]).sum(-1)
        momentum[:, _VERTICAL] += self.fall @ falls
        return np.asarray(momentum)


def prefit(times: Floats, airborne: Bools, momentum: Floats, gravity: Floats) -> MomentumCurves:
    """Fit `momentum` (steps, 6), given which steps are `airborne` and each node's time and gravity."""
    airs = np.array([(first, last + 1) for first, last in runs(airborne)], int).reshape(-1, 2)
    columns, weights = np.zeros((len(momentum), 6, WIDTH), int), np.zeros((len(momentum), 6, WIDTH))
    shape, fall = (len(times), 3, 4), np.zeros((len(times), 2 * len(airs)))
    velocities = Velocities(np.zeros(shape, int), np.zeros(shape), fall)
    curves = MomentumCurves(columns, weights, fall[1:].copy(), np.zeros(0), airs, (), velocities)
    falls, controls, splines = curves.falls(times, gravity), [], []
    for air, (first, last) in enumerate(airs):
        columns[first:last], weights[first:last, :, 0] = (6 * air + np.arange(6))[:, None], 1.0
        elapsed = (times[first:last] + times[first + 1 : last + 1]) / 2 - times[first]
        curves.fall[first:last, 2 * air] = -elapsed / (times[last] - times[first])
        lost = np.outer(curves.fall[first:last] @ falls, np.eye(6)[_VERTICAL])
        controls += list((momentum[first:last] - lost).mean(0))
    for first, stop in runs(~airborne):
        last, local = stop + 1, times[first : stop + 2] - times[first]
        for component in range(6):
            blank = Spline(component, first, last, np.zeros(0), np.zeros(0, int), np.zeros(0))
            spline, fitted = _fit_spline(blank, local, momentum[first:last, component], airs, controls, falls)
            controls += list(fitted)
            splines.append(spline)
            basis = _step_means(spline.knots, local)
            touched, weights[first:last, component] = _nonzero_band(basis, WIDTH)
            columns[first:last, component] = spline.columns[touched]
            curves.fall[first:last] += basis @ spline.fall
    _fill_velocities(velocities, times, airs, splines)
    return curves._replace(controls=np.array(controls), splines=tuple(splines))


def _fill_velocities(velocities: Velocities, times: Floats, airs: Ints, splines: list[Spline]) -> None:
    for air, (first, last) in enumerate(airs):
        nodes = slice(first, last + 1)
        velocities.columns[nodes, :, 0], velocities.weights[nodes, :, 0] = 6 * air + np.arange(3), 1.0
        velocities.fall[nodes, 2 * air] = (times[first] - times[nodes]) / (times[last] - times[first])
    for component, first, last, knots, columns, fall in splines:
        if component < 3:
            nodes = slice(first, last + 1)
            basis = basis_matrix(knots, times[nodes] - times[first])
            touched, velocities.weights[nodes, component] = _nonzero_band(basis, 4)
            velocities.columns[nodes, component] = columns[touched]
            if component == _VERTICAL:
                velocities.fall[nodes] = basis @ fall


def _nonzero_band(basis: Floats, width: int) -> tuple[Ints, Floats]:
    """(rows, width): the columns in which each row of a basis matrix is not zero, and its values there."""
    touched = np.minimum((basis > 1e-12).argmax(1), basis.shape[1] - width)[:, None] + np.arange(width)
    return touched, np.take_along_axis(basis, touched, axis=1)


def _step_means(knots: Floats, times: Floats) -> Floats:
    """(steps, control points): each basis function's mean over each step, by Simpson's rule."""
    basis = basis_matrix(knots, np.concatenate([times, (times[:-1] + times[1:]) / 2]))
    ends, middles = basis[: len(times)], basis[len(times) :]
    return (ends[:-1] + 4 * middles + ends[1:]) / 6


def _tied(spline: Spline, points: int, airs: Ints, next_column: int) -> tuple[Spline, Floats]:
    """The spline with its end control points shared with the air phases beside it.

    Also what its `fall` gains for each second of the last span, whose knot is yet to be placed.
    """
    columns, (fall, gain) = np.full(points, -1), np.zeros((2, points, 2 * len(airs)))
    vertical = spline.component == _VERTICAL
    for air in np.flatnonzero(airs[:, 1] == spline.first):
        columns[: 1 if vertical else 2] = 6 * air + spline.component
        fall[0, 2 * air] = -1.0 * vertical
    for air in np.flatnonzero(airs[:, 0] == spline.last):
        columns[-2:] = 6 * air + spline.component
        gain[-2, 2 * air + 1] = vertical / 3
    columns[columns < 0] = next_column + np.arange((columns < 0).sum())
    return spline._replace(columns=columns, fall=fall), gain


def _fit_spline(
    blank: Spline, times: Floats, wanted: Floats, airs: Ints, known: list[float], falls: Floats
) -> tuple[Spline, Floats]:
    """Least squares for the free control points, alternating with moving knots to where the error is."""
    between_flights, steps = blank.first in airs and blank.last in airs, len(wanted)
    spans = max(round(steps / _STEPS_PER_SPAN), min(4, steps - 1) if between_flights else 2)
    even = times[-1] / spans
    shortest = max(0.6 * even, min(1.01 * np.diff(times).max(), even))
    tied, gain = _tied(blank, spans + 3, airs, len(known))
    free = tied.columns >= len(known)
    shared = np.concatenate([known, np.zeros(free.sum())])[tied.columns]
    rows = np.concatenate([np.empty((steps, len(free))), _FAIRING * np.diff(np.eye(len(free)), axis=0)])
    goal, accrued = np.concatenate([wanted, np.zeros(len(free) - 1)]), np.zeros(steps + 1)
    gaps, best = np.full(spans, even), (np.inf, blank, np.zeros(0))
    for _ in range(_KNOT_ROUNDS):
        breaks = np.concatenate([[0.0], gaps[:-1].cumsum(), times[-1:]])
        knots, fall = clamped_knots(breaks), tied.fall + (breaks[-1] - breaks[-2]) * gain
        rows[:steps] = _step_means(knots, times)
        rest, movable = goal - rows @ (shared + fall @ falls), rows[:, free]
        fitted = np.linalg.solve(movable.T @ movable, movable.T @ rest)
        accrued[1:] = np.square(rest - movable @ fitted)[:steps].cumsum()
        if accrued[-1] < best[0]:
            best = accrued[-1], tied._replace(knots=knots, fall=fall), fitted
        over_mean = np.diff(np.interp(breaks, times, accrued)) / (accrued[-1] / spans + 1e-30)
        slack = (gaps - shortest + 1e-12) * over_mean.clip(0.2, 5) ** -0.2
        gaps = shortest + slack * (times[-1] - spans * shortest) / slack.sum()
    return best[1:]
