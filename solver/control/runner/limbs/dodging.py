"""The last guard between a swinging foot and the level.

Each tick follows the heel, the ball and the toes a few ticks on. If one would enter the level, the foot
is given the least steady acceleration that avoids it: upwards, or back from the face, whichever is less.
"""

from typing import NamedTuple

import numpy as np

from solver.body.algebra import Vec, add, norm, scale, sub
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import along, clamp, facing, flat, length, limited, outward, raised, ramp
from solver.control.runner.limbs.feet import next_print
from solver.control.runner.limbs.figure import Leg
from solver.control.runner.limbs.memory import (
    DODGE,
    DODGE_RATE,
    EARLIER,
    LATER,
    NUDGE,
    floor_vector_in,
    put_vector,
    steered,
    vector_in,
)
from solver.control.runner.limbs.parting import KNEE, posed_joint
from solver.control.runner.moves.channels import (
    COM,
    FOOT_TILT,
    HEADING,
    PITCH,
    POINT,
    SPLAY,
    TOE_PITCH,
    YAW,
    foot_at,
)
from solver.control.runner.state import LATEST, NO_PRINT, TICK, Plan, State
from solver.control.runner.surroundings.ground import Ground, floor_at, wall_near

_LOOKS = (1, 2, 3, 4, 6, 8)  # ticks from the last, so the first is the one being shown
_SIGHT = 0.9  # metres
_MARGIN = 0.022
_BEYOND = 0.02  # metres past the heel and the toes
_STRONGEST = 230.0  # m/s²
_RETURN = 0.13  # seconds in which a dodge is given up
_HOMEWARD = 0.22  # seconds before a landing, from which the foot's path is known
_SLOWING = 3.0  # 1/s, of a foot whose path is not
_HIGHEST = 0.38  # metres below the centre of mass
_FARTHEST = 0.4  # metres
_KNEE_ROOM = 0.12
_KNEE_TURN = 9.0  # rad for each metre less
_WIDEST_SPLAY, _MOST_INWARDS = 0.85, 0.15
_PREFER_OUT = 0.45  # before a face that is square in front
_LIFT_COST = 0.8


class _Swing(NamedTuple):
    """A foot's point without its dodge, and the seconds since it lifted and until it lands at `goal`."""

    point: Vec
    velocity: Vec
    goal: Vec
    since: float
    until: float


class _Escape(NamedTuple):
    """Accelerations. Either `lift` will do, or `hold` with `least_lift`."""

    lift: float
    hold: complex
    least_lift: float


@formula
def _easing_off(memory: Floats, channel: int, swing: _Swing, look: int) -> tuple[float, float]:
    left = min(swing.until + TICK, max(_RETURN, (look + 1) * TICK))
    return steered(memory[DODGE, channel], memory[DODGE_RATE, channel], 0.0, 0.0, left, look * TICK)


@formula
def _foreseen_axis(memory: Floats, point: int, swing: _Swing, look: int, axis: int) -> float:
    time = (look - 1) * TICK
    place = swing.point[axis] + swing.velocity[axis] * time / (1.0 + _SLOWING * time)
    if swing.until < _HOMEWARD and look > 1:
        place, _ = steered(swing.point[axis], swing.velocity[axis], swing.goal[axis], 0.0, swing.until, time)
    return place + _easing_off(memory, point + axis, swing, look)[0]


@formula
def _foreseen(memory: Floats, point: int, swing: _Swing, look: int) -> Vec:
    return (
        _foreseen_axis(memory, point, swing, look, 0),
        _foreseen_axis(memory, point, swing, look, 1),
        _foreseen_axis(memory, point, swing, look, 2),
    )


@formula
def _sole(leg: Leg, shown: Floats, foot: int) -> tuple[Vec, Vec, Vec]:
    """The heel, the ball and the toes, from the foot's point."""
    forward = facing(shown[foot + YAW])
    tipped = along(floor_vector_in(shown, foot + FOOT_TILT), forward)
    pitch = shown[foot + PITCH]
    rocked = -leg.heel * np.sin(min(pitch, 0.0))
    heel = pitch + tipped
    toes = shown[foot + TOE_PITCH] + tipped
    return (
        raised(-forward * (leg.heel * np.cos(heel) + _BEYOND), rocked + leg.heel * np.sin(heel)),
        (0.0, rocked, 0.0),
        raised(
            forward * (leg.toes * np.cos(toes) + _BEYOND), rocked + 0.5 * leg.sole - leg.toes * np.sin(toes)
        ),
    )


