"""Keeping a swinging foot above the ground, off walls and to its own side of the other leg.

Each of those nudges the foot through a stiff spring that looks a moment ahead, so none can jolt it.
"""

import numpy as np

from solver.body.algebra import Vec, add, scale
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.splines import smoothstep
from solver.control.runner.floor import along, between, clamp, facing, flat, length, outward, raised, ramp
from solver.control.runner.limbs.feet import next_print
from solver.control.runner.limbs.figure import Leg
from solver.control.runner.limbs.memory import (
    LATER,
    NUDGE,
    NUDGE_RATE,
    RATE,
    VALUE,
    floor_vector_in,
    follow,
    put_vector,
    steered,
    vector_in,
)
from solver.control.runner.limbs.reach import ease_reach, soft_excess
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
from solver.control.runner.moves.roles import WALK_SINGLE
from solver.control.runner.state import LATEST, NO_PRINT, Plan
from solver.control.runner.surroundings.humps import base_between, ground_between

_CLEARANCE = 0.04  # metres
_SKIMMING = 0.026  # a walker's quick foot; a slow one that low would seem to slide
_OVER_A_HUMP = 0.05  # more
_LIFT_RATE, _LOWERING_RATE = 0.5, 0.35  # m/s at which that is won and given up
_LEGS_APART = 0.15
_WIDEST_SIDESTEP = 0.36
_HALF_HIPS = 0.09
_FROM_A_WALL = 0.24
_HIGHEST_FOOT = 0.5  # below the centre of mass
_FOLDED = 0.52  # the least that a foot hangs below the centre of mass
_FOLDED_CURVE = 0.9  # 1/m: less, further out
_TO_ANKLE = 0.1  # metres back from a foot's point
_STIFFNESS = 42.0  # 1/s
_SPLAY_STIFFNESS = 40.0
_FIRST_SIDESTEP = 0.07  # seconds after lift-off
_LAST_NUDGE = 0.06  # seconds before a landing
_FORESIGHT = 0.053  # seconds: about the spring's lag


@formula
def _soon(memory: Floats, channel: int) -> Vec:
    return add(vector_in(memory[VALUE], channel), scale(vector_in(memory[RATE], channel), _FORESIGHT))


@formula
def _sidestep(memory: Floats, side: int) -> complex:
    """How far a foot must move out to pass the other leg, at its own height."""
    row = memory[VALUE]
    forward = facing(row[HEADING])
    out = 1j * forward * outward(side)
    com = _soon(memory, COM)
    own = _soon(memory, foot_at(side) + POINT)
    other = _soon(memory, foot_at(1 - side) + POINT)
    share = clamp((own[1] - other[1]) / max(com[1] - other[1], 0.3), 0.0, 1.0)
    ankle = flat(other) - _TO_ANKLE * facing(row[foot_at(1 - side) + YAW])
    leg = ankle + share * (flat(com) - _HALF_HIPS * out - ankle)
    apart = flat(own) - _TO_ANKLE * facing(row[foot_at(side) + YAW]) - leg
    lack = soft_excess(_LEGS_APART - 0.47 * along(apart, forward) ** 2 - along(apart, out), 0.04)
    return out * float(lack / np.sqrt(1.0 + (lack / _WIDEST_SIDESTEP) ** 2))


@formula
def _ground(plan: Plan, side: int, target: int, at: complex, com_height: float) -> float:
    latest = plan.prints[LATEST + side]
    if target != NO_PRINT:
        return min(ground_between(latest, plan.prints[target], at), com_height - _HIGHEST_FOOT)
    return min(latest.height - 2.0 * max(length(at - latest.at) - 0.35, 0.0), com_height - _HIGHEST_FOOT)


@formula
def _wanted_nudge(plan: Plan, memory: Floats, side: int, target: int, since: float) -> Vec:
    com = _soon(memory, COM)
    point = _soon(memory, foot_at(side) + POINT)
    shared = 0.6 if plan.phases[plan.state.phase].prints[1 - side] == NO_PRINT else 1.0
    aside = shared * ramp(since, 0.0, _FIRST_SIDESTEP) * _sidestep(memory, side)
    away = plan.state.wall_aways[side]
    if away != 0j:
        room = along(flat(point) + aside - plan.state.wall_points[side], away)
        aside += away * min(soft_excess(_FROM_A_WALL - room, 0.029), 0.45)
    # The heel stays off the seat, or the knee would have no way to point.
    out = flat(point) + aside - flat(com)
    lift = -soft_excess(point[1] - com[1] + _FOLDED - _FOLDED_CURVE * along(out, out), 0.05)
    if target != NO_PRINT and plan.prints[target].hump > 0.0 and not plan.prints[target].is_stepped:
        ground = _ground(plan, side, target, flat(point), com[1])
        lift += soft_excess(ground + _OVER_A_HUMP - point[1] - lift, 0.03)
    return raised(aside, lift)


