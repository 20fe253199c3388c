"""Surveying the way ahead: probes along the floor find its heights, and the first thing that ends it."""

from typing import NamedTuple

import numpy as np

from solver.body.compiled import formula
from solver.control.runner.floor import along, between, length, ramp, towards
from solver.control.runner.scheduling.effort import FASTEST_WALK, STILL, TOP_SPEED
from solver.control.runner.state import Plan
from solver.control.runner.surroundings.crossings import look_across
from solver.control.runner.surroundings.ground import (
    HIGHEST_BOX,
    HIGHEST_STEP,
    STANDING_HEIGHT,
    STEEPEST,
    Ground,
    floor_at,
    wall_near,
)
from solver.control.runner.surroundings.paces import set_paces
from solver.control.runner.surroundings.route import (
    BOX,
    DROP,
    GAP,
    MOST_SAMPLES,
    NOTHING,
    SPACING,
    add_barrier,
    usable_wish,
)

_SHOULDERS = 0.33  # metres either side of the way that must be clear
_KNEES = 0.22  # the same, below the hips: less than a stair's tread
_BESIDE, _BEFORE = 0.36, 0.55  # margins from a wall
_FROM_AN_EDGE = 0.28, 0.36
_SIGHT = 1.3  # radius of one look for walls
_SAME_LEVEL = 0.09  # metres by which the floor may change before a look is taken again
_BRUSHED = 0.13  # metres aside
_BRUSH_LENGTH = 0.35  # within which touches are of one thing
_BELOW_A_LIP = 0.55
_WALKING_UP = 0.15  # metres more from a box, which leave room to crouch
_CRACK = 4  # samples: a narrower gap is stepped over
_CLEAR, _WALL, _LOW_WALL, _EDGE = range(4)


class _Stop(NamedTuple):
    """What a probe met: a point on it, the direction away from it, and the floor before it."""

    kind: int
    point: complex
    away: complex
    floor: float


@formula
def _resumes(ground: Ground, at: complex, way: complex, floor: float) -> bool:
    found = False
    for ahead in range(1, _CRACK):
        height, slope = floor_at(ground, at + ahead * SPACING * way, floor + HIGHEST_BOX)
        found |= abs(height - floor) < HIGHEST_STEP and length(slope) < STEEPEST
    return found


@formula
def _edge(ground: Ground, at: complex, way: complex, floor: float) -> _Stop:
    """`at` is just beyond it."""
    beyond = at + 0.03 * way
    distance, outward = wall_near(ground, beyond, floor - 0.07, floor + 0.05, 0.3)
    if distance >= 0.3 or distance < 0.005 or along(outward, way) < 0.05:
        return _Stop(_EDGE, at - 0.5 * SPACING * way, -way, floor)
    return _Stop(_EDGE, beyond - distance * outward, -outward, floor)


@formula
def _bar(plan: Plan, stop: _Stop, way: complex, is_lip: bool) -> None:
    head_on = ramp(-along(stop.away, way), 0.3, 0.85)
    margin = between(_BESIDE, _BEFORE, head_on)
    if stop.kind == _EDGE:
        margin = between(_FROM_AN_EDGE[0], _FROM_AN_EDGE[1], head_on)
    elif stop.kind == _LOW_WALL:
        margin += (_WALKING_UP * plan.state.walks_up - 0.04) * head_on
    if stop.kind != _CLEAR:
        add_barrier(
            plan.route, stop.point, stop.away, margin, plan.state.phase_count - 1, is_lip, stop.kind == _WALL
        )


@formula
def _is_brushed(stop: _Stop, at: complex, way: complex) -> bool:
    """Whether the way passes beside a wall. The probe then goes on, or it would miss what lies beyond."""
    return abs(along(stop.point - at, 1j * way)) > _BRUSHED and along(stop.away, way) > -0.8


@formula
def _probe(
    ground: Ground, plan: Plan, start: complex, floor: float, way: complex, reach: float, is_main: bool
) -> _Stop:
    """The main probe also fills the route's floors."""
    route = plan.route
    clear_above = clear_below = 0.0  # distances up to which the last looks found nothing
    looked_from = floor
    risers = 0
    brushed_at = -1.0
    for index in range(min(int(reach / SPACING), MOST_SAMPLES)):
        distance = index * SPACING
        at = start + distance * way
        height, slope = floor_at(ground, at, floor + HIGHEST_BOX)
        is_steep = length(slope) > STEEPEST
        if index == 0:
            height = floor
        elif height > floor + HIGHEST_STEP:
            return _Stop(_LOW_WALL, at - 0.5 * SPACING * way, -way, floor)
        elif is_steep and height > floor - 0.01 and along(slope, way) > 0.0:
            return _Stop(_WALL, at - 0.5 * SPACING * way, -towards(slope), floor)
        elif is_steep or height < floor - HIGHEST_STEP:
            if not _resumes(ground, at, way, floor):
                return _edge(ground, at, way, floor)
            height = floor
        risers += abs(height - floor) > 0.1
        if risers == 2 and not (is_main or route.has_other_stairs) and route.stairs_start > distance + 1.0:
            route.has_other_stairs = True
            route.other_stairs = at - 0.3 * way
        floor = height
        if is_main:
            route.floors[index] = floor
            route.count = index + 1
        if abs(floor - looked_from) > _SAME_LEVEL:
            clear_above = clear_below = 0.0
            looked_from = floor
        if distance >= clear_above:
            gap, away = wall_near(ground, at, floor + HIGHEST_BOX, floor + STANDING_HEIGHT, _SIGHT)
            if gap < _SHOULDERS and along(away, way) < -0.03:
                stop = _Stop(_WALL, at - gap * away, away, floor)
                if not _is_brushed(stop, at, way):
                    return stop
                if distance > brushed_at + _BRUSH_LENGTH:
                    _bar(plan, stop, way, False)
                brushed_at = distance
            clear_above = distance + gap - _SHOULDERS
        if distance >= clear_below:
            sight = _KNEES + 1.5 * SPACING if length(slope) > 0.1 else _SIGHT
            gap, away = wall_near(ground, at, floor + HIGHEST_STEP, floor + HIGHEST_BOX, sight)
            if gap < _KNEES and along(away, way) < -0.03:
                stop = _Stop(_LOW_WALL, at - gap * away, away, floor)
                if not _is_brushed(stop, at, way):
                    return stop
                if distance > brushed_at + _BRUSH_LENGTH:
                    _bar(plan, stop, way, True)
                brushed_at = distance
            clear_below = distance + gap - _KNEES
    return _Stop(_CLEAR, start, 0j, floor)


