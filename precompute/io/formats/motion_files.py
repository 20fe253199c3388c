"""Reading and writing a motion in whichever format its extension names."""

import importlib
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from precompute.character.markers.capture import fit_markers
from precompute.character.markers.points import Markers
from precompute.character.rig.calibration import calibrate, depth_underground
from precompute.character.rig.mapping import RigMapping, read_mapping
from precompute.character.rig.recognition import recognise
from precompute.character.rig.tips import with_short_tips
from precompute.io.bundled import resolve_clip
from precompute.io.formats.axes import to_file, to_world, world_from_file
from precompute.io.formats.reading import LIBRARIES, MarkerReading, Reading, ReadOptions, split_animation
from precompute.io.formats.smpl import refuse_smpl
from precompute.io.formats.text.decoding import read_bytes
from precompute.io.output import replacing
from solver.body.errors import InputError
from solver.body.humanoid import Humanoid
from solver.body.motion import Motion

__all__ = ["Capture", "ReadOptions", "check_writable", "read_capture", "read_motion", "write_motion"]

# Imported on use. A reader takes (path, options) and returns a Reading, or a Motion in metres with Y up.
READERS = {
    ".bvh": "precompute.io.formats.skeletal.bvh_reader:read_bvh",
    ".amc": "precompute.io.formats.skeletal.amc_reader:read_amc",
    ".asf": "precompute.io.formats.skeletal.amc_reader:refuse_asf",
    ".htr": "precompute.io.formats.skeletal.htr_reader:read_htr",
    ".trc": "precompute.io.formats.markers.trc_reader:read_trc",
    ".c3d": "precompute.io.formats.markers.c3d_reader:read_c3d",
    **dict.fromkeys(LIBRARIES, "precompute.io.gltf.motion_file:read"),
    ".toml": "precompute.character.keyposes.reader:read_key_poses",
    ".npz": "precompute.tools.keyframes.key_file:read_recovered",
}
# A writer takes (path, motion) and any keywords of its own; the path is already a temporary one.
WRITERS = {
    ".bvh": "precompute.io.formats.skeletal.bvh_writer:write_bvh",
    ".glb": "precompute.io.gltf.motion_file:write",
}


class Capture(NamedTuple):
    """A whole file in metres with Y up. Where `humanoid` is None, `not_humanoid` is the sentence why."""

    motion: Motion
    humanoid: Humanoid | None
    notes: tuple[str, ...]
    not_humanoid: str = ""
    markers: Markers | None = None
    true_seconds: bool = False  # this and the rest are as in `Reading`
    seams: tuple[int, ...] = ()
    title: str = ""


def read_motion(path: Path, options: ReadOptions = ReadOptions()) -> Motion:
    return read_capture(path, options).motion


def read_capture(path: Path, options: ReadOptions = ReadOptions()) -> Capture:
    """`path` may be written FILE#ANIMATION."""
    path, animation = split_animation(path)
    if animation is not None and path.suffix.lower() not in LIBRARIES:
        raise InputError(f"{path} holds only one motion; leave out '#{animation}'.")
    options = replace(options, animation=options.animation or animation)
    return capture_of(path, partial(_read, resolve_clip(path)), options)


def capture_of(
    path: Path, read: Callable[[ReadOptions], Reading | MarkerReading], options: ReadOptions
) -> Capture:
    """Recognises and calibrates what `read` gives for the options, completed from their mapping file."""
    mapping = read_mapping(options.rig) if options.rig else RigMapping()
    options = mapping.completing(options)
    reading, markers, problem = read(options), None, ""
    if isinstance(reading, MarkerReading):
        reading, markers, problem = fit_markers(path, reading, options, mapping.markers)
    reading = with_short_tips(reading)
    motion, humanoid = replace(reading.motion, fps=options.fps or reading.motion.fps), None
    try:
        humanoid = None if problem else recognise(motion, mapping.joints)
    except InputError as error:
        if mapping.joints:
            raise InputError(f"{options.rig} does not fit {path}. {error}") from error
        problem = f"{path}: {error}"
    unit, up, assumed = calibrate(reading, humanoid, options)
    if markers is not None:
        markers = markers._replace(points=unit * markers.points @ world_from_file(up).T, fps=motion.fps)
    motion, notes = to_world(motion, unit, up), reading.notes + assumed
    if humanoid is not None and (depth := depth_underground(motion, humanoid)):
        notes += (
            f"The feet stand {depth:.2f} m below height 0. A BVH keeps that; a GLB of one motion is raised.",
        )
    title = reading.title or path.stem
    return Capture(motion, humanoid, notes, problem, markers, reading.true_seconds, reading.seams, title)


def _read(path: Path, options: ReadOptions) -> Reading | MarkerReading:
    refuse_smpl(path)
    if (reader := READERS.get(path.suffix.lower())) is None:
        read_bytes(path)  # a missing or empty file is the truer reason
        raise InputError(f"{path} is not in a format that Hangtime reads; use {', '.join(READERS)}.")
    result: Reading | MarkerReading | Motion = _imported(reader)(path, options)
    if not isinstance(result, Motion):
        return result
    style = result.skeleton.style
    return Reading(to_file(result), (), style.metres_per_unit, style.up_axis)


def check_writable(path: Path) -> None:
    """Refuses an unknown extension, so that a command can do so before its slow work."""
    if path.suffix.lower() not in WRITERS:
        raise InputError(f"Cannot write a motion to {path}; end its name with {' or '.join(WRITERS)}.")


def write_motion(path: Path, motion: Motion, **details: object) -> None:
    """`details` go to the format's writer."""
    check_writable(path)
    if not (len(motion) and np.isfinite(motion.root_positions).all() and np.isfinite(motion.rotations).all()):
        raise InputError(f"Cannot write {path}: the motion is empty or not finite; check its source.")
    if path.suffix.lower() == ".glb":
        details.setdefault("name", path.stem)  # engines list an animation by its name
    with replacing(path) as temporary:
        _imported(WRITERS[path.suffix.lower()])(temporary, motion, **details)


def _imported(name: str) -> Any:
    module, function = name.split(":")
    return getattr(importlib.import_module(module), function)
