"""What an error costs, both in placing the keys and in fitting their values."""

from typing import NamedTuple

import numpy as np

from solver.body.compiled import formula


class Penalty(NamedTuple):
    """`bounding` punishes errors that near `scale` (metres). Otherwise errors count about linearly, as in
    the mean, and `scale` is a typical one."""

    scale: float
    bounding: bool


@formula
def penalise(penalty: Penalty, squared: float) -> tuple[float, float]:
    """The cost of a squared error, and its derivative."""
    per_square = 1.0 / (penalty.scale * penalty.scale)
    relative = squared * per_square
    if penalty.bounding:
        excess = max(relative - 0.8, 0.0)
        return 0.01 * relative + excess * excess, (0.01 + 2.0 * excess) * per_square
    length = np.sqrt(relative + 0.05)
    return length + 0.02 * relative, (0.5 / length + 0.02) * per_square  # the square keeps outliers in view


@formula
def penalise_twist(penalty: Penalty, squared: float) -> tuple[float, float]:
    """The same for a wrong orientation. A linear cost would trade one badly turned joint for a lower mean."""
    if penalty.bounding:
        return penalise(penalty, squared)
    slope = 0.15 / (penalty.scale * penalty.scale)
    return slope * squared, slope
