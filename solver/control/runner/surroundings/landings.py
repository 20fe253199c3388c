"""Where a jump comes down: choosing its speed and height for a landing, and finding where it does land."""

from typing import NamedTuple

import numpy as np

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import between, length, ramp, towards
from solver.control.runner.planning.forces import fall_time
from solver.control.runner.surroundings.ground import (
    DEEPEST_DROP,
    HIGHEST_BOX,
    HIGHEST_STEP,
    STEEPEST,
    Ground,
    ceiling_at,
    floor_at,
    wall_near,
)
from solver.control.runner.surroundings.route import GAP, MOST_SAMPLES, SPACING, Route, stopping_speed

TAKE_OFF_HEIGHT = 1.02  # metres of the centre of mass over the floor
_UPRIGHT, _FOLDED = 0.97, 0.76  # the same on landing: on the level, and onto a box
_BRACED = 0.06  # metres lower before a hard landing: a straight knee would snap
_TUCKED = 0.64  # the least of it over an obstacle
_HEADROOM = 0.92, 1.2  # above the centre of mass: in a low jump, and with the arms up
_LAUNCHES = np.array([0.9, 1.4, 1.9, 2.3, 2.65, 3.0, 3.35])
_STRETCHES = np.array([0, 0.14, -0.14, 0.14j, -0.14j, 0.26, -0.28, 0.26j, -0.26j, 0.15 + 0.2j, 0.15 - 0.2j])
_HARDEST_IMPACT = 5.8  # m/s
_WORTH_TRYING = 2.0  # metres
_MISS = 16.0  # the cost of not reaching the landing that was meant


class Jump(NamedTuple):
    """A take-off: m/s along the floor and upwards."""

    speed: float
    launch: float


class Choices(NamedTuple):
    """What a push can give, and would give if left alone. `help` weighs the landing against that."""

    natural: Jump
    slowest: float
    fastest: float
    highest: float
    help: float
    lands_on_both: bool


class Landing(NamedTuple):
    """seconds: until it; negative if there is none in sight. drop: of the centre of mass over `floor`."""

    seconds: float
    at: complex
    floor: float
    drop: float


@formula
def _lead_time(on_both_feet: bool) -> float:
    """Seconds of its travel by which the feet land ahead of the body. Both feet brake, so need more."""
    return 0.15 if on_both_feet else 0.06


@formula
def _landing_drop(rise: float) -> float:
    return between(_UPRIGHT, _FOLDED, ramp(rise, 0.1, 0.55))


@formula
def _scan(ground: Ground, route: Route, start: complex, way: complex, floor: float, reach: float) -> int:
    """Fill what lies under and over a line, up to a wall. Returns the number of samples."""
    count = min(int(reach / SPACING), MOST_SAMPLES)
    clear = 0.0
    for index in range(count):
        at = start + index * SPACING * way
        height, slope = floor_at(ground, at, floor + HIGHEST_BOX)
        route.unders[index] = height if length(slope) < STEEPEST or height > floor else -1e9
        route.overs[index] = ceiling_at(ground, at, floor + HIGHEST_BOX + 1.0)
        if length(slope) > STEEPEST and height > floor + 0.1:
            return index
        if index * SPACING >= clear:
            gap, away = wall_near(ground, at, floor + HIGHEST_BOX, floor + 2.3, 1.3)
            is_ceiling = gap < 1e-6 and route.overs[index] < floor + 2.3
            if is_ceiling or (
                gap < 0.3 and ceiling_at(ground, at - (gap + 0.02) * away, floor + 0.9) > floor + 1.85
            ):
                high, _ = wall_near(ground, at, floor + HIGHEST_BOX, floor + 1.82, 0.31)
                if high >= 0.3:
                    route.overs[index] = min(route.overs[index], floor + 1.85)
                    continue
            if gap < 0.3 and (away * way.conjugate()).real < -0.05:
                if index + 1 == count:
                    return count
                route.unders[index + 1] = route.unders[index]
                route.overs[index + 1] = route.overs[index]
                return index + 2
            clear = index * SPACING + gap - 0.3
    return count


