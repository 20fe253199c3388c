"""Looking across an edge for the landing that a player would mean."""

from solver.body.compiled import formula
from solver.control.runner.floor import facing, length
from solver.control.runner.surroundings.ground import (
    DEEPEST_DROP,
    HIGHEST_BOX,
    HIGHEST_STEP,
    STEEPEST,
    Ground,
    floor_at,
    is_in_sight,
)
from solver.control.runner.surroundings.route import ABYSS, DROP, GAP, Route

_WIDEST = 4.4  # metres of gap
_STRIDE = 0.12  # between samples
_ENOUGH = 1.6  # of a landing, in length
_GLANCES = (0.0, 0.09, -0.09, 0.18, -0.18, 0.28, -0.28, 0.4, -0.4)  # rad
_MUCH_NEARER = 0.9  # metres
_IN_REACH = 1.9  # of a jump from standing
_FARTHEST_ASIDE = 0.75


@formula
def _extent(ground: Ground, start: complex, way: complex, floor: float, most: float) -> float:
    """How far a surface goes on."""
    distance = 0.0
    while distance < most:
        height, _ = floor_at(ground, start + (distance + _STRIDE) * way, floor + HIGHEST_BOX)
        if abs(height - floor) > HIGHEST_STEP:
            break
        floor = height
        distance += _STRIDE
    return distance


@formula
def _find_platform(ground: Ground, route: Route, lip: complex, glance: float, within: float) -> float:
    """Make the first one that is `within` so many metres the route's target. Returns how far it is, or 0."""
    way = route.way * facing(glance)
    top = route.lip_floor + HIGHEST_BOX
    lowest = route.lip_floor
    distance = 2.0 * _STRIDE
    while distance < within and distance * abs(glance) < _FARTHEST_ASIDE:
        at = lip + distance * way
        height, slope = floor_at(ground, at, top)
        is_raised = height > lowest + HIGHEST_STEP and height > route.lip_floor - DEEPEST_DROP
        if is_raised and lowest < route.lip_floor - HIGHEST_STEP and length(slope) < STEEPEST:
            if not is_in_sight(ground, lip, top + 0.3, at + 0.4 * way, top + 0.3):
                return 0.0
            # Aim at the middle of a narrow one, and clear of a wide one's side.
            inside = at + 0.5 * min(_extent(ground, at, way, height, 0.4), 0.3) * way
            left = _extent(ground, inside, 1j * way, height, 0.45)
            right = _extent(ground, inside, -1j * way, height, 0.45)
            inside += 0.5j * (left - right) * way
            before = _extent(ground, inside, -way, height, 0.4)
            beyond = _extent(ground, inside, way, height, _ENOUGH)
            if before + beyond < 1.5 * _STRIDE:
                return 0.0
            route.target = inside + 0.5 * (beyond - before) * way
            route.target_length = before + beyond + _STRIDE
            return distance
        lowest = min(lowest, height)
        distance += _STRIDE
    return 0.0


@formula
def look_across(ground: Ground, route: Route, help: float) -> float:
    """Say what kind of edge the route's lip is. Returns the floor below it."""
    lip = route.origin + route.lip * route.way
    below, slope = floor_at(ground, lip + 0.55 * route.way, route.lip_floor - HIGHEST_STEP)
    route.is_deep = below < route.lip_floor - DEEPEST_DROP or length(slope) > STEEPEST
    route.obstacle = ABYSS if route.is_deep else DROP
    within = _WIDEST
    for glance in _GLANCES:
        if abs(glance) > 0.41 * help * route.is_deep:
            break
        distance = _find_platform(ground, route, lip, glance, within)
        if distance:
            route.obstacle = GAP
            # A stone that lies a little aside is meant sooner than one far beyond it.
            within = distance - _MUCH_NEARER
            if within < _MUCH_NEARER or (route.target_length > _ENOUGH and distance < _IN_REACH):
                break
    return below
