"""The key-pose file: timed poses, and the moments at which the feet leave and meet the ground."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.formats.text import read_toml
from precompute.keyposes.vocabulary import ANGLES, angle_columns, angle_values
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.humanoid import SIDES

VERSION = 1
FPS = 60
# A jump's feet are posed against the floor and not against the shin, so `heel` takes the ankle's place.
HEELS = angle_columns("ankle")
_FEET = {"heel": "ankle", **{f"{side}_heel": f"{side}_ankle" for side in SIDES}}
_EVENTS = ("take-off", "touchdown")
_LONGEST = 30.0  # s
_SHORTEST_PHASE = 6  # frames


class Script(NamedTuple):
    """frames: (keys,), whole frames at `FPS`, from 0.

    angles: (keys, angles), radians, NaN where a key is silent. The `HEELS` columns hold each foot's pitch.
    flights: each one's take-off and touchdown frame.
    """

    frames: Floats
    angles: Floats
    flights: tuple[tuple[int, int], ...]


class _Key(NamedTuple):
    frame: int
    angles: Floats
    event: object


def read_script(path: Path) -> Script:
    table = read_toml(path, VERSION)
    try:
        return _script(table)
    except InputError as error:
        raise InputError(f"{path}: {error}") from error


def _script(table: Mapping[str, object]) -> Script:
    written, poses = table.get("keys"), table.get("poses", {})
    if not isinstance(written, list) or len(written) < 2:
        raise InputError("it is not a jump's key poses; give a clip, or write a list of two or more `keys`.")
    if unknown := sorted(set(table) - {"keys", "poses"}):
        raise InputError(f"there is no setting '{unknown[0]}'; choose from version, keys, poses.")
    named = _named_poses(poses)
    keys: list[_Key] = []
    for number, fields in enumerate(written, 1):
        try:
            keys.append(_key(fields, named, keys[-1].frame if keys else None))
        except InputError as error:
            raise InputError(f"in key {number}, {error}") from error
    if keys[-1].frame < _SHORTEST_PHASE:
        raise InputError(f"it is too short; make the last key's time at least {_SHORTEST_PHASE / FPS:g} s.")
    angles = np.array([key.angles for key in keys])
    angles[0] = np.nan_to_num(angles[0])
    return Script(np.array([key.frame for key in keys], float), angles, _flights(keys))


def _named_poses(poses: object) -> dict[str, Floats]:
    if not isinstance(poses, dict) or not all(isinstance(fields, dict) for fields in poses.values()):
        raise InputError("`poses` must hold tables of angles; write each under a heading like [poses.stand].")
    named: dict[str, Floats] = {}
    for name, fields in poses.items():
        try:
            named[name] = _angles(fields, named)
        except InputError as error:
            raise InputError(f"in pose '{name}', {error}") from error
    return named


def _angles(fields: Mapping[str, object], poses: Mapping[str, Floats]) -> Floats:
    base = fields.get("pose")
    if base is not None and not (isinstance(base, str) and base in poses):
        raise InputError(
            f"there is no pose {base!r}; choose from {', '.join(poses) or 'those under [poses]'}."
        )
    if set(fields) & set(_FEET.values()):
        raise InputError("the ankle follows from the foot; give `heel`, the degrees by which the heel is up.")
    named = {_FEET.get(name, name): value for name, value in fields.items() if name != "pose"}
    try:
        return angle_values(named, np.full(len(ANGLES), np.nan) if base is None else poses[base])
    except InputError as error:
        raise InputError(str(error).replace("ankle", "heel")) from error


def _key(fields: object, poses: Mapping[str, Floats], previous: int | None) -> _Key:
    time = fields.get("time") if isinstance(fields, dict) else None
    if not isinstance(fields, dict) or not isinstance(time, int | float) or not 0 <= time <= _LONGEST:
        raise InputError(f"there is no usable `time`; give it in seconds, from 0 to {_LONGEST:g}.")
    frame = round(time * FPS)
    if previous is None and frame != 0:
        raise InputError(f"the time is {time:g}; start at 0.")
    if previous is not None and frame <= previous:
        raise InputError(
            f"the time {time:g} is out of order; put it at least 1/{FPS} s after the key before."
        )
    angles = {name: value for name, value in fields.items() if name not in ("time", "event")}
    return _Key(frame, _angles(angles, poses), fields.get("event"))


def _flights(keys: list[_Key]) -> tuple[tuple[int, int], ...]:
    edges: list[int] = []
    for number, key in enumerate(keys, 1):
        if key.event is None:
            continue
        if key.event != (expected := _EVENTS[len(edges) % 2]):
            raise InputError(f"in key {number}, the event is {key.event!r}; the next must be '{expected}'.")
        if min(key.frame - max(edges, default=0), keys[-1].frame - key.frame) < _SHORTEST_PHASE:
            raise InputError(
                f"in key {number}, the {expected} comes too soon; keep events "
                f"{_SHORTEST_PHASE / FPS:g} s from each other and from both ends."
            )
        edges.append(key.frame)
    if len(edges) % 2:
        raise InputError("the last take-off never lands; add a key with event = 'touchdown'.")
    return tuple(zip(edges[::2], edges[1::2], strict=True))
