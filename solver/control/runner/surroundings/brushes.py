"""What a body does about walls from tick to tick: it draws in its arms, and is stopped by one."""

from solver.body.algebra import Vec
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.runner.floor import along, between, clamp, facing, flat, length, limited, outward, ramp
from solver.control.runner.state import TICK
from solver.control.runner.surroundings.ground import HIGHEST_STEP, Ground, floor_at, wall_near

_SHOULDER = 0.2  # metres aside from the centre of mass
_ARM, _ARM_ASIDE = 1.0, 0.55  # metres from there at which an arm starts to be drawn in
_CLIMBED = 0.5  # seconds: stairs that will be underfoot by then are in no arm's way
_LOW_HAND = 0.3
_DRAWN_IN_OVER = 0.25
_BELOW, _ARMS_UP = 0.22, 1.5  # metres from the centre of mass
_FORESIGHT = 0.18, 0.3  # seconds, going and jumping
_FARTHEST_AHEAD = 0.6
_DRAWING_IN, LETTING_OUT = 9.0, 3.0  # shares a second
_FOOT_SIGHT = 0.65
HEAD = 0.7  # metres above the centre of mass
_SHINS = 0.12  # metres
_TRIPPING = 1.4  # m/s
_ARM_GIVES = 0.3
_BUMP = 14.0  # m/s², from which feet alone would not stop the body


@formula
def _nearness(ground: Ground, at: complex, heading: float, side: int, low: float, high: float) -> float:
    """Of whatever is nearest to one arm of a body at `at`: from 0 for out of reach to 1."""
    out = 1j * facing(heading) * outward(side)
    gap, away = wall_near(ground, at + _SHOULDER * out, low, high, _ARM)
    beside = along(-away, out)
    # An arm reaches further forwards than sideways, and not at all across the body.
    reach = between(_ARM, _ARM_ASIDE, beside * beside)
    return ramp(gap, reach, reach - _DRAWN_IN_OVER) * (1.0 if gap < 0.3 else ramp(beside, -0.9, -0.6))


@formula
def tuck_arms(
    ground: Ground,
    com: Vec,
    velocity: Vec,
    ascent: float,
    heading: float,
    floor: float,
    is_jumping: bool,
    tucks: Floats,
) -> None:
    """Fill `tucks` (2,), from 0 for a free arm to 1 for one drawn in. floor: on which it is or will be."""
    ahead = flat(velocity) * (_FORESIGHT[1] if is_jumping else _FORESIGHT[0])
    ahead = limited(ahead, _FARTHEST_AHEAD)
    low = com[1] - _BELOW + _CLIMBED * max(ascent, 0.0)
    high = com[1] + (_ARMS_UP if is_jumping else HEAD)
    reach = _ARM + _SHOULDER + 0.5 * length(ahead)
    is_near = wall_near(ground, flat(com) + 0.5 * ahead, low, high, reach)[0] < reach
    for side in range(2):
        tuck = 0.0
        if is_near:
            for share in (0.0, 1.0):
                tuck = max(tuck, _nearness(ground, flat(com) + share * ahead, heading, side, low, high))
        if is_jumping:  # the hands come low in a crouch
            out = 1j * facing(heading) * outward(side)
            hand = flat(com) + 0.5 * ahead + _LOW_HAND * out
            gap, _ = wall_near(ground, hand, floor + 0.22, floor + 0.8, _LOW_HAND)
            tuck = max(tuck, ramp(gap, _LOW_HAND, 0.6 * _LOW_HAND))
        tucks[side] = clamp(tuck, tucks[side] - LETTING_OUT * TICK, tucks[side] + _DRAWING_IN * TICK)


@formula
def wall_by_foot(ground: Ground, point: Vec, floor: float) -> tuple[complex, complex]:
    """A point of the wall that a swinging foot must keep off, and the direction away from it; 0 if none.

    floor: of the higher of its prints. What is lower than a step above that, it passes over.
    """
    low = max(floor + 0.26, point[1] - 0.05)
    gap, away = wall_near(ground, flat(point), low, low + 0.6, _FOOT_SIGHT)
    return flat(point) - gap * away, away if gap > 0.005 else 0j


@formula
def bump(
    ground: Ground, com: Vec, velocity: complex, lowest: float, highest: float, aside: float, ahead: float
) -> complex:
    """The change of velocity in one tick with which a wall stops a body, as on an arm; 0 if none does.

    lowest, highest: the heights between which things count.
    aside, ahead: the body's radius across its way, and along it.
    """
    gap, away = wall_near(ground, flat(com), lowest, highest, ahead + _ARM_GIVES)
    approach = -along(velocity, away)
    radius = between(aside, ahead, (approach / length(velocity)) ** 2)
    if approach < 0.02:
        return 0j
    braking = approach * approach / (2.0 * max(gap - radius - approach * TICK, 0.004))
    if braking < _BUMP and gap > radius:
        return 0j
    reached = flat(com) + velocity * (max(gap - radius, 0.0) / approach + TICK)
    if wall_near(ground, reached, lowest, highest, radius + 0.05)[0] > radius + 0.02:
        return 0j  # it only passes a corner
    return away * min(approach, max(braking, _BUMP) * TICK)


@formula
def trip(ground: Ground, com: Vec, velocity: complex) -> complex:
    """The same for a slow body that is toppling over something low."""
    if length(velocity) > _TRIPPING:
        return 0j
    floor, _ = floor_at(ground, flat(com), com[1])
    if com[1] - floor > 1.1:
        return 0j
    return bump(ground, com, velocity, floor + HIGHEST_STEP + 0.01, com[1], _SHINS, _SHINS)
