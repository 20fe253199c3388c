"""Constraints that are linear in the unknowns: joint limits, a flight's height and pinned poses."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.spacetime.edit import Apex
from solver.spacetime.seed import Seed
from solver.spacetime.terms import AT_MOST, HARD, Layout, Term, linear_term

_LIMIT = 25.0  # per radian


class Pins(NamedTuple):
    """Nodes whose centre of mass (nodes, 3) and joint changes (nodes, freedoms) are given.

    stilled: momentum control points that are held at zero.
    """

    nodes: Ints
    com: Floats
    angles: Floats
    stilled: Ints

    @property
    def targets(self) -> Floats:
        return np.concatenate([np.c_[self.com, self.angles].ravel(), np.zeros(len(self.stilled))])


def joint_limits(layout: Layout, allowed: Floats) -> Iterator[Term]:
    """least − angle ≤ 0 and angle − greatest ≤ 0, with `allowed` (2, nodes, freedoms)."""
    nodes, columns = np.arange(len(layout.nodes)), layout.angles[..., None]
    yield linear_term("joint limits", AT_MOST, nodes, _LIMIT, columns, [-1.0], -allowed[0])
    yield linear_term("joint limits", AT_MOST, nodes, _LIMIT, columns, [1.0], allowed[1])


def flight_heights(seed: Seed, layout: Layout, apexes: Sequence[Apex]) -> Iterator[Term]:
    """The parabola's height at the apex: the chord between two nodes, plus the sag that gravity gives it."""
    times = seed.nodes.times
    for time, height in apexes:
        k = int(np.searchsorted(times, time)) - 1
        before, after = time - times[k], times[k + 1] - time
        slopes, sag = np.array([after, before]) / (before + after), seed.gravity[k] / 2 * before * after
        yield linear_term(
            "flight height", HARD, [k], 1.0, layout.com[None, k : k + 2, 1], slopes, height - sag
        )


def pinned_poses(layout: Layout, pins: Pins) -> Iterator[Term]:
    blocks = layout.nodes[pins.nodes, None] + np.arange(3 + layout.freedoms)
    columns = np.r_[blocks.ravel(), layout.controls[pins.stilled]]
    nodes = np.searchsorted(layout.nodes, columns, side="right") - 1
    yield linear_term("pinned poses", HARD, nodes, 1.0, columns[:, None], [1.0], pins.targets)
