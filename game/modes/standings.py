"""How a race ended."""

import math
from collections.abc import Sequence
from typing import NamedTuple

RANKS = ("1st", "2nd", "3rd", "4th")


class Finisher(NamedTuple):
    """`seconds` is None for one who did not finish."""

    player: int
    seconds: float | None


class Standings(NamedTuple):
    """table: which table of best times it belongs to. finishers: the winner first. medal: the winner's.

    next_medal: the one above that, and its time. ranked: False after a run that earns no time.
    """

    table: str
    finishers: Sequence[Finisher]
    medal: str | None
    next_medal: tuple[str, float] | None
    ranked: bool


def clock_text(seconds: float, decimals: int = 2) -> str:
    """Cut short and never rounded up, as a stopwatch has it: 0:59.99."""
    whole, part = divmod(math.floor(seconds * 10**decimals + 1e-6), 10**decimals)
    return f"{whole // 60}:{whole % 60:02}" + (f".{part:0{decimals}}" if decimals else "")
