"""Measuring the physics of whatever is on screen, from its poses alone."""

from collections import deque
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from game.modes.base import Figure
from solver.body import momentum
from solver.body.arrays import Bools, Floats

SPAN = 3.0  # seconds of history
_SPACING = 1 / 62  # closer poses would only amplify rounding
_TELEPORT = 25.0  # m/s


class Readings(NamedTuple):
    """Oldest first, in world axes. times: (n,). airborne: (n,), throughout each one's three poses.

    com: (n, 3), metres. velocity: (n, 3), m/s, over the step that ends there.
    spin: (n, 3), angular momentum per kilogram, m²/s. force: (n, 3), from outside, in body weights.
    """

    times: Floats
    airborne: Bools
    com: Floats
    velocity: Floats
    spin: Floats
    force: Floats


@dataclass
class _Moment:
    time: float
    figure: Figure
    measured: Floats | None = None  # centre of mass, then angular momentum


class Dynamometer:
    """Watching costs almost nothing: poses are measured only when somebody asks."""

    def __init__(self) -> None:
        self._kept: deque[_Moment] = deque()
        self._newest: _Moment | None = None

    def watch(self, time: float, figure: Figure) -> None:
        kept, now = self._kept, _Moment(time, figure)
        if kept and _teleported(kept[-1], now):
            kept.clear()
        if not kept or time - kept[-1].time >= _SPACING:
            kept.append(now)
        while time - kept[0].time > SPAN:
            kept.popleft()
        self._newest = now

    def readings(self) -> Readings | None:
        """None until three poses have been seen."""
        moments = list(self._kept)
        if len(moments) < 3 or self._newest is None:
            return None
        moments[-1] = self._newest
        times, flying = np.array([m.time for m in moments]), np.array([m.figure.airborne for m in moments])
        measured, steps = _measure(moments), np.diff(times)[:, None]
        velocity = np.diff(measured[:, :3], axis=0) / steps
        gravity = self._newest.figure.gravity
        force = np.diff(velocity, axis=0) / (gravity * (steps[1:] + steps[:-1]) / 2) + (0.0, 1.0, 0.0)
        spin = (measured[2:, 3:] + measured[1:-1, 3:]) / 2
        airborne = flying[2:] & flying[1:-1] & flying[:-2]
        return Readings(times[2:], airborne, measured[2:, :3], velocity[1:], spin, force)


def _teleported(before: _Moment, now: _Moment) -> bool:
    if before.figure.body is not now.figure.body:
        return True
    travel = np.abs(now.figure.positions[0] - before.figure.positions[0]).max()
    return bool(travel > _TELEPORT * max(now.time - before.time, _SPACING))


def _measure(moments: list[_Moment]) -> Floats:
    """(moments, 6). Only those from the first unmeasured one on are worked out."""
    first = next((k for k, moment in enumerate(moments) if moment.measured is None), None)
    if first is not None:
        batch = moments[max(first - 1, 0) :]
        poses = np.array([m.figure.positions for m in batch]), np.array([m.figure.rotations for m in batch])
        mass = batch[0].figure.body.mass
        spins = momentum.angular_momentum(mass, *poses, np.diff([m.time for m in batch]))
        rows = np.column_stack([momentum.centre_of_mass(mass, *poses), np.vstack([spins[:1], spins])])
        for moment, row in zip(moments[first:], rows[min(first, 1) :], strict=True):
            moment.measured = row
    return np.array([moment.measured for moment in moments])
