"""A run's poses, kept so that it can be raced again."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.io.formats.archive import Archive, Entries, checked_rows
from solver.body.arrays import Floats
from solver.body.skeleton import Skeleton
from solver.control.family.validation import require

_FILE = Archive("ghost", 1, "ghost", "play --mode course")
_SPACING = 1 / 32  # seconds
_LONGEST = 300.0  # seconds; a slower run leaves no ghost
_TELEPORT = 2.0  # metres between two poses


class Ghost(NamedTuple):
    """times: (n,). roots: (n, 3). joints: (n, joints, 7), offsets from the root, and world rotations."""

    skeleton: Skeleton
    times: Floats
    roots: Floats
    joints: Floats

    @property
    def duration(self) -> float:
        return float(self.times[-1])

    def at(self, time: float) -> tuple[Floats, Floats]:
        """World positions and rotations."""
        place = float(np.interp(time, self.times, np.arange(len(self.times))))
        first = min(int(place), len(self.times) - 2)
        travel = self.roots[first + 1] - self.roots[first]
        share = (place - first) * (np.abs(travel).max() < _TELEPORT)
        before, after = self.joints[first : first + 2].astype(float)
        after[:, 3:] *= np.where((before[:, 3:] * after[:, 3:]).sum(1, keepdims=True) < 0, -1, 1)
        joints = before + share * (after - before)
        turns = joints[:, 3:] / np.linalg.norm(joints[:, 3:], axis=1, keepdims=True)
        return self.roots[first] + share * travel + joints[:, :3], turns


class GhostRecorder:
    def __init__(self, skeleton: Skeleton) -> None:
        self._skeleton = skeleton
        self._times: list[float] = []
        self._roots: list[Floats] = []
        self._joints: list[Floats] = []
        self._latest = 0.0

    def watch(self, time: float, positions: Floats, rotations: Floats) -> None:
        self._latest = time
        if time < _LONGEST and (not self._times or time - self._times[-1] >= _SPACING):
            self._times.append(time)
            self._roots.append(positions[0].copy())
            self._joints.append(np.hstack([positions - positions[0], rotations], dtype=np.float16))

    def ghost(self) -> Ghost | None:
        if len(self._times) < 2 or self._latest >= _LONGEST:
            return None
        return Ghost(self._skeleton, np.array(self._times), np.array(self._roots), np.array(self._joints))


def save_ghost(path: Path, ghost: Ghost) -> None:
    arrays = {"times": ghost.times, "roots": ghost.roots, "joints": ghost.joints}
    _FILE.save(path, ghost.skeleton, {}, arrays, updating=True)


def load_ghost(path: Path) -> Ghost:
    return _FILE.load(path, _built)


def _built(skeleton: Skeleton, _: Entries, arrays: Entries) -> Ghost:
    times = checked_rows(arrays, "times", ())
    roots = checked_rows(arrays, "roots", (3,))
    joints = checked_rows(arrays, "joints", (len(skeleton), 7))
    require(len(times) == len(roots) == len(joints) > 1 and (np.diff(times) > 0).all(), "its poses disagree")
    return Ghost(skeleton, times, roots, joints.astype(np.float16))
