"""Mesh in-betweens: distortion halfway, and time and memory against plain NumPy."""

import multiprocessing
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

from benchmarks.baselines.numpy_tween import PlainTween
from benchmarks.measure import best_seconds, print_table, shared_file
from precompute.io.meshes.poses import read_poses
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.tween.quality import Gauge, linear_blend
from solver.tween.tween import Tween

PAIRS = {
    **{f"horse-0{pose}": ("horse/horse-reference.obj", f"horse/horse-0{pose}.obj") for pose in (1, 3, 5)},
    **{f"cat-0{pose}": ("cat/cat-reference.obj", f"cat/cat-0{pose}.obj") for pose in (1, 5)},
    "head-05": ("head/head-reference.obj", "head/head-05-laugh.obj"),
    "human": ("human/michael0.off", "human/michael1.off"),
}
Posed = tuple[Floats, Ints]
Method = Callable[[Floats, Ints], Tween | PlainTween]


def load(names: tuple[str, str]) -> Posed:
    mesh, poses = read_poses([shared_file(f"data/meshes/{name}") for name in names])
    return poses, mesh.triangles


def distortion(meshes: dict[str, Posed]) -> None:
    print("Halfway: mean edge-length error / change of volume\n")
    rows = []
    for name, (poses, triangles) in meshes.items():
        turned = np.array([poses[0], rot.rotate(rot.yaw(np.radians(175)), poses[1])])
        shapes = [linear_blend(poses, 0.5)]
        shapes += [
            method(ends, triangles).at(0.5) for ends in (poses, turned) for method in (PlainTween, Tween)
        ]
        measured = map(partial(Gauge(poses, triangles).measure, time=0.5), shapes)
        rows.append([name, *(f"{edges:.2%} / {volume:+.1%}" for edges, volume in measured)])
    print_table(
        ["Pose", "Linear blend", "The paper", "Ours", "The paper, turned 175°", "Ours, turned 175°"], rows
    )


def speed(meshes: dict[str, Posed]) -> None:
    rows = []
    for name in ("horse-03", "human"):
        (plain_setup, plain), (setup, frame) = (
            _timed(method, meshes[name]) for method in (PlainTween, Tween)
        )
        times = [f"{1e3 * frame:.2f}", f"{1e3 * plain:.2f}", f"{plain / frame:.1f}×"]
        memory = " / ".join(_peak_megabytes(method, meshes[name]) for method in (Tween, PlainTween))
        rows.append([name, f"{len(meshes[name][1]):,}", *times, f"{setup:.2f} / {plain_setup:.2f}", memory])
    header = ["Mesh", "Triangles", "Frame, ms", "NumPy, ms", "Faster by"]
    print_table([*header, "Set-up, s (ours / NumPy)", "Peak memory, MB (ours / NumPy)"], rows)


def _timed(method: Method, mesh: Posed) -> tuple[float, float]:
    return best_seconds(partial(method, *mesh), 1), best_seconds(partial(method(*mesh).at, 0.5), 9, 5)


def _peak_megabytes(method: Method, mesh: Posed) -> str:
    """In a fresh process, so that the factorisation's own memory counts too."""
    if sys.platform != "linux":
        return "not measured"
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        return f"{pool.apply(_growth, (method, mesh)):.0f}"


def _growth(method: Method, mesh: Posed) -> float:
    def kilobytes(field: str) -> int:
        return int(Path("/proc/self/status").read_text().split(f"{field}:")[1].split()[0])

    method(np.array([np.eye(3), 2 * np.eye(3)]), np.array([[0, 1, 2]])).at(0.5)  # loads the kernels
    before = kilobytes("VmRSS")
    method(*mesh).at(0.5)
    return (kilobytes("VmHWM") - before) / 1024


def main() -> None:
    meshes = {name: load(pair) for name, pair in PAIRS.items()}
    distortion(meshes)
    speed(meshes)


if __name__ == "__main__":
    main()
