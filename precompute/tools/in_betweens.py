"""From pose files to in-between files."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.io.meshes import mesh_files
from precompute.io.meshes.poses import read_poses
from precompute.io.output import check_destinations
from solver.tween.quality import Gauge, linear_blend
from solver.tween.tween import Tween


class Summary(NamedTuple):
    """Errors at `time` are shares; see `solver.tween.quality`."""

    poses: int
    vertices: int
    triangles: int
    time: float
    edge_error: float
    volume_error: float
    linear_edge_error: float
    linear_volume_error: float
    outputs: list[str]

    def lines(self) -> list[str]:
        files = self.outputs if len(self.outputs) < 2 else [f"{self.outputs[0]} to {self.outputs[-1]}"]
        return [
            f"{self.poses} poses of {self.vertices:,} vertices and {self.triangles:,} triangles.",
            f"At {self.time:.3g}, edges are {self.edge_error:.2%} out and volume {self.volume_error:+z.1%}; "
            f"a linear blend gives {self.linear_edge_error:.2%} and {self.linear_volume_error:+z.1%}.",
            *(f"Wrote {name}." for name in files),
        ]


class InBetweens:
    def __init__(self, paths: Sequence[Path]) -> None:
        self.paths = paths
        self.mesh, self.poses = read_poses(paths)
        self.tween, self.gauge = (
            Tween(self.poses, self.mesh.triangles),
            Gauge(self.poses, self.mesh.triangles),
        )

    def lost_in(self, path: Path) -> list[str]:
        return mesh_files.lost_in(path, self.mesh)

    def write_at(self, path: Path, time: float) -> list[Path]:
        check_destinations([path], self.paths)
        mesh_files.write_shape(path, self.mesh, self.tween.at(time))
        return [path]

    def write_steps(self, stem: Path, steps: int, seconds: float) -> list[Path]:
        paths, times = mesh_files.sequence_paths(stem, steps), np.linspace(0, 1, steps)
        check_destinations(paths, self.paths)
        mesh_files.write_sequence(stem, self.mesh, seconds * times, map(self.tween.at, times))
        return paths

    def summary(self, time: float | None, written: Sequence[Path]) -> Summary:
        """At `time`, or halfway between the first two poses."""
        time = 0.5 / (len(self.poses) - 1) if time is None else time
        ours, linear = (
            self.gauge.measure(one, time) for one in (self.tween.at(time), linear_blend(self.poses, time))
        )
        counts = len(self.poses), len(self.mesh.positions), len(self.mesh.triangles)
        return Summary(*counts, time, *ours, *linear, [str(path) for path in written])
