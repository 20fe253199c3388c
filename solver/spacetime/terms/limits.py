"""Joint limits and a flight's height, which are linear rows, and pinned poses, which need none."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.spacetime.clip.seed import Seed
from solver.spacetime.edit import Apex
from solver.spacetime.terms.terms import AT_MOST, HARD, Layout, Term, linear_term

_LIMIT = 25.0  # per radian


class Pins(NamedTuple):
    """Nodes whose centre of mass (nodes, 3) and joint changes (nodes, freedoms) are given.

    stilled: momentum control points that are held at zero.
    """

    nodes: Ints
    com: Floats
    angles: Floats
    stilled: Ints

    def columns(self, layout: Layout) -> Ints:
        blocks = layout.nodes[self.nodes, None] + np.arange(3 + layout.freedoms)
        return np.concatenate([blocks.ravel(), layout.controls[self.stilled]])

    def applied(self, layout: Layout, x: Floats) -> Floats:
        """A copy of x that meets the pins. The nodes between follow them, so that a guess has no kink."""
        x = x.copy()
        blocks, controls = layout.split(x)
        misses = np.concatenate([self.com, self.angles], axis=1) - blocks[self.nodes]
        blocks += _shares(tuple(self.nodes.tolist()), len(blocks)) @ misses
        controls[self.stilled] = 0.0
        return x


@lru_cache(maxsize=8)
def _shares(pinned: tuple[int, ...], count: int) -> Floats:
    """(count, pinned): linear interpolation between the pinned nodes."""
    return np.transpose([np.interp(np.arange(count), pinned, own) for own in np.eye(len(pinned))])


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
