"""How fast the character can take each part of the way ahead."""

import numpy as np

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import between, length, ramp
from solver.control.runner.scheduling.effort import TOP_SPEED
from solver.control.runner.surroundings.route import BRAKING, DROP, GAP, SPACING, Route, sample_at

_RISER = 0.075  # metres between two samples that no walkable slope gives
_LONGEST_TREAD = 0.75
_RISE_A_SECOND = 1.15  # m/s, up or down a slope
_HIGHEST_STRIDE = 0.41, 0.26  # metres that a running step climbs, and descends
_STAIR_STEP = 0.31, 0.5  # seconds, running and walking
_RECOVERY = 0.4  # seconds after a drop, before the feet can brake
_SLOWEST_DROP = 2.3  # m/s
_WINDOW = 8  # samples over which a slope is measured


@formula
def _slow_to(route: Route, first: int, last: int, pace: float) -> None:
    for index in range(max(first, 0), min(last + 1, route.count)):
        route.paces[index] = min(route.paces[index], pace)


@formula
def _pace_stairs(route: Route, is_running: bool) -> None:
    """The first flight sets a stride of a whole number of treads."""
    first = last = -1
    risers = 0
    for index in range(1, route.count):
        step = route.floors[index] - route.floors[index - 1]
        if abs(step) < _RISER:
            continue
        _slow_to(route, index - 5, index + 3, between(TOP_SPEED, 3.2, ramp(abs(step), 0.14, 0.3)))
        if risers and (index - last) * SPACING > _LONGEST_TREAD:
            if risers > 1:
                break
            risers = 0
        if not risers:
            first = index
        last = index
        risers += 1
    if risers < 2:
        return
    tread = max((last - first) * SPACING / (risers - 1), 0.25)
    riser = (route.floors[last] - route.floors[first - 1]) / risers
    highest = _HIGHEST_STRIDE[0] if riser > 0.0 else _HIGHEST_STRIDE[1]
    treads = (
        max(min(np.floor(highest / max(abs(riser), 0.05)), np.floor(1.1 / tread)), 1.0) if is_running else 1.0
    )
    route.stair_stride = treads * tread
    route.stairs_start = first * SPACING - 0.3
    route.stairs_end = last * SPACING
    seconds = _STAIR_STEP[0] - 0.04 * (treads == 1.0) if is_running else _STAIR_STEP[1]
    _slow_to(route, first - 3, last + 2, route.stair_stride / seconds)


@formula
def set_paces(route: Route, below: float, room: float, is_running: bool) -> None:
    """`below` is the floor at the foot of a drop that ends the way, and `room` the metres free there."""
    for index in range(route.count):
        route.paces[index] = TOP_SPEED
    for index in range(route.count - _WINDOW):
        grade = abs(route.floors[index + _WINDOW] - route.floors[index]) / (_WINDOW * SPACING)
        if grade > 0.1:
            is_smooth = abs(route.floors[index + 1] - route.floors[index]) > 0.4 * grade * SPACING
            if is_smooth and abs(route.floors[index + 1] - route.floors[index]) < _RISER:
                _slow_to(route, index, index + _WINDOW, _RISE_A_SECOND / grade)
    _pace_stairs(route, is_running)
    lip = sample_at(route, route.lip)
    if route.obstacle == DROP:
        _slow_to(route, lip - 4, lip, between(TOP_SPEED, 2.7, ramp(route.lip_floor - below, 0.45, 1.2)))
        unbraked = _RECOVERY + np.sqrt(2.0 * max(route.lip_floor - below, 0.0) / GRAVITY)  # seconds
        stoppable = (
            np.sqrt((BRAKING * unbraked) ** 2 + 2.0 * BRAKING * max(room - 0.5, 0.0)) - BRAKING * unbraked
        )
        _slow_to(route, lip - 4, lip, max(stoppable, _SLOWEST_DROP))
    elif route.obstacle == GAP and route.target_length < 1.5:
        span = length(route.target - (route.origin + route.lip * route.way))
        _slow_to(route, lip - 4, lip, max((span - 0.1) / 0.66, 1.8))
    for index in range(route.count - 2, -1, -1):
        reachable = np.sqrt(route.paces[index + 1] ** 2 + 2.0 * 0.85 * BRAKING * SPACING)
        route.paces[index] = min(route.paces[index], reachable)
