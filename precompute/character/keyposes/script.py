"""The key-pose file: timed poses, and the moments at which the feet leave and meet the ground."""

from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.character.keyposes.vocabulary import ANGLES, angle_columns, angle_values
from precompute.io.formats.text.toml_table import Table, read_table
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.humanoid import SIDES

VERSION = 2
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


def read_script(path: Path) -> Script:
    table = read_table(path, VERSION)
    if len(written := table.rows("keys", "key")) < 2:
        raise table.error("it is not a jump's key poses; give a clip, or write a list of two or more `keys`")
    poses: dict[str, Floats] = {}
    for name, fields in table.only("keys", "poses").table("poses").tables().items():
        poses[name] = angles_of(fields, poses)
    frames = _frames(written)
    if frames[-1] < _SHORTEST_PHASE:
        raise table.error(f"it is too short; make the last key's time at least {_SHORTEST_PHASE / FPS:g} s")
    angles = np.array([angles_of(key.without("time", "event"), poses) for key in written])
    angles[0] = np.nan_to_num(angles[0])
    return Script(np.array(frames, float), angles, _flights(written, frames))


def angles_of(fields: Table, poses: Mapping[str, Floats]) -> Floats:
    if "pose" in fields and not poses:
        raise fields.error("there is no pose to start from; write one under a heading like [poses.stand]")
    base = poses[fields.choice("pose", poses)] if "pose" in fields else np.full(len(ANGLES), np.nan)
    if any(ankle in fields for ankle in _FEET.values()):
        raise fields.error("the ankle follows from the foot; give `heel`, the degrees by which it is up")
    named = {_FEET.get(name, name): value for name, value in fields.without("pose").values.items()}
    try:
        return angle_values(named, base)
    except InputError as error:
        raise fields.error(str(error).replace("ankle", "heel")) from error


def _frames(keys: list[Table]) -> list[int]:
    frames: list[int] = []
    for key in keys:
        time = key.number("time", within=(0, _LONGEST))
        frame = round(time * FPS)
        if not frames and frame != 0:
            raise key.error(f"the time is {time:g}; start at 0")
        if frames and frame <= frames[-1]:
            raise key.error(f"the time {time:g} is out of order; put it at least 1/{FPS} s after the last")
        frames.append(frame)
    return frames


def _flights(keys: list[Table], frames: list[int]) -> tuple[tuple[int, int], ...]:
    edges: list[int] = []
    for key, frame in zip(keys, frames, strict=True):
        if "event" not in key:
            continue
        if (event := key.choice("event", _EVENTS)) != (expected := _EVENTS[len(edges) % 2]):
            raise key.error(f"the event is '{event}'; the next must be '{expected}'")
        if min(frame - max(edges, default=0), frames[-1] - frame) < _SHORTEST_PHASE:
            raise key.error(
                f"the {event} comes too soon; keep events {_SHORTEST_PHASE / FPS:g} s from each other "
                "and from both ends"
            )
        edges.append(frame)
    if len(edges) % 2:
        raise keys[-1].error("the last take-off never lands; add a key with event = 'touchdown'")
    return tuple(zip(edges[::2], edges[1::2], strict=True))
