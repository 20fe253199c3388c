"""How soon the running character answers, counted from the input's change at every frame of a stride."""

from typing import NamedTuple

import numpy as np

from tests.running import FPS, STILL, TOP_SPEED, athlete, record, steady

_SETTLING = 4.0  # seconds
_VISIBLE = 0.02  # metres that a joint strays from where it would have been


def from_every_phase(speed, player, seconds, every=1):
    """Runs of `player`, each with its start on the character's clock, after steady going along +Z."""
    character = athlete()
    stick = (0, speed / TOP_SPEED)
    footfalls = [event.time for event in character.step(_SETTLING, stick).events]
    stride = footfalls[-1] - footfalls[-3] if speed else 1 / FPS
    for frame in range(0, round(stride * FPS), every):
        saved = character.save()
        yield record(character, player, seconds), _SETTLING + frame / FPS
        character.restore(saved)
        character.step(every / FPS, stick)


def start_times():
    """To 4 m/s, for eight directions of the stick."""
    ways = [(np.sin(angle), np.cos(angle)) for angle in np.arange(8) * np.pi / 4]
    runs = [record(athlete(), steady(TOP_SPEED * np.array(way)), 2) for way in ways]
    return [run.first_time(run.velocities[:, ::2] @ way >= 4) for run, way in zip(runs, ways, strict=True)]


def stop_times():
    """From 5 m/s, until it stays under 0.3."""
    runs = from_every_phase(5, steady(STILL), 2.5)
    return [(np.flatnonzero(run.speeds >= 0.3)[-1] + 2) / FPS for run, _ in runs]


def cut_times():
    """At 5 m/s, to within 15° of a right angle. The stride holds both feet, so one side serves."""
    runs = from_every_phase(5, steady((5, 0)), 2)
    return [run.first_time(np.arctan2(*run.velocities[:, ::2].T) >= np.radians(75)) for run, _ in runs]


def reversal_times():
    """From 5 m/s to 2 m/s the other way."""
    return [
        run.first_time(run.velocities[:, 2] <= -2) for run, _ in from_every_phase(5, steady((0, -5)), 2.2)
    ]


def answer_times():
    """From standing, until a joint has moved 2 cm, for a walk and a sprint in four directions."""
    idle = record(athlete(), steady(STILL), 0.5).joints
    ways = (0, 1), (1, 0), (0, -1), (-1, 0)
    runs = [record(athlete(), steady(speed * np.array(way)), 0.5) for speed in (1.3, 6) for way in ways]
    return [run.first_time(np.linalg.norm(run.joints - idle, axis=2).max(1) > _VISIBLE) for run in runs]


class Jumps(NamedTuple):
    """Seconds from the press to the take-off, metres risen from there, and metres between the footprints."""

    delays: np.ndarray
    rises: np.ndarray
    spans: np.ndarray


def jumps(speed, hold, every=1):
    rows = []
    for run, began in from_every_phase(speed, steady((0, speed), hold), 2.2, every):
        (take_off,), (touchdown,) = run.of_kind("take-off"), run.of_kind("touchdown")
        heights = run.centres[run.jumping, 1]
        already = run.velocities[run.jumping, 1][0]
        rise = heights.max() - heights[0] + (take_off.speed**2 - already**2) / (2 * 9.81)
        span = np.linalg.norm(np.subtract(touchdown.position, take_off.position))
        rows.append((take_off.time - began, rise, span))
    return Jumps(*np.transpose(rows))
