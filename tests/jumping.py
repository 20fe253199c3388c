"""Families and replays for the tests of the controller."""

import functools
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest

from precompute.io.family_file import load_family, resolve_family
from precompute.jumps.chain_cache import chain_for_clip
from precompute.jumps.families import build_family
from precompute.jumps.recipe import Recipe
from solver.body.motion import Motion
from solver.spacetime.families.variations import Variation
from tests.support import CMU, needs_shared

VOLUME = Variation("x", 1, (-0.4, 0.0, 0.4)), Variation("z", 1, (0.0, 0.6)), Variation("apex", 0, (0.0, 0.25))


@functools.cache
def bundled():
    return load_family(resolve_family(Path("hop")))


@functools.cache
def reference():
    return chain_for_clip(CMU / "49_02.bvh", slice(121, 345))


both_chains = pytest.mark.parametrize("chain", [bundled, pytest.param(reference, marks=needs_shared)])


@functools.cache
def solved(*axes):
    """The bundled hop, varied along these axes."""
    recipe = Recipe(axes=axes)
    return build_family(recipe, recipe.seed(recipe.jumps()), 60.0).family


class Row(NamedTuple):
    time: float
    stick: tuple = (0.0, 0.0)
    face: tuple = (0.0, 0.0)
    hop: bool = False


class Recording(NamedTuple):
    motion: Motion
    positions: np.ndarray
    events: list

    @property
    def jumps(self):
        """(take-off, touchdown) pairs."""
        return list(zip(self.events[::2], self.events[1::2], strict=False))


def random_rows(seed, seconds):
    """Flicks and long holds of both sticks and the button; let go in time to end standing."""
    rng, rows, time = np.random.default_rng(seed), [], 0.0
    while time < seconds - 3:
        stick, face = (np.array([np.sin(a), np.cos(a)]) for a in rng.uniform(0, 2 * np.pi, 2))
        length, turning = rng.choice([0, 1, 1, rng.random()]), rng.random() < 0.3
        rows.append(Row(time, tuple(length * stick), tuple(turning * face), rng.random() < 0.1))
        time += rng.choice([rng.uniform(0.03, 0.4), rng.uniform(0.3, 1.8), rng.integers(1, 30) / 30])
    return [*rows, Row(seconds - 3)]


def play(controller, rows, seconds, fps=60, keep_poses=True):
    """Each row holds until the next, so a frame that spans one is stepped in two parts."""
    rows, now, current, poses, events = list(reversed(rows)), 0.0, Row(0.0), [], []
    for frame in range(1, round(seconds * fps) + 1):
        while rows and rows[-1].time < frame / fps:
            events += controller.step(rows[-1].time - now, *current[1:]).events
            current = rows.pop()
            now = current.time
        pose = controller.step(frame / fps - now, *current[1:])
        now = frame / fps
        events += pose.events
        if keep_poses or not poses:
            poses.append(pose)
    positions, local = np.array([p.positions for p in poses]), np.array([p.local_rotations for p in poses])
    return Recording(Motion(controller.body.skeleton, fps, positions[:, 0], local), positions, events)


def run_until(controller, kind, *held):
    """The next event of this kind, with the controller left at most 2 ms past it."""
    for _ in range(1500):
        for event in controller.step(0.002, *held).events:
            if event.kind == kind:
                return event
    raise AssertionError(f"no {kind}")


def balls(body, positions):
    return positions[..., [leg.ball for leg in body.humanoid.legs], :]


def knee_degrees(body, positions):
    bones = np.diff(positions[..., [list(leg[:3]) for leg in body.humanoid.legs], :], axis=-2)
    thigh, shank = bones[..., 0, :], bones[..., 1, :]
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(thigh, shank), axis=-1), (thigh * shank).sum(-1)))


def sample_of(grid, index):
    return grid.samples._make([*(field[index] for field in grid.samples[:-2]), *grid.samples[-2:]])
