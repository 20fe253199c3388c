"""What a player may tune while the hop controller runs."""

from typing import NamedTuple


class Feel(NamedTuple):
    """Shares, each from 0 to 1: of the longest jump, of the widest turn, of the lean that late
    input may use, and of the depth of breathing."""

    reach: float = 1.0
    turn: float = 1.0
    bend: float = 1.0
    breath: float = 1.0
