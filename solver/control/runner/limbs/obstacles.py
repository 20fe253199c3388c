"""Steering a swinging foot clear of the level.

Each tick follows the heel, the ball and the toes a few ticks on. If one would enter the level, the foot
is given the least steady acceleration that avoids it: upwards, or back from the face, whichever is less.
"""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import Vec, add
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import along, facing, flat, length, raised
from solver.control.runner.limbs.figure import Leg
from solver.control.runner.limbs.forecast import LOOKS, Swing, foreseen, per_metre
from solver.control.runner.limbs.memory import (
    EARLIER,
    LATER,
    floor_vector_in,
    vector_in,
)
from solver.control.runner.moves.channels import (
    COM,
    FOOT_TILT,
    PITCH,
    POINT,
    TOE_PITCH,
    YAW,
    foot_at,
)
from solver.control.runner.state import TICK, Plan
from solver.control.runner.surroundings.ground import Ground, floor_at, wall_near

_SHALLOW = 0.04  # metres inside, which are always mended upwards
_SIGHT = 0.5  # metres
_MARGIN = 0.022
_BEYOND = 0.02  # metres past the heel and the toes
_HIGHEST = 0.38  # metres below the centre of mass
_LIFT_COST = 0.8


class _Escape(NamedTuple):
    """Accelerations. Either `lift` will do, or `hold` with `least_lift`."""

    lift: float
    hold: complex
    least_lift: float


@formula
def sole_of(leg: Leg, shown: Floats, foot: int, beyond: float) -> tuple[Vec, Vec, Vec]:
    """The heel, the ball and the toes, from the foot's point."""
    forward = facing(shown[foot + YAW])
    tipped = along(floor_vector_in(shown, foot + FOOT_TILT), forward)
    pitch = shown[foot + PITCH]
    rocked = -leg.heel * np.sin(min(pitch, 0.0))
    heel = pitch + tipped
    toes = shown[foot + TOE_PITCH] + tipped
    return (
        raised(-forward * (leg.heel * np.cos(heel) + beyond), rocked + leg.heel * np.sin(heel)),
        (0.0, rocked, 0.0),
        raised(
            forward * (leg.toes * np.cos(toes) + beyond), rocked + 0.5 * leg.sole - leg.toes * np.sin(toes)
        ),
    )


@formula
def _escape(ground: Ground, memory: Floats, side: int, swing: Swing, sole: tuple[Vec, Vec, Vec]) -> _Escape:
    point = foot_at(side) + POINT
    top = memory[LATER, COM + 1]
    lift = least_lift = 0.0
    hold = 0j
    free = vector_in(memory[EARLIER], point)
    is_free = True
    for look in LOOKS:
        time = (look - 1) * TICK
        if time >= swing.until:
            break
        foot = foreseen(memory, point, swing, look)
        margin = min(_MARGIN, 0.3 * (swing.until - time), 0.3 * (swing.since + time))
        for offset in sole:
            probe = add(foot, offset)
            floor, _ = floor_at(ground, flat(probe), top)
            depth = floor + margin - probe[1]
            if depth <= 0.002:
                continue
            is_free = False
            lift = max(lift, per_metre(look) * depth * (1.0 if floor < top - _HIGHEST else 4.0))
            entered = 0.0
            away = 0j
            if depth > _SHALLOW:
                before = flat(add(free, offset))
                gap, away = wall_near(ground, before, max(probe[1], floor - 0.02), floor + 0.01, _SIGHT)
                entered = _MARGIN - gap - along(flat(probe) - before, away) if gap > 0.002 else 0.0
            if entered <= 0.0:
                least_lift = max(least_lift, per_metre(look) * depth)
            elif per_metre(look) * entered > length(hold):
                hold = away * (per_metre(look) * entered)
        if is_free:
            free = foot
    return _Escape(lift, hold, least_lift)


@formula
def _off_the_wall(plan: Plan, memory: Floats, side: int, swing: Swing, sole: tuple[Vec, Vec, Vec]) -> complex:
    """The acceleration that keeps the foot out of something too high to pass over."""
    away = plan.state.wall_aways[side]
    needed = 0.0
    for look in LOOKS:
        if away == 0j or (look - 1) * TICK >= swing.until or look > 4:
            break
        foot = foreseen(memory, foot_at(side) + POINT, swing, look)
        for offset in sole:
            from_wall = flat(add(foot, offset)) - plan.state.wall_points[side]
            if abs(along(from_wall, 1j * away)) < 0.25:
                needed = max(needed, (_MARGIN - along(from_wall, away)) * per_metre(look))
    return complex(away * needed)


@formula
def avoid_level(ground: Ground, plan: Plan, leg: Leg, memory: Floats, side: int, swing: Swing) -> Vec:
    """The foot's acceleration."""
    beyond = min(_BEYOND, 0.2 * swing.since, 0.3 * swing.until)  # a print may lie right against a riser
    sole = sole_of(leg, memory[LATER], foot_at(side), beyond)
    lift, hold, least_lift = _escape(ground, memory, side, swing, sole)
    if _LIFT_COST * lift > length(complex(length(hold), least_lift)):
        lift = least_lift
    else:
        hold = 0j
    return raised(hold + _off_the_wall(plan, memory, side, swing, sole), lift)
