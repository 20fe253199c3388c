"""Adding keys where a tolerance is still exceeded."""

import numpy as np

from solver.body.arrays import Floats, Ints


def worst_per_span(frames: Ints, errors: Floats, tolerance: float, most: int | None = None) -> Ints:
    """The worst frame of each span between key `frames` that exceeds `tolerance`; the `most` worst."""
    over = np.flatnonzero(errors > tolerance)
    over = over[np.argsort(-errors[over], kind="stable")]
    firsts = np.unique(np.searchsorted(frames, over, side="right"), return_index=True)[1]
    return over[np.sort(firsts)[:most]]


def split_near(frames: Ints, trouble: Ints, length: int, each: int) -> Ints:
    """More key frames: one well inside the span of each `trouble` frame, or the free ones nearest to it."""
    after = np.clip(np.searchsorted(frames, trouble, side="right"), 1, len(frames) - 1)
    margin = (frames[after] - frames[after - 1]) // 3
    wanted = np.clip(trouble, frames[after - 1] + margin, frames[after] - margin)
    free = np.setdiff1d(np.arange(length), frames)
    width = min(2 * each, len(free))
    starts = np.clip(np.searchsorted(free, wanted) - width // 2, 0, len(free) - width)
    around = free[starts[:, None] + np.arange(width)]
    nearest = np.argsort(np.abs(around - wanted[:, None]), axis=1, kind="stable")[:, :each]
    return np.union1d(frames, np.take_along_axis(around, nearest, axis=1))
