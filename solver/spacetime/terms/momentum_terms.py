"""The body's momentum follows the momentum curves, on the ground and in the air."""

from collections.abc import Iterator

import numpy as np

from solver.body.algebra import add, cross, dot, put, scale, sub, vec_at
from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.spacetime.clip.freedoms import Freedoms
from solver.spacetime.clip.prefit import WIDTH
from solver.spacetime.clip.seed import Seed
from solver.spacetime.terms.pose import Poses
from solver.spacetime.terms.terms import HARD, Layout, Section, Term, linear_term, make_term, windows

_WEIGHT = 0.1  # per m/s and per m²/s, beside planted feet at 1 per metre
DURATION, CURVE_WEIGHTS = range(2)  # where each part of an angular row's numbers starts


def linear_momentum(seed: Seed, layout: Layout) -> Iterator[Term]:
    """(c(t + h) − c(t)) / h − curve = 0."""
    curves = seed.curves
    times = seed.nodes.times
    columns = np.concatenate([windows(layout.com, 2), layout.controls[curves.columns[:, :3]]], axis=-1)
    slopes = np.empty(columns.shape)
    slopes[..., :2] = np.outer(1 / np.diff(times), [-1, 1])[:, None]
    slopes[..., 2:] = -curves.weights[:, :3]
    fallen = np.outer(curves.fall @ seed.falls, [0, 1, 0])
    yield linear_term("linear momentum", HARD, np.arange(len(columns)), _WEIGHT, columns, slopes, fallen)


def angular_momentum(seed: Seed, layout: Layout) -> Iterator[Term]:
    """Σ m r(t) × r(t + h) / h − curve = 0."""
    curves = seed.curves
    angles = layout.angles[:, None].repeat(3, axis=1)
    columns = np.concatenate([angles[:-1], angles[1:], layout.controls[curves.columns[:, 3:]]], axis=-1)
    steps = np.diff(seed.nodes.times)[:, None, None]
    yield make_term(
        "angular momentum", HARD, np.arange(len(columns)), _WEIGHT, columns, steps, curves.weights[:, 3:]
    )


@lean_kernel
def angular_rows(
    body: Freedoms,
    poses: Poses,
    numbers: Floats,
    x: Floats,
    into: Section,
    linearise: bool | np.bool_,
) -> None:
    """Three rows a step.

    Turning a subtree at time t about axis a through pivot p changes h·L by (M − trace M) a, where
    M = Σ m (r(t) − p) r(t + h)ᵀ over the subtree. At t + h the times swap and the sign changes.
    The shift of the centre of mass drops out, because Σ m r is zero.
    """
    (starts, columns, slopes), values, _ = into
    count = len(body.joints)
    sums = poses.sums
    for step in range(len(values) // 3):
        now = poses.points[step]
        then = poses.points[step + 1]
        h = numbers[3 * step, DURATION]
        swept = (0.0, 0.0, 0.0)
        for j in range(len(body.shares)):
            if body.shares[j] > 0.0:
                swept = add(swept, scale(cross(vec_at(now, 4 * j), vec_at(then, 4 * j)), body.shares[j]))
                for spoke in range(4 * j + 1, 4 * j + 4):
                    swept = add(swept, cross(vec_at(now, spoke), vec_at(then, spoke)))
        for c in range(3):
            row = 3 * step + c
            values[row] = swept[c] / h
            for k in range(WIDTH):
                at = starts[row] + 2 * count + k
                slopes[at] = -numbers[row, CURVE_WEIGHTS + k]
                values[row] += slopes[at] * x[columns[at]]
        if not linearise:
            continue
        _subtree_sums(body.parents, body.shares, now, then, sums)
        for later in range(2):
            t = step + later
            for d in range(count):
                j = body.joints[d]
                a = vec_at(poses.axes[t], d)
                pivot = vec_at(poses.positions[t], j)
                other = vec_at(poses.moments[step + 1 - later], j)
                m0, m1, m2 = vec_at(sums[j], 0), vec_at(sums[j], 1), vec_at(sums[j], 2)
                rest = add(scale(pivot, dot(other, a)), scale(a, m0[0] + m1[1] + m2[2] - dot(pivot, other)))
                if later:
                    slope = sub(rest, add(scale(m0, a[0]), add(scale(m1, a[1]), scale(m2, a[2]))))
                else:
                    slope = sub((dot(m0, a), dot(m1, a), dot(m2, a)), rest)
                for c in range(3):
                    slopes[starts[3 * step + c] + later * count + d] = slope[c] / h


@formula
def _subtree_sums(parents: Ints, shares: Floats, now: Floats, then: Floats, sums: Floats) -> None:
    """Σ m r(t) r(t + h)ᵀ over each joint's subtree."""
    for j in range(len(parents)):
        for a in range(3):
            total = scale(vec_at(then, 4 * j), shares[j] * now[4 * j, a])
            for k in range(4 * j + 1, 4 * j + 4):
                total = add(total, scale(vec_at(then, k), now[k, a]))
            put(sums[j], a, total)
    for j in range(len(parents) - 1, 0, -1):
        for a in range(3):
            put(sums[parents[j]], a, add(vec_at(sums[parents[j]], a), vec_at(sums[j], a)))
