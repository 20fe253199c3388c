"""The body's momentum follows the momentum curves, on the ground and in the air."""

from collections.abc import Iterator

import numpy as np

from solver.body.algebra import add, dot, scale, sub, vec_at
from solver.body.arrays import Floats, Ints
from solver.body.compiled import kernel
from solver.spacetime.freedoms import Freedoms
from solver.spacetime.pose import Poses
from solver.spacetime.prefit import WIDTH
from solver.spacetime.seed import Seed
from solver.spacetime.skyline import Jacobian
from solver.spacetime.terms import HARD, Layout, Term, linear_term, make_term, windows

_WEIGHT = 0.1  # per m/s and per m²/s, beside planted feet at 1 per metre


def linear_momentum(seed: Seed, layout: Layout) -> Iterator[Term]:
    """(c(t + h) − c(t)) / h − curve = 0."""
    curves, times = seed.curves, seed.nodes.times
    columns = np.concatenate([windows(layout.com, 2), layout.controls[curves.columns[:, :3]]], axis=-1)
    slopes = np.empty(columns.shape)
    slopes[..., :2], slopes[..., 2:] = np.outer(1 / np.diff(times), [-1, 1])[:, None], -curves.weights[:, :3]
    fallen = np.outer(curves.fall @ curves.falls(times, seed.gravity), [0, 1, 0])
    yield linear_term("linear momentum", HARD, np.arange(len(columns)), _WEIGHT, columns, slopes, fallen)


def angular_momentum(seed: Seed, layout: Layout) -> Iterator[Term]:
    """Σ m r(t) × r(t + h) / h − curve = 0. Its numbers are h and the curve's weights."""
    curves, angles = seed.curves, layout.angles[:, None].repeat(3, axis=1)
    columns = np.concatenate([angles[:-1], angles[1:], layout.controls[curves.columns[:, 3:]]], axis=-1)
    steps = np.diff(seed.nodes.times)[:, None, None]
    yield make_term(
        "angular momentum", HARD, np.arange(len(columns)), _WEIGHT, columns, steps, curves.weights[:, 3:]
    )


@kernel
def angular_rows(
    body: Freedoms, poses: Poses, numbers: Floats, x: Floats, rows: Jacobian, values: Floats
) -> None:
    """Three rows a step.

    Turning a subtree at time t about axis a through pivot p changes h·L by (M − trace M) a, where
    M = Σ m (r(t) − p) r(t + h)ᵀ over the subtree. At t + h the times swap and the sign changes.
    The shift of the centre of mass drops out, because Σ m r is zero.
    """
    count, sums = len(body.joints), np.empty((len(body.parents), 3, 3))
    for step in range(len(values) // 3):
        _subtree_sums(body.parents, body.shares, poses.points[step], poses.points[step + 1], sums)
        h = numbers[3 * step, 0]
        for c in range(3):
            row, c1, c2 = 3 * step + c, (c + 1) % 3, (c + 2) % 3
            values[row] = (sums[0, c1, c2] - sums[0, c2, c1]) / h
            for k in range(WIDTH):
                at = rows.starts[row] + 2 * count + k
                rows.slopes[at] = -numbers[row, 1 + k]
                values[row] += rows.slopes[at] * x[rows.columns[at]]
        for later in range(2):
            axes, pivots, others = (
                poses.axes[step + later],
                poses.positions[step + later],
                poses.moments[step + 1 - later],
            )
            for d in range(count):
                j, a = body.joints[d], vec_at(axes, d)
                pivot, other = vec_at(pivots, j), vec_at(others, j)
                trace = sums[j, 0, 0] + sums[j, 1, 1] + sums[j, 2, 2] - dot(pivot, other)
                rest = add(scale(pivot, dot(other, a)), scale(a, trace))
                if later:
                    turned = dot(sums[j, :, 0], a), dot(sums[j, :, 1], a), dot(sums[j, :, 2], a)
                else:
                    turned = dot(sums[j, 0], a), dot(sums[j, 1], a), dot(sums[j, 2], a)
                slope = scale(sub(turned, rest), (1 - 2 * later) / h)
                for c in range(3):
                    rows.slopes[rows.starts[3 * step + c] + later * count + d] = slope[c]


@kernel
def _subtree_sums(parents: Ints, shares: Floats, now: Floats, then: Floats, sums: Floats) -> None:
    """Σ m r(t) r(t + h)ᵀ over each joint's subtree."""
    for j in range(len(parents)):
        for a in range(3):
            for b in range(3):
                spokes = (
                    now[j, 1, a] * then[j, 1, b] + now[j, 2, a] * then[j, 2, b] + now[j, 3, a] * then[j, 3, b]
                )
                sums[j, a, b] = shares[j] * now[j, 0, a] * then[j, 0, b] + spokes
    for j in range(len(parents) - 1, 0, -1):
        for a in range(3):
            for b in range(3):
                sums[parents[j], a, b] += sums[j, a, b]
