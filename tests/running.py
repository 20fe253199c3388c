"""Recording a running character under scripted input, and judging the recording."""

import functools
import importlib
import sys
from typing import NamedTuple

import numpy as np

from hangtime import Character, Level, Moves
from solver.body import rotations as rot
from solver.body.body import Body
from solver.body.motion import Motion
from tests.generated_levels import ScriptedPlayer, generated_course
from tests.support import SHARED

FPS = 60
TOP_SPEED = 6.0
STILL = (0.0, 0.0)
_FLOOR = np.array([[[-1e4, 0, -1e4], [0, 0, 2e4], [1e4, 0, -1e4]]])


class Run(NamedTuple):
    """Frame i shows the character (i + 1) / fps seconds after the recording began."""

    body: Body
    fps: float
    joints: np.ndarray
    rotations: np.ndarray
    local_rotations: np.ndarray
    positions: np.ndarray
    centres: np.ndarray
    velocities: np.ndarray
    grounded: np.ndarray
    jumping: np.ndarray
    events: list

    @property
    def speeds(self):
        return np.hypot(self.velocities[:, 0], self.velocities[:, 2])

    @property
    def motion(self):
        return Motion(self.body.skeleton, self.fps, self.joints[:, 0], self.local_rotations)

    def of_kind(self, kind):
        return [event for event in self.events if event.kind == kind]

    def first_time(self, holds):
        return (np.argmax(holds) + 1) / self.fps if holds.any() else np.inf


def athlete(solids=None, **options):
    return Character(Moves.default(), solids and Level(*solids.mesh()), **options)


def record(character, player, seconds, until=None, fps=FPS):
    """`player(time, character)` gives the stick and the button. It ends at a fall, or with `until`."""
    frames, events = [], []
    for frame in range(round(seconds * fps)):
        pose = character.step(1 / fps, *player(frame / fps, character))
        reading = character._core.runners.read(0)
        places = reading.position, reading.centre_of_mass, reading.velocity
        frames.append((*pose[:3], *places, reading.is_grounded, reading.is_jumping))
        events += pose.events
        if any(event.kind == "fall" for event in pose.events) or (until and until(character)):
            break
    return Run(character._core.body, fps, *map(np.array, zip(*frames, strict=True)), events)


def steady(velocity, hold=0.0):
    """Asks for one velocity (x, z) in m/s, and holds the button for the first `hold` seconds."""
    return lambda time, _: ((velocity[0] / TOP_SPEED, velocity[1] / TOP_SPEED), time < hold)


class RandomPlayer:
    """Flicks, holds and circles the stick at every length, and taps or holds the button now and then."""

    def __init__(self, seed):
        self.random = np.random.default_rng(seed)
        self.changes_at = self.releases_at = 0.0
        self.presses_at = 1.0

    def __call__(self, time, _=None):
        random = self.random
        if time >= self.changes_at:
            self.changes_at = time + random.choice([random.uniform(0.05, 0.4), random.uniform(0.4, 2.5)])
            self.angle = random.uniform(0, 2 * np.pi)
            self.length = random.choice([0, random.uniform(0, 0.35), random.uniform(0, 1), 1, 1])
            self.turning = random.choice([0, 0, random.normal(0, 2)])
        self.angle += self.turning / FPS
        if time >= self.presses_at:
            self.releases_at = time + random.uniform(0.02, 0.7)
            self.presses_at = self.releases_at + random.exponential(2.5) + 0.03
        return (self.length * np.sin(self.angle), self.length * np.cos(self.angle)), time < self.releases_at


def cross_course(seed):
    """The run over one generated level, the level's solids, and whether the player finished."""
    course = generated_course(seed)
    player = ScriptedPlayer(course, seed)
    character = athlete(course.solids, position=course.waypoints[0], heading=course.solids.heading)
    run = record(character, player, 90, until=lambda _: player.has_finished)
    return run, course.solids, player.has_finished


def can_leave(character):
    """Whether some direction of the stick would take it a metre away in three seconds."""
    saved, start = character.save(), character.position
    farthest = 0.0
    for angle in np.arange(8) * 3 * np.pi / 4:
        character.step(3.0, (0.5 * np.sin(angle), 0.5 * np.cos(angle)))
        farthest = np.linalg.norm(np.subtract(character.position, start))
        character.restore(saved)
        if farthest > 1:
            break
    return farthest > 1


def roam(solids, seconds):
    """Random input from the origin: the run, and the times when it was stuck, tried every five seconds."""
    player, stuck = RandomPlayer(0), []

    def testing_player(time, character):
        if round(time * FPS) % (5 * FPS) == 0 and not can_leave(character):
            stuck.append(time)
        return player(time)

    return record(athlete(solids, position=(0, 0, 0)), testing_player, seconds), stuck


@functools.cache
def auditor():
    sys.path.append(str(SHARED / "tools"))
    return importlib.import_module("audit_moves")


def _clip(run, frames):
    skeleton = run.body.skeleton
    turns = rot.to_matrix(run.rotations[frames])
    return auditor().Clip(
        list(skeleton.names), list(skeleton.parents), run.joints[frames], turns, 1 / run.fps
    )


def audit(run, solids=None, frames=slice(None)):
    """The independent audit's `worst`, `at_frame` and `broken`."""
    vertices, triangles = solids.mesh() if solids else (None, None)
    return auditor().audit(_clip(run, frames), vertices[triangles] if solids else _FLOOR)


def faults(run, solids=None):
    """Each limit that is broken, with its worst value and frame."""
    result = audit(run, solids)
    return {name: (round(result["worst"][name], 3), result["at_frame"][name]) for name in result["broken"]}


def gait(speed, moves=None):
    """The audit's figures of steady going, once it has settled."""
    run = record(Character(moves or Moves.default()), steady((0, speed)), 8)
    return auditor().gait(_clip(run, slice(3 * FPS, None)), _FLOOR)
