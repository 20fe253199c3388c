"""Where the smooth method puts its keys: start with too many, drop the least missed, slide the rest."""

import numpy as np

from solver.body.arrays import Bools, Floats, Ints
from solver.keyframes.keys import even_frames
from solver.keyframes.penalty import Penalty
from solver.keyframes.target import Target
from solver.keyframes.windows import REACH, Paths, price_removals, slide

_SURPLUS = (4.0, 1.4, 1.15, 1.0)  # knots kept at each stage, per knot wanted
_APART = 2  # knots this close together are not dropped in the same round


def fewest_keys(length: int, cuts: Ints) -> int:
    """What the pieces between `cuts` need to be cubics."""
    return int(np.minimum(np.diff([0, *np.sort(cuts), length]), 4).sum())


class Placement:
    """The spline's knots. Two further keys in each piece, inside its end spans, are not knots."""

    def __init__(self, target: Target, cuts: Ints) -> None:
        self._pieces = [(int(a), int(b) - 1) for a, b in zip([0, *cuts], [*cuts, len(target)], strict=True)]
        ends = np.zeros(len(target), bool)
        ends[np.ravel(self._pieces)] = True
        self._paths = Paths(target.points().reshape(len(target), -1), ends)
        self._inner = np.concatenate([np.arange(first + 2, last - 1) for first, last in self._pieces])
        self._fewest = fewest_keys(len(target), cuts)

    def by_count(self, count: int, penalty: Penalty) -> Ints:
        """Exactly `count` key frames, which must be at least `fewest_keys`."""
        wanted, fixed = count - self._fewest, int(self._paths.ends.sum())
        breaks = self._spread(int(_SURPLUS[0] * wanted))
        for surplus in _SURPLUS[1:]:
            breaks = self._thin(breaks, penalty, fixed + int(surplus * wanted), np.inf)
            slide(self._paths, penalty, breaks)
        slide(self._paths, penalty, breaks)
        return self._key_frames(breaks)

    def by_error(self, limit: float) -> Ints:
        """Few key frames whose least-squares fit errs by about `limit` metres at worst."""
        penalty, breaks = Penalty(0.5 * limit, True), self._spread(len(self._inner))
        for share in (0.7, 1.0, 1.0):
            breaks = self._thin(breaks, penalty, 0, share * limit)
            slide(self._paths, penalty, breaks)
        return self._key_frames(breaks)

    def _spread(self, count: int) -> Ints:
        chosen = even_frames(len(self._inner), min(count, len(self._inner)))
        return np.union1d(np.flatnonzero(self._paths.ends), self._inner[chosen]).astype(np.int64)

    def _thin(self, breaks: Ints, penalty: Penalty, keep: int, dearest: float) -> Ints:
        prices = np.full(len(breaks), np.nan)
        while len(breaks) > keep:
            price_removals(self._paths, penalty, breaks, prices)
            dropped = _cheapest_apart(prices, min(len(breaks) - keep, len(breaks) // 2), dearest)
            if not dropped.any():
                break
            prices[np.convolve(dropped, np.ones(2 * REACH - 1))[REACH - 1 : 1 - REACH] > 0] = np.nan
            breaks, prices = breaks[~dropped], prices[~dropped]
        return breaks

    def _key_frames(self, breaks: Ints) -> Ints:
        extra = []
        for first, last in self._pieces:
            second, last_but_one = np.searchsorted(breaks, [first + 1, last]) - [0, 1]
            if second > last_but_one:
                extra += list(first + even_frames(last - first + 1, 4))
            else:
                extra += [(first + breaks[second]) // 2, (breaks[last_but_one] + last) // 2]
        return np.union1d(breaks, extra)


def _cheapest_apart(prices: Floats, most: int, dearest: float) -> Bools:
    chosen = np.zeros(len(prices), bool)
    for index in np.argsort(prices, kind="stable")[:most].tolist():
        if not prices[index] < dearest:
            break
        chosen[index] = not chosen[max(index - _APART, 0) : index + _APART + 1].any()
    return chosen
