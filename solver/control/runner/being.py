"""The arrays of one character, and the scratch memory that all share."""

from typing import NamedTuple

from solver.body.algebra import Vec
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.records import Records
from solver.control.runner.limbs.spin import SpinScratch
from solver.control.runner.planning.least_squares import System
from solver.control.runner.state import (
    Happening,
    Plan,
)

MOST_QUEUED = 8


class Being(NamedTuple):
    """One character. memory: (MEMORY_ROWS, channels). arms: (mass points, 3), in flight."""

    plan: Plan
    memory: Floats
    arms: Floats
    queue: Records[Happening]


class Scratch(NamedTuple):
    system: System
    spin: SpinScratch


@formula
def announce(being: Being, kind: int, foot: int, time: float, place: Vec, speed: float) -> None:
    """Queue an event, if there is room."""
    state = being.plan.state
    if state.queued == MOST_QUEUED:
        return
    event = being.queue[state.queued]
    state.queued += 1
    event.kind = kind
    event.time = time
    event.foot = foot
    event.x, event.y, event.z = place
    event.speed = speed
