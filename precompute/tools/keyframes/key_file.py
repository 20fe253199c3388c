"""The keyframe file, whose arrays docs/keyframes.md lists."""

from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from precompute.io.family_file import is_family_file
from precompute.io.formats.archive import Archive, Entries, checked_rows
from precompute.io.formats.limits import check_size
from precompute.io.formats.reading import ReadOptions
from precompute.io.formats.text.numerals import usable_rate
from solver.body.errors import InputError
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton
from solver.control.family.validation import require
from solver.keyframes.keys import Keys

_KEYS = Archive("hangtime_keys", 1, "keyframe file", "keyframes")
_CURVES = ("slerp", "spline")


def save_keys(path: Path, keys: Keys) -> None:
    """A pose that several keys show is stored once."""
    poses, (stored, shown) = keys.poses, keys.distinct_poses()
    header = {"fps": poses.fps, "length": keys.length, "curve": _CURVES[keys.smooth]}
    arrays: dict[str, Any] = {"frames": keys.frames, "cuts": keys.cuts, "pose": shown}
    values = {"root_positions": poses.root_positions, "rotations": poses.rotations[stored]}
    if poses.translations is not None:
        values["translations"] = poses.translations[stored]
    if keys.spins is not None:
        values["spins"] = keys.spins
    arrays |= {name: array.astype(np.float32) for name, array in values.items()}
    _KEYS.save(path, poses.skeleton, header, arrays)


def read_recovered(path: Path, options: ReadOptions) -> Motion:
    return load_keys(path).recover()


def load_keys(path: Path) -> Keys:
    if is_family_file(path):
        raise InputError(
            f"{path} is a family of motions, not one clip; take one out with `hangtime sample`, "
            "or play a chain with `hangtime play --family`."
        )
    return _KEYS.load(path, partial(_keys, path))


def _keys(path: Path, skeleton: Skeleton, header: Entries, arrays: Entries) -> Keys:
    length, fps, joints = int(header["length"]), float(header["fps"]), len(skeleton)
    check_size(path, length, joints)
    frames, cuts, shown = (
        arrays[name].astype(np.int64, casting="same_kind") for name in ("frames", "cuts", "pose")
    )
    rising = len(frames) > 0 and frames[0] == 0 and (np.diff(frames) > 0).all()
    require(rising and frames[-1] in (0, length - 1) and length > 0, "frames must rise from 0 to the last")
    require(np.isin([cuts, cuts - 1], frames).all(), "each cut and the frame before it must be keys")
    require(shown.shape == frames.shape and shown.min() >= 0, "pose must give a row for each key")
    require(usable_rate(fps), "the frame rate is out of range")
    rotations = checked_rows(arrays, "rotations", (joints, 4))[shown]
    require(np.linalg.norm(rotations, axis=-1).min() > 1e-3, "a quaternion is zero")
    roots = checked_rows(arrays, "root_positions", (3,))
    require(len(roots) == len(frames), "root_positions must have a row for each key")
    offsets = checked_rows(arrays, "translations", (joints, 3))[shown] if "translations" in arrays else None
    spins = checked_rows(arrays, "spins", (joints, 4)) if "spins" in arrays else None
    require(spins is None or len(spins) == len(frames) > 1, "spins must have a row for each key")
    poses = Motion(skeleton, fps, roots, rotations, offsets)
    return Keys(frames, poses, length, bool(_CURVES.index(header["curve"])), np.unique(cuts), spins)
