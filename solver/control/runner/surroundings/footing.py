"""Finding a foothold: the nearest place where the whole foot has one surface under it, and room."""

import numpy as np

from solver.body.compiled import formula
from solver.control.runner.floor import along, facing, length
from solver.control.runner.state import Footprint
from solver.control.runner.surroundings.ground import (
    HIGHEST_BOX,
    HIGHEST_STEP,
    STEEPEST,
    Ground,
    floor_at,
    is_in_sight,
    wall_near,
)

NO_FOOTING = 5.0  # a cost
_HIGHEST_STRIDE = 0.46  # metres above or below the other foot
_BACK_DOWN = 0.25  # metres: a foot does not push off from below the box that it has just climbed
_LEVEL = 0.012  # metres by which the ground may differ from a plane under a foot
# Points of a sole, ahead and to the left of the ball, and the cost in metres of a hollow under each.
_SOLE = np.array([0.085, -0.205, 0.02, -0.11, -0.165, 0.045j, -0.045j, -0.17 + 0.035j, -0.17 - 0.035j])
_HOLLOWS = np.array([0.01, 0.005, 0.6, 0.6, 0.08, 0.05, 0.05, 0.01, 0.01])
_HEEL = 1  # among them
_KERB = 0.05  # metres
_RUN_IN = 0.3  # share of how far a foot lands from the body
_CLIPPED = 0.1  # the cost of an edge within that, behind the heel
_TOE_ROOM = 0.13  # metres before the ball, which a foot needs to leave a stair
_STUBBED = 0.06  # the cost of an edge within that
_BUMP = 0.9  # the cost of something higher under any of them
_STRIDE = 0.015  # metres between the nearest places tried; further out they are sparser
_WAYS = np.array([1, -1, 1j, -1j, 0.7 + 0.7j, 0.7 - 0.7j, -0.7 + 0.7j, -0.7 - 0.7j])


@formula
def _has_stair(ground: Ground, at: complex, forward: complex, floor: float, height: float) -> bool:
    """Whether a long stride up or down to a place passes over a step in between."""
    found = False
    for back in (0.2, 0.36, 0.52):
        under, _ = floor_at(ground, at - back * forward, max(floor, height) + 0.05)
        found |= max(abs(under - floor), abs(under - height)) <= HIGHEST_STEP
    return found


@formula
def _fault(
    ground: Ground, at: complex, forward: complex, floor: float, body: complex, enough: float
) -> float:
    """What is wrong with a place, as a distance worth going to avoid it. It stops counting at `enough`."""
    height, slope = floor_at(ground, at, floor + HIGHEST_BOX)
    if abs(height - floor) > _HIGHEST_STRIDE or length(slope) > STEEPEST:
        return NO_FOOTING
    if abs(height - floor) > HIGHEST_STEP and not _has_stair(ground, at, forward, floor, height):
        return NO_FOOTING
    is_back_down = height < floor - _BACK_DOWN and along(at - body, forward) < 0.0
    fault = _BUMP * is_back_down
    for point in range(len(_SOLE)):
        offset = forward * _SOLE[point]
        under, their_slope = floor_at(ground, at + offset, height + HIGHEST_BOX)
        bump = under - height - along(slope, offset)
        if abs(bump) > _LEVEL:
            is_crease = abs(bump) < 0.1 and length(their_slope - slope) > 0.05
            fault += 1.5 * abs(bump) if is_crease else _BUMP if bump > 0.0 else _HOLLOWS[point]
            if fault >= enough:
                return fault
    before_toes, _ = floor_at(ground, at + _TOE_ROOM * forward, height + HIGHEST_BOX)
    fault += _STUBBED * (before_toes > height + along(slope, _TOE_ROOM * forward) + _KERB)
    if height < floor - _KERB:
        # A foot that comes down over an edge needs room behind its heel, and more the faster it comes.
        for share in (1.0, 0.6, 0.25):
            behind = _SOLE[_HEEL] - share * _RUN_IN * length(at - body)
            under, _ = floor_at(ground, at + forward * behind, floor + _LEVEL)
            if under <= height + along(slope, forward * behind) + _KERB:
                break
            fault += _CLIPPED
    gap, _ = wall_near(ground, at - 0.06 * forward, height + HIGHEST_STEP, height + 1.1, 0.2)
    if gap < 0.19 or not is_in_sight(ground, body, max(height, floor) + 0.95, at, height + 0.5):
        return NO_FOOTING
    return fault


@formula
def find_footing(
    ground: Ground, footprint: Footprint, floor: float, body: complex, centre: complex, radius: float
) -> float:
    """Move a print to the best place near it within `radius` of `centre`, and give it the ground there.

    floor: about how high it should be. body: where the centre of mass is as it lands.
    Returns the place's fault; from NO_FOOTING up, the print is left as it was.
    """
    forward = facing(footprint.heading)
    best = footprint.at
    fault = _fault(ground, best, forward, floor, body, NO_FOOTING)
    cost = fault
    distance = _STRIDE
    while distance < min(cost, 0.75):
        for way in range(len(_WAYS) if distance > 0.1 else 4):
            at = footprint.at + distance * forward * _WAYS[way]
            detour = distance * (1.0 if way < 2 else 1.3)
            if detour < cost and length(at - centre) <= radius:
                there = _fault(ground, at, forward, floor, body, cost - detour)
                if there + detour < cost:
                    best = at
                    fault = there
                    cost = there + detour
        distance += _STRIDE if distance < 0.15 else 2.0 * _STRIDE if distance < 0.3 else 4.0 * _STRIDE
    if fault < NO_FOOTING:
        footprint.at = best
        footprint.height, footprint.slope = floor_at(ground, best, floor + HIGHEST_BOX)
    return fault
