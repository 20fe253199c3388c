"""The way ahead, as a survey found it, and what that leaves of the stick's wish."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula
from solver.control.records import array_field
from solver.control.runner.floor import along, clamp, facing, heading_of, length, limited, ramp, towards

SPACING = 0.1  # metres between samples
MOST_SAMPLES = 112
MOST_BARRIERS = 12
# What ends the way. A GAP has a landing across it; a DROP only one below; an ABYSS has neither.
NOTHING, BOX, DROP, GAP, ABYSS = range(5)
BRAKING = 3.7  # m/s² that a runner can count on
STEP_TIME = 0.27  # seconds
_REACTION = 0.8  # m/s: braking times the time that it takes to begin
_STAIR_PACE = 1.7  # m/s
_LAST_INCH, _LAST_FOOT = 0.14, 0.3  # metres that are not worth another step, going and at rest
_RESTING = 0.4  # m/s
_GENTLEST_TURN = 0.22  # rad towards a landing


class Route:
    """Distances are from `origin` along `way`. It is scratch memory, filled anew for each plan."""

    origin: complex
    way: complex
    count: int
    floors: Floats = array_field(MOST_SAMPLES)
    paces: Floats = array_field(MOST_SAMPLES)  # m/s

    stairs_start: float
    stairs_end: float
    stair_stride: float
    has_other_stairs: bool  # off the way, where momentum may carry the body
    other_stairs: complex

    obstacle: int
    lip: float
    lip_floor: float
    is_deep: bool  # what lies straight below the lip cannot be landed on
    is_barred: bool  # the character stops there unless it jumps
    target: complex  # across a gap: the middle of the landing, or of its nearest part
    target_length: float

    # Half planes that the centre of mass keeps `margins` outside of, from the plan's phase `firsts` on.
    barrier_count: int
    barrier_start: int  # those before it belong to the way before a jump
    points: NDArray[Any] = array_field(MOST_BARRIERS, complex)
    aways: NDArray[Any] = array_field(MOST_BARRIERS, complex)
    margins: Floats = array_field(MOST_BARRIERS)
    firsts: Ints = array_field(MOST_BARRIERS, int)
    lasts: Ints = array_field(MOST_BARRIERS, int)
    are_lips: Ints = array_field(MOST_BARRIERS, int)  # which a jump may cross
    are_walls: Ints = array_field(MOST_BARRIERS, int)  # which it would hit

    # Under and over a jump.
    unders: Floats = array_field(MOST_SAMPLES)
    overs: Floats = array_field(MOST_SAMPLES)


@formula
def distance_to(route: Route, at: complex) -> float:
    return along(at - route.origin, route.way)


@formula
def sample_at(route: Route, distance: float) -> int:
    return int(clamp(distance / SPACING + 0.5, 0.0, route.count - 1.0))


@formula
def grade_near(route: Route, at: complex) -> float:
    """The way's rise over the next metre or so, per metre."""
    if route.count < 2:
        return 0.0
    here = distance_to(route, at)
    return (
        float(route.floors[sample_at(route, here + 0.75)] - route.floors[sample_at(route, here - 0.05)]) / 0.8
    )


@formula
def stopping_speed(room: float) -> float:
    return float(np.sqrt(2.0 * BRAKING * max(room, 0.0) + _REACTION**2)) - _REACTION


@formula
def _allowed(route: Route, barrier: int, at: complex, velocity: complex) -> float:
    """m/s towards a barrier, at the end of a step that starts so."""
    away = route.aways[barrier]
    approach = max(-along(velocity, away), 0.0)
    room = along(at - route.points[barrier], away) - route.margins[barrier] - STEP_TIME * approach
    # A body that has come to rest does not creep on, unless it is to jump onto a box.
    is_resting = route.obstacle != BOX and length(velocity) < _RESTING
    if room < (_LAST_FOOT if is_resting else _LAST_INCH) and approach < 0.7:
        return 0.0
    return min(stopping_speed(room), 2.0 * max(room, 0.0) + 0.1)


@formula
def usable_wish(
    route: Route, wish: complex, help: float, at: complex, velocity: complex, jumps: bool
) -> complex:
    """What a step from `at` may aim for: slowed for the ground, and turned along what bars the way."""
    if route.count:
        here = distance_to(route, at)
        ahead = here + STEP_TIME * max(along(velocity, route.way), 0.0)
        pace = min(route.paces[sample_at(route, ahead)], route.paces[sample_at(route, ahead + 0.3)])
        if along(wish, route.way) > 0.0:
            wish = limited(wish, pace)
        if route.obstacle == GAP and route.lip - here < 5.0:
            turn = heading_of((route.target - at) * wish.conjugate())
            if abs(turn) < 2.5 * _GENTLEST_TURN:
                wish *= facing(help * clamp(turn, -_GENTLEST_TURN, _GENTLEST_TURN))
    if route.has_other_stairs:
        room = length(at - route.other_stairs) - STEP_TIME * length(velocity)
        wish = limited(wish, _STAIR_PACE + stopping_speed(room - 0.5) * ramp(room, 0.0, 3.0))
    for is_second in (False, True):
        for barrier in range(route.barrier_start, route.barrier_count):
            if jumps and route.are_lips[barrier]:
                continue
            away = route.aways[barrier]
            approach = -along(wish, away)
            allowed = _allowed(route, barrier, at, velocity)
            if approach <= allowed + 1e-6:  # the first pass leaves rounding, which is no corner
                continue
            if is_second:  # a corner
                wish *= allowed / approach
            else:
                # Nearly head on, and before what can be jumped, it keeps its line and only slows.
                sideways = wish + away * approach
                glancing = length(sideways) / length(wish) - 0.3 * route.are_lips[barrier]
                wish = sideways * max(allowed / approach, ramp(glancing, 0.3, 0.62)) - away * allowed
    return wish


@formula
def add_barrier(
    route: Route, point: complex, away: complex, margin: float, phase: int, is_lip: bool, is_wall: bool
) -> None:
    for barrier in range(route.barrier_start, route.barrier_count):
        is_alike = along(route.aways[barrier], away) > 0.995
        if is_alike and abs(along(route.points[barrier] - point, away)) < 0.03:
            route.margins[barrier] = max(route.margins[barrier], margin)
            route.are_lips[barrier] |= is_lip
            route.are_walls[barrier] &= is_wall
            return
    if route.barrier_count < MOST_BARRIERS and length(away) > 0.5:
        barrier = route.barrier_count
        route.barrier_count += 1
        route.points[barrier] = point
        route.aways[barrier] = towards(away)
        route.margins[barrier] = margin
        route.firsts[barrier] = phase
        route.lasts[barrier] = 1000
        route.are_lips[barrier] = is_lip
        route.are_walls[barrier] = is_wall


@formula
def forget_way(route: Route, phase: int) -> None:
    """From this phase on, what was surveyed no longer holds."""
    for barrier in range(route.barrier_start, route.barrier_count):
        route.lasts[barrier] = phase - 1
    route.barrier_start = route.barrier_count
    route.count = 0
    route.has_other_stairs = False
    route.obstacle = NOTHING
    route.lip = np.inf
    route.stairs_start = np.inf
    route.stairs_end = -np.inf
