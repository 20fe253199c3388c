"""How hard an athlete speeds up, brakes, turns and jumps."""

import numpy as np

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import (
    along,
    between,
    clamp,
    heading_of,
    length,
    ramp,
    shortest_turn,
    towards,
)

TOP_SPEED = 6.0  # m/s
FASTEST_WALK = 2.05
STILL = 0.03  # a slower wish is a wish to stand
FULL_THRUST = 6.9  # m/s² at which a variation is played in full
_FIRST_STEP = 3.7  # m/s²
_TURN_RATE = 4.7  # rad/s
_WIDEST_TURN = 1.25  # rad in one step
_CARVING = 0.51
_LEAP_RISES = 0.17, 0.46  # metres, for a tap and for a held button
_JUMP_RISES = 0.2, 0.58


@formula
def most_acceleration(velocity: complex, error: complex, thrust: complex, is_running: bool) -> float:
    """m/s², in the direction of `error`. A leg's reach allows less at speed.

    thrust: of the step before. The body takes two steps to lean all the way.
    """
    speed = length(velocity)
    onward = along(towards(error), towards(velocity)) if speed > 0.19 else 1.0
    driving = 4.9 - 0.5 * speed if is_running else 2.1
    braking = 6.9 - 0.3 * speed
    straight = driving if onward > 0.0 else braking
    across = 5.3 - 0.15 * speed if is_running else 3.0
    leaning_in = _FIRST_STEP + 0.67 * GRAVITY * max(along(thrust, towards(error)), 0.0)
    return min(between(across, straight, onward * onward), leaning_in, 2.1 + 2.2 * length(error))


@formula
def carved(wish: complex, velocity: complex) -> complex:
    """A runner who changes course sheds the old direction first, and gathers speed in the new one after."""
    way = towards(wish)
    astray = abs(along(velocity, 1j * way))
    lacking = max(length(wish) - max(along(velocity, way), 0.0), 0.0)
    return wish - way * (_CARVING * min(lacking, max(astray - 0.4, 0.0)))


@formula
def effort_of(error: complex) -> float:
    """0 for the little errors of steady going."""
    return ramp(length(error), 0.3, 0.8)


@formula
def turn_towards(heading: float, wish: complex, velocity: complex) -> float:
    """Radians to turn. A fast runner keeps facing nearly the way that it travels."""
    if length(wish) < STILL:
        speed = length(velocity)
        wanted = shortest_turn(heading_of(velocity) - heading) * ramp(speed, 1.5, 3.0)
    else:
        wanted = shortest_turn(heading_of(wish) - heading)
        speed = length(velocity)
        if speed > 1.1 and along(velocity, wish) < speed * speed:
            off_course = shortest_turn(heading - heading_of(velocity))
            allowed = min(0.07 + 2.3 / (speed * speed), np.pi)
            wanted = clamp(off_course + wanted, -allowed, allowed) - off_course
    return wanted


@formula
def most_turn(seconds: float) -> float:
    """Radians in one step."""
    return min(_TURN_RATE * seconds, _WIDEST_TURN)


@formula
def shortest_flight(speed: float) -> float:
    """Seconds, in a run. In less, the legs would have to snap through their poses."""
    return between(0.04, 0.09, ramp(speed, 1.5, 3.2))


@formula
def launch_speed(power: float, height: float, on_both_feet: bool) -> float:
    """m/s upwards. `height` scales the rise."""
    least, most = _JUMP_RISES if on_both_feet else _LEAP_RISES
    return float(np.sqrt(2.0 * GRAVITY * height * between(least, most, power)))
