"""From what the user named (a skill, a trick file or a clip) to solved flights, one for each body."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.tools.flight.bodies import build_body, read_physique
from precompute.tools.flight.capture import CapturedFlight, closeness
from precompute.tools.flight.tricks import Trick
from solver.body.body import Body
from solver.body.errors import SolveError
from solver.flight.key_poses import KeyPoses
from solver.flight.optimise import Solution, solve_flight


class Job(NamedTuple):
    """One body's key poses. `capture` is where they came from, if from a clip."""

    source: Path
    body_name: str
    body: Body
    keys: KeyPoses
    capture: CapturedFlight | None = None

    def solve(self) -> "Result":
        start = time.perf_counter()
        try:
            return Result(self, solve_flight(self.body, self.keys), time.perf_counter() - start)
        except SolveError as error:
            raise SolveError(f"{self.source}: {error}") from error


class Result(NamedTuple):
    job: Job
    solution: Solution
    seconds: float

    def facts(self) -> dict[str, object]:
        """Metres, seconds and degrees."""
        before, after, iterations, _ = self.solution
        turns, (rotation, position) = after.turns(), self.solution.key_misses()
        facts: dict[str, object] = {
            "body": self.job.body_name,
            "mass": float(after.body.mass.masses.sum()),
            "converged": True,
            "iterations": iterations,
            "solve_seconds": self.seconds,
            "mean_force": after.mean_force(),
            "mean_force_before": before.mean_force(),
            "duration": after.duration,
            "somersaults": turns.counts[0],
            "twists": turns.counts[1],
            "key_times": after.key_times.tolist(),
            "key_times_before": before.key_times.tolist(),
            "key_somersaults": np.degrees(turns.somersaults).tolist(),
            "key_twists": np.degrees(turns.twists).tolist(),
            "key_rotation_error": rotation,
            "key_position_error": position,
        }
        if capture := self.job.capture:
            facts["key_frames"] = (capture.clip.first_frame + capture.key_frames).tolist()
            for suffix, flight in (("", after), ("_before", before)):
                world, pose = closeness(flight.motion(capture.clip.motion.fps), capture.clip)
                facts |= {f"capture_error{suffix}": world, f"capture_pose_error{suffix}": pose}
        return facts


def trick_jobs(source: Path, trick: Trick, bodies: Sequence[str | None]) -> list[Job]:
    """None among `bodies` stands for the paper's."""
    physiques = [read_physique(name or "paper") for name in bodies]
    built = [(physique.name, build_body(physique)) for physique in physiques]
    return [Job(source, name, body, trick.key_poses(body)) for name, body in built]


def capture_jobs(capture: CapturedFlight, bodies: Sequence[str | None]) -> list[Job]:
    """The skeleton is always the clip's. None among `bodies` stands for de Leva's masses."""
    physiques, clip = [read_physique(name or "athlete") for name in bodies], capture.clip
    return [
        Job(clip.path, each.name, build_body(each, clip.body), capture.keys, capture) for each in physiques
    ]
