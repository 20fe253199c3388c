"""A few poses at chosen frames, and the way to recover the frames between them."""

from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.body.motion import Motion
from solver.keyframes.channels import from_channels, poses_at, split_channels, to_channels
from solver.keyframes.spline import KeySpline, tangent_basis


@dataclass(frozen=True, eq=False)
class Keys:
    """
    frames: (keys,), increasing from 0; the last is `length` − 1 unless there is only one.
    poses: one row per key, with the source's frame rate.
    length: the number of frames to recover.
    smooth: a cubic spline through the poses, where the sign of a quaternion says which way round it
        turns. Otherwise positions are linear and rotations are slerped the short way.
    cuts: the key frames that follow a jump in the motion, which the spline does not smooth over.
    spins: (keys, joints, 4), per frame, added to the spline's slopes; see `long_turns`.
    """

    frames: Ints
    poses: Motion
    length: int
    smooth: bool
    cuts: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    spins: Floats | None = None

    def __len__(self) -> int:
        return len(self.frames)

    def as_stored(self) -> Self:
        """Rounded to single precision, so that errors are measured on what a file will hold."""
        table = to_channels(self.poses).astype(np.float32).astype(float)
        root, rotations, offsets = split_channels(table, len(self.poses.skeleton))
        moving = None if self.poses.translations is None else offsets
        poses = Motion(self.poses.skeleton, self.poses.fps, root, rotations, moving)
        spins = None if self.spins is None else self.spins.astype(np.float32).astype(float)
        return replace(self, poses=poses, spins=spins)

    def recover(self) -> Motion:
        if self.smooth:
            return from_channels(self.poses, self._spline().sample(self._values()) + self.spin_curve())
        place = np.interp(np.arange(self.length), self.frames, np.arange(len(self)))
        before, share = place.astype(int), (place % 1)[:, None]
        start, end = poses_at(self.poses, before), poses_at(self.poses, np.minimum(before + 1, len(self) - 1))
        mixed = from_channels(self.poses, (1 - share) * to_channels(start) + share * to_channels(end))
        return replace(mixed, rotations=rot.normalise(rot.slerp(start.rotations, end.rotations, share)))

    def rates(self) -> tuple[Floats, Floats, Floats]:
        """A smooth curve's change per second at each key, split as `split_channels` does.

        With these tangents, Hermite segments in each component are the very same curve.
        """
        slopes = self._spline().slopes(self._values()) + self._spin_channels()
        return split_channels(slopes * self.poses.fps, len(self.poses.skeleton))

    def spin_curve(self) -> Floats:
        """What `spins` add to the spline; it broadcasts to (frames, channels)."""
        if self.spins is None:
            return np.zeros(1)
        return np.asarray(tangent_basis(self.frames, self.length) @ self._spin_channels())

    def errors(self, source: Motion) -> Floats:
        """How far each joint is from its place in `source`: (frames, joints), world, metres."""
        return np.asarray(np.linalg.norm(self.recover().world()[0] - source.world()[0], axis=-1))

    def distinct_poses(self) -> tuple[Ints, Ints]:
        """The keys that first show each pose, root position aside, and each key's place among those."""
        shapes = to_channels(self.poses)[:, 3:]
        _, first, group = np.unique(shapes, axis=0, return_index=True, return_inverse=True)
        return np.sort(first), np.argsort(np.argsort(first))[group.ravel()]

    def _spline(self) -> KeySpline:
        return KeySpline(self.frames, self.cuts, self.length)

    def _spin_channels(self) -> Floats:
        table = np.zeros_like(to_channels(self.poses))
        if self.spins is not None:
            split_channels(table, len(self.poses.skeleton))[1][:] = self.spins
        return table

    def _values(self) -> Floats:
        return to_channels(replace(self.poses, rotations=rot.normalise(self.poses.rotations)))


def even_frames(length: int, count: int) -> Ints:
    return np.linspace(0, length - 1, count).round().astype(np.int64)
