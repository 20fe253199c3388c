"""Lowering a jump until the trunk and the head pass clear of everything, on the line that it really takes."""

import numpy as np

from solver.body.compiled import formula
from solver.body.momentum import GRAVITY
from solver.control.runner.floor import along, length
from solver.control.runner.surroundings.ground import Ground, wall_near
from solver.control.runner.surroundings.landings import TAKE_OFF_HEIGHT

_SHARES = np.array([1.0, 0.85, 0.7, 0.55, 0.4])  # of a launch
_LOWEST_LAUNCH = 0.9  # m/s
_RADIUS = 0.36  # metres
_DRIFT = 0.2  # m/s by which the take-off may stray
_BELOW, _ABOVE = 0.2, 0.88  # metres from the centre of mass
_LANDING = 0.12  # seconds for which it goes on after it lands
_SAMPLES = 6


@formula
def _is_clear(ground: Ground, start: complex, velocity: complex, floor: float, launch: float) -> bool:
    seconds = 2.0 * launch / GRAVITY + _LANDING
    for sample in range(1, _SAMPLES + 1):
        time = seconds * sample / _SAMPLES
        height = floor + TAKE_OFF_HEIGHT + max(time * (launch - 0.5 * GRAVITY * time), 0.0)
        radius = _RADIUS + _DRIFT * time
        at = start + time * velocity
        gap, away = wall_near(ground, at, height - _BELOW, height + _ABOVE, radius)
        if gap >= radius:
            continue
        # A wall that it only passes, and already stood beside, is no reason to stay low.
        standing = floor + TAKE_OFF_HEIGHT
        beside, _ = wall_near(ground, at, standing - _BELOW, standing + 0.75, radius)
        if gap < beside - 0.02 or (gap < _RADIUS and along(velocity, away) < -0.1) or gap < 0.2:
            return False
    return True


@formula
def clear_launch(ground: Ground, start: complex, velocity: complex, floor: float, launch: float) -> float:
    """m/s upwards, at most `launch`. `start` is under the body as it leaves."""
    half = 0.5 * (2.0 * launch / GRAVITY + _LANDING)
    reach = half * (length(velocity) + 2.0 * _DRIFT) + _RADIUS
    lowest = floor + TAKE_OFF_HEIGHT - _BELOW
    if wall_near(ground, start + half * velocity, lowest, lowest + 2.0, reach)[0] >= reach:
        return launch
    tried = launch
    for share in _SHARES:
        tried = max(share * launch, min(launch, _LOWEST_LAUNCH))
        if _is_clear(ground, start, velocity, floor, tried):
            break
    return tried
