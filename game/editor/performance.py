"""A trajectory ready to be watched, and the playhead that runs along it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from solver.body.arrays import Floats
from solver.body.trajectory import Trajectory
from solver.control.family.channels import track_of
from solver.control.pose.playback import poses_at
from solver.control.pose.rig import Rig


class Performance:
    """A `node` is a fractional index into the trajectory, so it keeps its place when a flight lengthens."""

    def __init__(self, rig: Rig, trajectory: Trajectory) -> None:
        self.trajectory, self._rig, self._track = trajectory, rig, track_of(trajectory)
        self._nodes = np.arange(len(trajectory.times), dtype=float)

    @property
    def duration(self) -> float:
        return float(self.trajectory.times[-1])

    @cached_property
    def flights(self) -> list[tuple[int, int]]:
        """Each one's take-off and touchdown node."""
        return [(int(a), int(b)) for a, b in self.trajectory.flights]

    def at(self, node: float, values: Floats) -> Floats:
        """`values` (nodes, ...) between two nodes."""
        before = min(int(node), len(values) - 2)
        return np.asarray(values[before] + min(node - before, 1.0) * (values[before + 1] - values[before]))

    def time_at(self, node: float) -> float:
        return float(self.at(node, self.trajectory.times))

    def node_at(self, time: float) -> float:
        return float(np.interp(time, self.trajectory.times, self._nodes))

    def pose(self, node: float) -> tuple[Floats, Floats]:
        """World positions (joints, 3) and rotations (joints, 4)."""
        posture = poses_at(self._rig, self._track, np.array([self.time_at(node)]))
        return posture.positions[0], posture.world[0]

    def middle(self, flight: int) -> float:
        return sum(self.flights[flight]) / 2

    def top(self, flight: int) -> Floats:
        """Above the middle of a flight, level with the highest point of the centre of mass."""
        (takeoff, touchdown), com = self.flights[flight], self.trajectory.com
        x, _, z = (com[takeoff] + com[touchdown]) / 2
        return np.array([x, com[takeoff : touchdown + 1, 1].max(), z])


@dataclass
class Playhead:
    node: float = 0.0
    playing: bool = True
    looping: bool = True
    speed: float = 1.0

    def advance(self, performance: Performance, dt: float) -> None:
        time = performance.time_at(self.node) + self.playing * self.speed * dt
        if self.playing and time >= performance.duration:
            time, self.playing = 0.0 if self.looping else time, self.looping
        self.node = performance.node_at(time)

    def toggle(self, performance: Performance) -> None:
        self.playing = not self.playing
        if self.playing and performance.time_at(self.node) >= performance.duration:
            self.node = 0.0

    def hold(self, node: float) -> None:
        self.node, self.playing = node, False
