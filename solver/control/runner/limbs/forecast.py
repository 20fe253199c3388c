"""Where a swinging foot will be over the next few ticks, if it gives up its dodge."""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import Vec, scale, sub
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import raised
from solver.control.runner.limbs.feet import next_print
from solver.control.runner.limbs.memory import (
    DODGE,
    DODGE_RATE,
    EARLIER,
    LATER,
    steered,
    vector_in,
)
from solver.control.runner.moves.channels import (
    POINT,
    foot_at,
)
from solver.control.runner.state import LATEST, NO_PRINT, TICK, Plan

LOOKS = (1, 2, 3, 4, 6, 8)  # ticks from the last, so the first is the one being shown
_RETURN = 0.13  # seconds in which a dodge is given up
_HOMEWARD = 0.22  # seconds before a landing, from which the foot's path is known
_SLOWING = 3.0  # 1/s, of a foot whose path is not


class Swing(NamedTuple):
    """A foot's point without its dodge, and the seconds since it lifted and until it lands at `goal`."""

    point: Vec
    velocity: Vec
    goal: Vec
    since: float
    until: float


@formula
def swing_of(plan: Plan, memory: Floats, side: int, time: float) -> Swing:
    """Of a foot whose shown point has no dodge yet."""
    point = foot_at(side) + POINT
    shown = vector_in(memory[LATER], point)
    before = sub(vector_in(memory[EARLIER], point), vector_in(memory[DODGE], point))
    target = next_print(plan, side)
    end = plan.prints[LATEST + side if target == NO_PRINT else target]
    since = time - plan.prints[LATEST + side].lifts
    until = np.inf if target == NO_PRINT else end.lands - time
    return Swing(shown, scale(sub(shown, before), 1.0 / TICK), raised(end.at, end.height), since, until)


@formula
def per_metre(look: int) -> float:
    """The steady acceleration that moves a foot a metre by then."""
    return 2.0 / (TICK * TICK * look * (look + 1))


@formula
def easing_off(memory: Floats, channel: int, swing: Swing, look: int) -> tuple[float, float]:
    left = min(swing.until + TICK, max(_RETURN, (look + 1) * TICK))
    return steered(memory[DODGE, channel], memory[DODGE_RATE, channel], 0.0, 0.0, left, look * TICK)


@formula
def _foreseen_axis(memory: Floats, point: int, swing: Swing, look: int, axis: int) -> float:
    time = (look - 1) * TICK
    place = swing.point[axis] + swing.velocity[axis] * time / (1.0 + _SLOWING * time)
    if swing.until < _HOMEWARD and look > 1:
        place, _ = steered(swing.point[axis], swing.velocity[axis], swing.goal[axis], 0.0, swing.until, time)
    return place + easing_off(memory, point + axis, swing, look)[0]


@formula
def foreseen(memory: Floats, point: int, swing: Swing, look: int) -> Vec:
    return (
        _foreseen_axis(memory, point, swing, look, 0),
        _foreseen_axis(memory, point, swing, look, 1),
        _foreseen_axis(memory, point, swing, look, 2),
    )