@formula
def _unevenness(route: Route, index: int, count: int) -> float:
    """The cost of landing on a sample: infinite where a foot has no room, and high near an edge."""
    cost = 0.0
    for other in range(max(index - 4, 0), min(index + 4, count)):
        step = abs(route.unders[other] - route.unders[index]) - 0.04 * abs(other - index)
        if step > 0.22:
            if -2 <= other - index <= 1:
                return np.inf
            cost += 0.7
        elif step > 0.03:
            cost += 0.3
    return cost


@formula
def _room_after(route: Route, index: int, count: int) -> float:
    """Metres to the next wall."""
    for other in range(index + 1, count):
        if (
            route.unders[other] > route.unders[other - 1] + HIGHEST_STEP
            and route.unders[other] > route.unders[index] + 0.1
        ):
            if route.unders[other - 1] > route.unders[index] - HIGHEST_STEP:
                return (other - index) * SPACING
            break
    return (count - index) * SPACING


@formula
def _clears(route: Route, index: int, floor: float, jump: Jump, seconds: float) -> bool:
    """Whether the flight to a sample passes over what is under it, and under what is over it."""
    headroom = _HEADROOM[1] if jump.launch > 2.1 else _HEADROOM[0]
    start = floor + TAKE_OFF_HEIGHT
    top = start + jump.launch**2 / (2.0 * GRAVITY)
    for other in range(index + 1):
        if route.overs[other] < top + headroom:
            return False
        under = route.unders[other]
        for reach in (-0.13 - 0.05 * jump.speed, 0.25):
            if (reach < 0.0 and under > floor - 0.1) or under > route.unders[index] + 0.1:
                time = min(max(other * SPACING + reach, 0.0) / max(jump.speed, 0.2), seconds)
                if start + time * (jump.launch - 0.5 * GRAVITY * time) < under + _TUCKED:
                    return False
    return True


@formula
def _lack(route: Route, start: complex, choices: Choices) -> float:
    """Metres by which the natural jump would end short of the middle of the route's target."""
    return length(route.target - start) - choices.natural.speed * 2.0 * choices.natural.launch / GRAVITY


@formula
def aim_jump(
    ground: Ground, route: Route, start: complex, way: complex, floor: float, choices: Choices
) -> Jump:
    """The take-off nearest the natural one that lands well. `start` is under the body as it leaves."""
    natural = choices.natural
    reach = 2.5 + 1.0 * choices.fastest + 0.14 * choices.fastest**2
    count = _scan(ground, route, start, way, floor, reach)
    is_blocked = count < min(int(reach / SPACING), MOST_SAMPLES)
    highest = -1e9
    lip = 0
    for index in range(min(int((1.0 + 0.75 * choices.fastest) / SPACING), count)):
        if abs(route.unders[index] - route.unders[max(index - 1, 0)]) > HIGHEST_STEP or highest > -1e9:
            lip = lip or index
            highest = max(highest, route.unders[index] if route.unders[index] > -1e8 else -1e8)
    ceiling = 1e9
    for index in range(min(int((0.4 + 0.6 * natural.speed) / SPACING), count)):
        ceiling = min(ceiling, route.overs[index])
    room = ceiling - floor - TAKE_OFF_HEIGHT
    launch = min(
        natural.launch,
        np.sqrt(2.0 * GRAVITY * max(room - _HEADROOM[1], min(room - _HEADROOM[0], 0.22), 0.01)),
    )
    best = Jump(natural.speed, launch)
    least = np.inf
    if is_blocked:
        best = Jump(max(min(natural.speed, (count * SPACING - 0.6) / 0.9), 0.0), launch)
    elif highest > -1e9:
        least = 0.5 + _MISS * choices.help
        if route.obstacle == GAP and 0.0 < _lack(route, start, choices) < _WORTH_TRYING:
            # A landing that seems just out of reach is still worth all that the push can give.
            utmost = between(natural.speed, choices.fastest, 0.5 * choices.help)
            best = Jump(
                max(utmost, natural.speed), between(launch, max(choices.highest, launch), choices.help)
            )
    for index in range(count - 3):
        under = route.unders[index]
        cost = _unevenness(route, index, count) if under > floor - DEEPEST_DROP else np.inf
        if under < highest - HIGHEST_STEP or (index < lip and lip < 12 + 3 * natural.speed):
            cost += 0.75 * _MISS * choices.help
        if cost >= least:
            continue
        sink = floor + TAKE_OFF_HEIGHT - under - _landing_drop(under - floor)
        for option in range(len(_LAUNCHES) + 1):
            tried = launch if option == len(_LAUNCHES) else _LAUNCHES[option]
            impact = tried * tried + 2.0 * GRAVITY * sink
            if tried > max(choices.highest, launch) or impact < 0.6:
                continue
            seconds = fall_time(tried, sink)
            speed = max(index * SPACING - 0.1, 0.0) / (seconds + _lead_time(choices.lands_on_both))
            total = cost + ((speed - natural.speed) / 0.6) ** 2 + ((tried - launch) / 0.75) ** 2
            total += 6.0 * max(np.sqrt(impact) - _HARDEST_IMPACT, 0.0)
            total += 8.0 * max(speed - 0.9 - stopping_speed(_room_after(route, index, count) - 0.45), 0.0)
            total += 30.0 * max(choices.slowest - speed, 0.0)
            if (
                speed <= choices.fastest
                and total < least
                and _clears(route, index, floor, Jump(speed, tried), seconds)
            ):
                least = total
                best = Jump(speed, tried)
    if abs(best.speed - natural.speed) < 0.1 and best.launch == launch:
        return Jump(natural.speed, launch)
    return best


