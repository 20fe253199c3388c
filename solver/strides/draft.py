"""A draft: one move's poses at the nodes of its phases, before or after it is solved."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Bools, Floats
from solver.control.runner.moves.channels import SPANS
from solver.control.runner.moves.roles import Beat


class Draft(NamedTuple):
    """The body faces +Z and travels that way at `speed`, in m/s.

    durations: (beats,), seconds.
    rotations: (beats × SPANS + 1, joints, 4), local, at `node_times`. Neighbouring phases share a node,
        and in a move that `loops` the last node is the first again.
    """

    beats: tuple[Beat, ...]
    loops: bool
    speed: float
    durations: Floats
    rotations: Floats


def node_times(durations: Floats) -> Floats:
    """(beats × SPANS + 1,), seconds from the move's start."""
    return np.append(0.0, np.cumsum(np.repeat(durations / SPANS, SPANS)))


def bearing(draft: Draft) -> Bools:
    """(nodes − 1, 2): whether each foot is down from one node to the next."""
    return np.repeat([beat.bears for beat in draft.beats], SPANS, axis=0)