@formula
def _room_below(ground: Ground, plan: Plan, floor: float) -> float:
    """Metres from the lip of a drop to what would stop a runner who lands below it."""
    route = plan.route
    lip = route.origin + route.lip * route.way
    stop = _probe(
        ground, plan, lip + _BELOW_A_LIP * route.way, floor, route.way, _reach(TOP_SPEED) - 2.0, False
    )
    if stop.kind not in (_WALL, _LOW_WALL):
        return np.inf
    return along(stop.point - lip, route.way) / max(-along(stop.away, route.way), 0.1) ** 2


@formula
def _survey_main(
    ground: Ground, plan: Plan, start: complex, floor: float, way: complex, speed: float
) -> None:
    route = plan.route
    state = plan.state
    route.origin = start
    route.way = way
    stop = _probe(ground, plan, start, floor, way, _reach(max(speed, length(state.wish))), True)
    is_running = length(state.wish) > FASTEST_WALK
    below = stop.floor
    if stop.kind in (_EDGE, _LOW_WALL):
        route.lip = along(stop.point - start, stop.away) / min(along(way, stop.away), -0.05)
        route.lip_floor = stop.floor
    route.is_barred = True
    if stop.kind == _LOW_WALL:
        top, slope = floor_at(ground, stop.point - 0.15 * stop.away, stop.floor + HIGHEST_BOX)
        is_box = top > stop.floor + 0.25 and length(slope) < STEEPEST and along(way, stop.away) < -0.5
        route.obstacle = BOX if is_box else NOTHING
    elif stop.kind == _EDGE:
        below = look_across(ground, route, state.landing_help)
        is_hesitating = route.obstacle == GAP and speed < 1.4 and route.lip < 1.0
        is_grazing = along(way, stop.away) > -0.25
        is_unwanted = length(state.wish) < STILL or along(state.wish, stop.away) >= 0.0
        route.is_barred = is_grazing or is_unwanted or (route.is_deep and (is_hesitating or not is_running))
    if route.is_barred:
        _bar(plan, stop, way, route.obstacle != NOTHING)
    room = np.inf
    if route.obstacle == DROP and not route.is_barred and is_running:
        room = _room_below(ground, plan, below)
    set_paces(route, below, room, is_running)


@formula
def _reach(speed: float) -> float:
    return 2.2 + 1.35 * speed


@formula
def _start(ground: Ground, at: complex, way: complex, foot: complex, floor: float) -> tuple[complex, float]:
    """No further on than the foot, where the floor is known."""
    start = at - way * max(along(at - foot, way), 0.0)
    height, slope = floor_at(ground, start, floor + 0.5)
    if abs(height - floor) > 0.45 or length(slope) > STEEPEST:
        return foot, floor
    return start, height


@formula
def survey(
    ground: Ground, plan: Plan, at: complex, velocity: complex, foot: complex, foot_floor: float
) -> None:
    """Fill the route for a body at `at`, with a foot on the floor there."""
    route = plan.route
    state = plan.state
    speed = length(velocity)
    has_wish = length(state.wish) >= STILL
    main = towards(state.wish) if has_wish else towards(velocity)
    if speed > 2.2 and along(main, towards(velocity)) < 0.7:
        main = towards(velocity)
    if has_wish or speed > 0.1:
        start, floor = _start(ground, at, main, foot, foot_floor)
        _survey_main(ground, plan, start, floor, main, speed)
    gap, away = wall_near(ground, at, foot_floor + HIGHEST_BOX + 0.3, foot_floor + STANDING_HEIGHT, 0.9)
    if gap < 0.9:
        add_barrier(route, at - gap * away, away, _BESIDE, state.phase_count - 1, False, True)
    # Where momentum carries the body, half way round to the wish, and where the barriers turn that.
    probed = main
    for probe in range(4):
        wish = usable_wish(route, state.wish, state.landing_help, at, velocity, False)
        heading_for = velocity if probe == 0 else velocity + 0.6 * wish if probe == 1 else wish
        way = towards(heading_for)
        if length(heading_for) < 0.1 or max(along(way, main), along(way, probed)) > 0.985:
            continue
        probed = way
        start, floor = _start(ground, at, way, foot, foot_floor)
        stop = _probe(
            ground, plan, start, floor, way, _reach(min(length(heading_for), max(speed, 3.0))) - 1.0, False
        )
        is_same_lip = not route.is_barred and route.obstacle != NOTHING and along(stop.away, main) < -0.25
        if not (stop.kind == _EDGE and is_same_lip):
            _bar(plan, stop, way, route.obstacle != NOTHING and stop.kind != _WALL)