@formula
def _nudged(memory: Floats, point: int, goal: Vec, until: float, dt: float) -> Vec:
    """The foot's point. Just before it lands, its nudge is steered to nothing."""
    for c in range(point, point + 3):
        if until > _LAST_NUDGE:
            follow(memory, c, goal[c - point], _STIFFNESS, dt)
        else:
            memory[NUDGE, c], memory[NUDGE_RATE, c] = steered(
                memory[NUDGE, c], memory[NUDGE_RATE, c], 0.0, 0.0, until + dt, dt
            )
    return add(vector_in(memory[VALUE], point), vector_in(memory[NUDGE], point))


@formula
def _clear_swing(
    plan: Plan, memory: Floats, side: int, target: int, since: float, until: float, dt: float
) -> float:
    """Fill the shown point, and return its height over the ground."""
    point = foot_at(side) + POINT
    fading = smoothstep(ramp(until, 0.03, 0.17))
    wanted = scale(_wanted_nudge(plan, memory, side, target, since), fading)
    x, height, z = _nudged(memory, point, wanted, until, dt)
    latest = plan.prints[LATEST + side]
    ground = min(latest.height, memory[VALUE, COM + 1] - _HIGHEST_FOOT) - 20.0 * max(since - 0.1, 0.0)
    if target != NO_PRINT:
        ground = base_between(latest, plan.prints[target], complex(z, x))
        if plan.prints[target].is_jumped:
            ground = min(ground, plan.prints[LATEST + 1 - side].height)
    speed = length(flat(add(vector_in(memory[RATE], point), vector_in(memory[NUDGE_RATE], point))))
    is_walking = plan.phases[plan.state.phase].role == WALK_SINGLE
    highest = between(_CLEARANCE, _SKIMMING, is_walking * ramp(speed, 0.9, 2.0))
    clearance = min(highest, _LIFT_RATE * since, _LOWERING_RATE * until)
    height += soft_excess(ground + clearance - height, 0.5 * clearance + 1e-9)
    put_vector(memory[LATER], point, (x, height, z))
    if target != NO_PRINT and plan.prints[target].is_stepped:
        return float(height - (latest.height if since < until else plan.prints[target].height))
    return float(height - _ground(plan, side, target, complex(z, x), memory[VALUE, COM + 1]))


@formula
def clear_foot(plan: Plan, leg: Leg, memory: Floats, side: int, time: float, dt: float) -> None:
    """Fill the foot's shown point and toes, `dt` after they were last filled."""
    foot = foot_at(side)
    shown = memory[LATER]
    latest = plan.prints[LATEST + side]
    slope = latest.slope
    above = 0.0
    freedom = 0.0
    shown[SPLAY + side] = follow(memory, SPLAY + side, plan.state.splays[side], _SPLAY_STIFFNESS, dt)
    if plan.phases[plan.state.phase].prints[side] == NO_PRINT:
        target = next_print(plan, side)
        since = time - latest.lifts
        until = np.inf if target == NO_PRINT else plan.prints[target].lands - time
        above = clamp(_clear_swing(plan, memory, side, target, since, until, dt), 0.0, 1.0)
        freedom = ramp(since, 0.0, 0.05) * ramp(until, 0.0, 0.08)
        if until < since:
            slope = plan.prints[target].slope
    else:
        put_vector(memory[NUDGE], foot + POINT, (0.0, 0.0, 0.0))
        put_vector(memory[NUDGE_RATE], foot + POINT, (0.0, 0.0, 0.0))
    plan.state.freedoms[side] = freedom
    ease_reach(plan, leg, memory, side, dt)
    # Toes lie on the ground, and straighten as they leave it.
    tipped = along(floor_vector_in(shown, foot + FOOT_TILT) + slope, facing(shown[foot + YAW]))
    free = 1.6 * above / leg.toes * ramp(above, 0.0, 0.08) - tipped
    shown[foot + TOE_PITCH] = min(shown[foot + PITCH], max(free, -0.3))
