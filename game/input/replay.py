"""Playing back timed input, with every change at its exact moment."""

import bisect
from collections.abc import Iterator, Sequence

from game.input.controls import Controls

_SAME_MOMENT = 1e-9  # seconds; rounding in the sum of frame times stays below this


class Replay:
    """Each of `rows`, in world axes, holds from its time until the next. `times` never decrease."""

    def __init__(self, times: Sequence[float], rows: Sequence[Controls]) -> None:
        self.times, self.rows = times, rows

    @property
    def duration(self) -> float:
        return self.times[-1]

    def pieces(self, start: float, dt: float) -> Iterator[tuple[float, Controls]]:
        """The interval, cut wherever a row begins: each piece's length and its controls."""
        end = start + dt
        while end - start > _SAME_MOMENT:
            first = bisect.bisect_right(self.times, start - _SAME_MOMENT)
            following = bisect.bisect_right(self.times, start + _SAME_MOMENT)
            stop = self.times[following] if following < len(self.times) else end
            stop = stop if stop < end - _SAME_MOMENT else end
            controls = self.rows[following - 1] if following else Controls()
            pressed = frozenset().union(*(row.pressed for row in self.rows[first:following]))
            yield stop - start, controls._replace(pressed=pressed)
            start = stop