@formula
def _escape(ground: Ground, memory: Floats, side: int, swing: _Swing, sole: tuple[Vec, Vec, Vec]) -> _Escape:
    point = foot_at(side) + POINT
    top = memory[LATER, COM + 1]
    lift = least_lift = 0.0
    hold = 0j
    free = vector_in(memory[EARLIER], point)
    is_free = True
    for look in _LOOKS:
        time = (look - 1) * TICK
        if time >= swing.until:
            break
        foot = _foreseen(memory, point, swing, look)
        margin = min(_MARGIN, 0.3 * (swing.until - time), 0.3 * (swing.since + time))
        per_metre = 2.0 / (TICK * TICK * look * (look + 1))
        for offset in sole:
            probe = add(foot, offset)
            floor, _ = floor_at(ground, flat(probe), top)
            depth = floor + margin - probe[1]
            if depth <= 0.002:
                continue
            is_free = False
            lift = max(lift, per_metre * depth * (1.0 if floor < top - _HIGHEST else 4.0))
            before = flat(add(free, offset))
            gap, away = wall_near(ground, before, max(probe[1], floor - 0.02), floor + 0.01, _SIGHT)
            entered = _MARGIN - gap - along(flat(probe) - before, away)
            if gap < 0.002 or entered <= 0.0 or depth < 0.03:
                least_lift = max(least_lift, per_metre * depth)
            elif per_metre * entered > length(hold):
                hold = away * (per_metre * entered)
        if is_free:
            free = foot
    return _Escape(lift, hold, least_lift)


@formula
def _off_the_wall(
    plan: Plan, memory: Floats, side: int, swing: _Swing, sole: tuple[Vec, Vec, Vec]
) -> complex:
    """The acceleration that keeps the foot out of something too high to pass over."""
    away = plan.state.wall_aways[side]
    needed = 0.0
    for look in _LOOKS:
        if away == 0j or (look - 1) * TICK >= swing.until or look > 4:
            break
        foot = _foreseen(memory, foot_at(side) + POINT, swing, look)
        for offset in sole:
            from_wall = flat(add(foot, offset)) - plan.state.wall_points[side]
            if abs(along(from_wall, 1j * away)) < 0.25:
                needed = max(
                    needed, (_MARGIN - along(from_wall, away)) * 2.0 / (TICK * TICK * look * (look + 1))
                )
    return away * needed


@formula
def dodge_level(ground: Ground, plan: Plan, leg: Leg, memory: Floats, side: int, time: float) -> None:
    """Move the shown foot."""
    point = foot_at(side) + POINT
    if plan.phases[plan.state.phase].prints[side] != NO_PRINT:
        put_vector(memory[DODGE], point, (0.0, 0.0, 0.0))
        put_vector(memory[DODGE_RATE], point, (0.0, 0.0, 0.0))
        return
    shown = vector_in(memory[LATER], point)
    before = sub(vector_in(memory[EARLIER], point), vector_in(memory[DODGE], point))
    latest = plan.prints[LATEST + side]
    target = next_print(plan, side)
    end = plan.prints[max(target, 0)]
    until = np.inf if target == NO_PRINT else end.lands - time
    swing = _Swing(
        shown, scale(sub(shown, before), 1.0 / TICK), raised(end.at, end.height), time - latest.lifts, until
    )
    push = (0.0, 0.0, 0.0)
    lowest = max(min(latest.height, end.height) + 0.03, shown[1] - 0.5)
    if wall_near(ground, flat(shown), lowest, memory[LATER, COM + 1], _SIGHT)[0] < _SIGHT:
        sole = _sole(leg, memory[LATER], foot_at(side))
        lift, hold, least_lift = _escape(ground, memory, side, swing, sole)
        if _LIFT_COST * lift > length(complex(length(hold), least_lift)):
            lift = least_lift
        else:
            hold = 0j
        hold += _off_the_wall(plan, memory, side, swing, sole)
        push = raised(limited(hold, _STRONGEST), min(lift, _STRONGEST))
    # A foot that nothing can save is not flung about.
    push = scale(push, ramp(norm(vector_in(memory[DODGE], point)), _FARTHEST, 0.5 * _FARTHEST))
    for axis in range(3):
        offset, rate = _easing_off(memory, point + axis, swing, 1)
        memory[DODGE, point + axis] = offset + TICK * TICK * push[axis]
        memory[DODGE_RATE, point + axis] = rate + TICK * push[axis]
        memory[LATER, point + axis] += memory[DODGE, point + axis]


@formula
def spare_knees(ground: Ground, state: State, memory: Floats) -> None:
    """Turn a knee away from a face that it is coming to."""
    com = vector_in(memory[LATER], COM)
    for side in range(2):
        knee = add(com, posed_joint(state, side, KNEE))
        gap, away = wall_near(ground, flat(knee), knee[1] - 0.06, knee[1] + 0.02, _KNEE_ROOM)
        if 0.0 < gap < _KNEE_ROOM:
            splay = memory[NUDGE, SPLAY + side]
            turning = 1j * outward(side) * facing(memory[LATER, HEADING] + outward(side) * splay)
            helps = along(turning, away) - _PREFER_OUT * along(away, facing(memory[LATER, HEADING]))
            splay = clamp(splay + _KNEE_TURN * helps * (_KNEE_ROOM - gap), -_MOST_INWARDS, _WIDEST_SPLAY)
            state.splays[side] = max(state.splays[side], splay) if helps > 0.0 else splay
