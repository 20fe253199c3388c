"""Keeping a swinging foot above the ground and to its own side of the other leg."""

import numpy as np

from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.splines import smoothstep
from solver.control.runner.floor import along, clamp, facing, flat, length, outward, raised, ramp
from solver.control.runner.limbs.feet import next_print
from solver.control.runner.limbs.figure import Leg
from solver.control.runner.limbs.memory import LATER, VALUE, floor_vector_in, put_vector, vector_in
from solver.control.runner.moves.channels import (
    COM,
    FOOT_TILT,
    FREEDOM,
    HEADING,
    PITCH,
    POINT,
    TOE_PITCH,
    YAW,
    foot_at,
)
from solver.control.runner.state import LATEST, NO_PRINT, Plan
from solver.control.runner.surroundings.humps import ground_between

_CLEARANCE = 0.03  # metres
_LIFT_RATE, _LOWERING_RATE = 0.5, 0.35  # m/s at which that is won and given up
_LEGS_APART = 0.135
_WIDEST_SIDESTEP = 0.3
_HIGHEST_FOOT = 0.45  # below the centre of mass
_HALF_HIPS = 0.09
_FOLDED = 0.55  # the least that a foot hangs below the centre of mass
_FOLDED_CURVE = 0.9  # 1/m: less, further out
_TO_ANKLE = 0.1  # metres back from a foot's point


@formula
def soft_excess(excess: float, width: float) -> float:
    """max(excess, 0), with its corner rounded over `width` either side."""
    if excess >= width:
        return excess
    return (excess + width) ** 2 / (4.0 * width) if excess > -width else 0.0


@formula
def _ankle(row: Floats, side: int) -> complex:
    foot = foot_at(side)
    return flat(vector_in(row, foot + POINT)) - _TO_ANKLE * facing(row[foot + YAW])


@formula
def _sidestep(row: Floats, side: int) -> complex:
    """How far a foot must move out to pass the other leg, at its own height."""
    forward = facing(row[HEADING])
    out = 1j * forward * outward(side)
    low = row[foot_at(1 - side) + POINT + 1]
    share = clamp((row[foot_at(side) + POINT + 1] - low) / max(row[COM + 1] - low, 0.3), 0.0, 1.0)
    other = _ankle(row, 1 - side)
    other += share * (flat(vector_in(row, COM)) - _HALF_HIPS * out - other)
    apart = _ankle(row, side) - other
    needed = _LEGS_APART - 0.55 * along(apart, forward) ** 2
    lack = soft_excess(needed - along(apart, out), 0.04)
    return out * float(lack / np.sqrt(1.0 + (lack / _WIDEST_SIDESTEP) ** 2))


@formula
def _unfolding(row: Floats, at: complex, height: float) -> float:
    """How far a foot must drop, for its heel to stay off the seat."""
    away = at - flat(vector_in(row, COM))
    below = _FOLDED - _FOLDED_CURVE * along(away, away)
    return soft_excess(height - (row[COM + 1] - below), 0.05) if below > -0.3 else 0.0


@formula
def clear_foot(plan: Plan, leg: Leg, memory: Floats, side: int, time: float) -> None:
    """Fill the foot's shown point and toes."""
    foot = foot_at(side)
    value = memory[VALUE]
    shown = memory[LATER]
    phase = plan.phases[plan.state.phase]
    latest = plan.prints[LATEST + side]
    above = 0.0
    shown[FREEDOM + side] = 0.0
    target = next_print(plan, side)
    since = time - latest.lifts
    until = np.inf if target == NO_PRINT else plan.prints[target].lands - time
    if phase.prints[side] == NO_PRINT:
        freedom = smoothstep(ramp(since, 0.0, 0.08)) * smoothstep(ramp(until, 0.0, 0.14))
        shared = 0.6 if phase.prints[1 - side] == NO_PRINT else 1.0
        at = flat(vector_in(value, foot + POINT)) + freedom * shared * _sidestep(value, side)
        clearance = min(_CLEARANCE, _LIFT_RATE * since, _LOWERING_RATE * until)
        height = value[foot + POINT + 1]
        height -= freedom * _unfolding(value, at, height)
        ground = -1e9
        if target != NO_PRINT:
            ground = min(ground_between(latest, plan.prints[target], at), value[COM + 1] - _HIGHEST_FOOT)
        elif length(at - latest.at) < 0.35:
            ground = latest.height
        height += soft_excess(ground + clearance - height, 0.5 * clearance + 1e-9)
        put_vector(shown, foot + POINT, raised(at, height))
        above = min(height - ground, 1.0)
        if target != NO_PRINT and plan.prints[target].is_stepped:
            above = min(height - latest.height if since < until else height - plan.prints[target].height, 1.0)
        shown[FREEDOM + side] = ramp(min(since, until), 0.0, 0.06)
    # Toes lie on the ground, and straighten as they leave it.
    slope = latest.slope
    if phase.prints[side] == NO_PRINT and target != NO_PRINT and until < since:
        slope = plan.prints[target].slope
    tipped = along(floor_vector_in(shown, foot + FOOT_TILT) + slope, facing(shown[foot + YAW]))
    free = 1.6 * above / leg.toes * ramp(above, 0.0, 0.08) - tipped
    shown[foot + TOE_PITCH] = min(shown[foot + PITCH], max(free, -0.3))
