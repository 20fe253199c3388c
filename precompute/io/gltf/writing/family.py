"""Exporting a family for an engine's blend space: one GLB, and a JSON table beside it."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from precompute.io.formats.limits import MAX_JOINT_FRAMES
from precompute.io.gltf.character.avatar import Avatar
from precompute.io.gltf.writing.export import write_takes
from precompute.io.gltf.writing.figure import Figure, figure_of
from precompute.io.gltf.writing.keyed import take_within
from precompute.io.gltf.writing.takes import Take
from precompute.io.output import replacing, side_path
from solver.body.arrays import Bools, Floats, runs
from solver.body.errors import InputError
from solver.body.trajectory import Trajectory
from solver.control.family.blend import Blender
from solver.control.family.family import MotionFamily
from solver.control.family.validation import MOST_FRAMES
from solver.control.pose.playback import to_motion

TABLE_VERSION = 1


def write_family(
    path: Path,
    family: MotionFamily,
    avatar: Avatar | None = None,
    fps: float | None = None,
    tolerance: float | None = None,
) -> Path:
    """An animation for each sample, at the family's frame rate or `fps`. Returns the table's path.

    With a `tolerance` in metres, each holds only the keys that it needs.
    """
    body, axes, fps = family.body, family.grid.axes, fps or family.fps
    durations = np.ptp(family.grid.samples.times, axis=-1)
    if fps * durations.max() > MOST_FRAMES or fps * durations.sum() * len(body.skeleton) > MAX_JOINT_FRAMES:
        raise InputError(f"At {fps:g} fps, {path} would hold too many frames; give a lower --fps.")
    avatar = avatar and avatar.for_export(body)
    figure = Figure.of_avatar(avatar) if avatar else figure_of(body.skeleton, body)
    blender, rows = Blender(family.grid), list[object]()

    def takes() -> Iterator[Take]:
        for index in np.ndindex(*(len(axis.values) for axis in axes)):
            parameters = {axis.name: float(axis.values[k]) for axis, k in zip(axes, index, strict=True)}
            trajectory, name = blender(list(parameters.values())), "_".join(["sample", *map(str, index)])
            motion = to_motion(body, trajectory, fps)
            timing = {"duration": _seconds(motion.times[-1]), **_contact_times(trajectory, motion.times[-1])}
            rows.append({"animation": name, "parameters": parameters, **timing})
            yield take_within(name, figure, avatar.performing(body, motion) if avatar else motion, tolerance)

    table_path = side_path(path.with_suffix(".json"), lambda old: _is_table_of(old, path))
    with replacing(table_path) as table_file, replacing(path) as glb_file:
        write_takes(glb_file, figure, takes(), fps)
        described = [{"name": name, "unit": unit, "values": values.tolist()} for name, unit, values in axes]
        table = {"version": TABLE_VERSION, "file": path.name, "fps": fps, "axes": described, "samples": rows}
        table_file.write_text(json.dumps(table, indent=1) + "\n", encoding="utf-8")
    return table_path


def _is_table_of(table_path: Path, glb_path: Path) -> bool:
    """Whether an earlier export to the same name wrote it, and nobody has added to it since."""
    try:
        table = json.loads(table_path.read_bytes())
        return set(table) == {"version", "file", "fps", "axes", "samples"} and table["file"] == glb_path.name
    except (ValueError, TypeError, RecursionError):
        return False


def _contact_times(trajectory: Trajectory, duration: float) -> dict[str, object]:
    times = np.minimum(trajectory.times - trajectory.times[0], duration)
    flights = times[trajectory.flights]
    left, right = (_spans(times, planted) for planted in trajectory.contacts.T)
    return {
        "flights": [{"take_off": _seconds(start), "touchdown": _seconds(end)} for start, end in flights],
        "contacts": {"left": left, "right": right},
    }


def _spans(times: Floats, planted: Bools) -> list[list[float]]:
    return [[_seconds(times[first]), _seconds(times[last])] for first, last in runs(planted)]


def _seconds(time: float) -> float:
    return round(float(time), 6)
