"""The keyframe file: a compressed `.npz` of plain arrays and a JSON header. docs/keyframes.md lists them."""

import dataclasses
import io
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from precompute.family_file import DAMAGE, is_family_file
from precompute.formats.axes import UP_AXES
from precompute.formats.limits import FPS_RANGE, MAX_VALUE, check_size
from precompute.formats.reading import ReadOptions
from precompute.formats.text import read_bytes
from precompute.output import replacing
from solver.body.errors import InputError
from solver.body.motion import Motion
from solver.body.skeleton import FileStyle, Skeleton
from solver.keyframes.keys import Keys

VERSION = 1
_HEADER = "hangtime_keys"
_CURVES = ("slerp", "spline")
_REMEDY = "make one with `hangtime keyframes`"


def save_keys(path: Path, keys: Keys) -> None:
    """A pose that several keys show is stored once."""
    poses, skeleton = keys.poses, keys.poses.skeleton
    header = {"version": VERSION, "fps": poses.fps, "length": keys.length, "curve": _CURVES[keys.smooth]}
    header |= {"names": skeleton.names, "style": dataclasses.asdict(skeleton.style)}
    stored, shown = keys.distinct_poses()
    arrays: dict[str, Any] = {_HEADER: json.dumps(header).encode()}
    arrays |= {name: getattr(skeleton, name) for name in ("parents", "offsets", "end_sites")}
    arrays |= {"frames": keys.frames, "cuts": keys.cuts, "pose": shown}
    values = {"root_positions": poses.root_positions, "rotations": poses.rotations[stored]}
    if poses.translations is not None:
        values["translations"] = poses.translations[stored]
    if keys.spins is not None:
        values["spins"] = keys.spins
    arrays |= {name: array.astype(np.float32) for name, array in values.items()}
    with replacing(path) as temporary, temporary.open("wb") as file:
        np.savez_compressed(file, **arrays)


def read_recovered(path: Path, options: ReadOptions) -> Motion:
    return load_keys(path).recover()


def load_keys(path: Path) -> Keys:
    if is_family_file(path):
        raise InputError(f"{path} is a family of motions, not one clip; take one out with `hangtime sample`.")
    data = read_bytes(path)
    if not data.startswith(b"PK") or f"{_HEADER}.npy".encode() not in data:
        raise InputError(f"{path} is not a keyframe file; {_REMEDY}.")
    try:
        with np.load(io.BytesIO(data), allow_pickle=False) as arrays:
            return _read(path, arrays)
    except InputError:
        raise
    except (OSError, MemoryError, OverflowError, *DAMAGE) as error:
        raise InputError(f"{path} is a damaged keyframe file ({error}); {_REMEDY}.") from error


def _read(path: Path, arrays: Mapping[str, Any]) -> Keys:
    header = json.loads(arrays[_HEADER].item())
    if header["version"] > VERSION:
        raise InputError(
            f"{path} is a version {header['version']} keyframe file and this Hangtime reads up to version "
            f"{VERSION}; update Hangtime."
        )
    skeleton, length, fps = _skeleton(header, arrays), int(header["length"]), float(header["fps"])
    check_size(path, length, len(skeleton))
    frames, cuts, shown = (
        arrays[name].astype(np.int64, casting="same_kind") for name in ("frames", "cuts", "pose")
    )
    rising = len(frames) > 0 and frames[0] == 0 and (np.diff(frames) > 0).all()
    _require(rising and frames[-1] in (0, length - 1) and length > 0, "frames must rise from 0 to the last")
    _require(np.isin([cuts, cuts - 1], frames).all(), "each cut and the frame before it must be keys")
    _require(shown.shape == frames.shape and shown.min() >= 0, "pose must give a row for each key")
    _require(FPS_RANGE[0] <= fps <= FPS_RANGE[1], "the frame rate is out of range")
    rotations = _values(arrays, "rotations", (len(skeleton), 4))[shown]
    _require(np.linalg.norm(rotations, axis=-1).min() > 1e-3, "a quaternion is zero")
    roots = _values(arrays, "root_positions", (3,))
    _require(len(roots) == len(frames), "root_positions must have a row for each key")
    offsets = _values(arrays, "translations", (len(skeleton), 3))[shown] if "translations" in arrays else None
    spins = _values(arrays, "spins", (len(skeleton), 4)) if "spins" in arrays else None
    _require(spins is None or len(spins) == len(frames) > 1, "spins must have a row for each key")
    poses = Motion(skeleton, fps, roots, rotations, offsets)
    return Keys(frames, poses, length, bool(_CURVES.index(header["curve"])), np.unique(cuts), spins)


def _skeleton(header: Mapping[str, Any], arrays: Mapping[str, Any]) -> Skeleton:
    names, style = tuple(map(str, header["names"])), header["style"]
    parents, ends = arrays["parents"].astype(np.int64), arrays["end_sites"].astype(bool)
    offsets, unit = _values(arrays, "offsets", (3,)), float(style["metres_per_unit"])
    _require(parents.shape == ends.shape == offsets.shape[:1] == (len(set(names)),), "the joints disagree")
    in_order = (parents[1:] >= 0).all() and (parents < np.arange(len(names))).all()
    _require(in_order and parents[0] == -1, "a joint comes before its parent")
    _require(0 < unit < MAX_VALUE and style["up_axis"] in UP_AXES, "the unit or the up axis is unknown")
    channels = tuple(tuple(map(str, joint)) for joint in style["channels"])
    return Skeleton(names, parents, offsets, ends, FileStyle(unit, style["up_axis"], channels))


def _values(arrays: Mapping[str, Any], name: str, row: tuple[int, ...]) -> Any:
    values = arrays[name].astype(float)
    _require(values.shape[1:] == row, f"each row of {name} must have the shape {row}")
    _require((np.abs(values) < MAX_VALUE).all(), f"{name} holds a value that is not a usable number")
    return values


def _require(holds: object, otherwise: str) -> None:
    if not holds:
        raise ValueError(otherwise)