@formula
def _bears(ground: Ground, at: complex, way: complex, top: float) -> float:
    """The floor at a foot's place, or far below if the foot would not fit there."""
    height, slope = floor_at(ground, at, top)
    heel, _ = floor_at(ground, at - 0.17 * way, top)
    toe, _ = floor_at(ground, at + 0.04 * way, top)
    fits = max(abs(heel - height), abs(toe - height)) < 0.25 and length(slope) < STEEPEST
    return height if fits else -1e9


@formula
def find_landing(
    ground: Ground,
    at: complex,
    velocity: complex,
    height: float,
    rise: float,
    floor: float,
    on_both_feet: bool,
    is_meant: bool,
) -> Landing:
    """Follow a flight that left `floor` until a foot can reach the ground.

    is_meant: whether it is a jump. A body that only ran off an edge does not stretch for a far side.
    """
    way = towards(velocity)
    lead = 0.1 + _lead_time(on_both_feet) * length(velocity)
    seconds = max(rise / GRAVITY, 0.0) + 0.03
    while seconds < 1.25:
        above = height + seconds * (rise - 0.5 * GRAVITY * seconds)
        body = at + seconds * velocity
        has_ground = False
        for stretch in _STRETCHES:
            foot = body + (lead + stretch) * way
            if above > floor + 0.8 + _UPRIGHT or (stretch != 0.0 and has_ground):
                break
            if stretch.real > 0.0 and not is_meant:
                continue
            under = _bears(ground, foot, way, above - (0.5 if is_meant else 0.6))
            has_ground = stretch == 0.0 and under > floor - 0.25 and above - under < 1.3
            ready = _landing_drop(under - floor) - _BRACED * ramp(GRAVITY * seconds - rise, 3.8, 5.3)
            wanted = min(ready, np.sqrt(max(1.08 - lead * lead, 0.6))) - 0.5 * length(stretch)
            if above - under <= wanted:
                drop = max(above - under, wanted - 0.12)
                landed = fall_time(rise, height - under - wanted)
                if seconds - landed < 0.021 and landed > 0.02:
                    return Landing(landed, foot, under, wanted)
                return Landing(seconds, foot, under, min(drop, above - under))
        seconds += 0.02
    return Landing(-1.0, at, floor, _UPRIGHT)
