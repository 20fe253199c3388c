"""Tricks: key poses of a flight, written in TOML as anatomical angles."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.vocabulary import ANGLES, angle_values, pose
from precompute.io.bundled import asset_path, bundled_files, bundled_or_own
from precompute.io.formats.text.toml_table import Table, read_table
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.t_pose import FORWARD, LEFT
from solver.flight.joints import past_limits
from solver.flight.key_poses import MOST_KEYS, KeyPoses, Launch
from solver.flight.turns import Turns

# The paper's M1 to M7.
SKILLS = (
    "back-layout",
    "back-tuck",
    "double-back-tuck",
    "barani",
    "rudi",
    "half-in-one-and-a-half",
    "rudi-out",
)
_ATTITUDE = ("somersault", "tilt", "twist")
_SHORTEST_GAP, _LONGEST_FLIGHT = 0.01, 10.0  # seconds
_FASTEST_TURN = np.radians(3600)  # a second; twice a skater's


class Trick(NamedTuple):
    """
    times, slack: (keys,), seconds and radians. heading: at take-off, radians about +Y.
    attitudes: (keys, 3), the pelvis's somersault, tilt and twist. angles: (keys, len(ANGLES)). Radians.
    """

    launch: Launch
    heading: float
    times: Floats
    attitudes: Floats
    angles: Floats
    slack: Floats

    def key_poses(self, body: Body) -> KeyPoses:
        (somersaults, tilts, twists), facing = self.attitudes.T, rot.yaw(self.heading)
        attitude = rot.multiply(rot.exp(np.outer(-tilts, FORWARD)), rot.yaw(twists))
        attitude = rot.multiply(facing, rot.multiply(rot.exp(np.outer(somersaults, LEFT)), attitude))
        rotations, hips = pose(body, self.angles), body.humanoid.hips
        rotations[:, hips] = rot.multiply(attitude, body.t_pose_world[1][hips])
        turns = Turns(rot.rotate(facing, LEFT), somersaults, twists)
        return KeyPoses(self.times, rotations, turns, self.launch, self.slack)


def is_trick(name: str) -> bool:
    """As against a clip, which may be TOML too: the keys of a jump mark its take-off as an event."""
    if Path(name).suffix.lower() not in ("", ".toml") or name in bundled_files("poses"):
        return False
    return not any(
        "event" in key for key in read_table(bundled_or_own(name, "tricks", "skill")).rows("keys", "key")
    )


def read_trick(name: str | Path) -> Trick:
    """A bundled skill by its name, or a TOML file."""
    table = read_table(bundled_or_own(name, "tricks", "skill"))
    table.only("launch", "shapes", "keys")
    launch = table.table("launch").only("position", "velocity", "heading")
    shapes = _shapes(read_table(asset_path("trick_shapes.toml"))) | _shapes(table)
    keys = table.rows("keys", "key")
    if not 2 <= len(keys) <= MOST_KEYS:
        raise table.error(
            f"it has {len(keys)} [[keys]]; give from 2 to {MOST_KEYS}, from take-off to landing"
        )
    times = _times(keys)
    angles, body = np.array([_key_angles(key, shapes) for key in keys]), bundled_body()
    for key, joint in past_limits(body, pose(body, angles))[:1]:
        raise keys[key].error(f"{body.skeleton.names[joint]} is bent past its limit; ease its angles")
    return Trick(
        Launch(np.array(launch.numbers("position", 3, (0, 1, 0))), np.array(launch.numbers("velocity", 3))),
        np.radians(launch.number("heading", 0.0)),
        times,
        _attitudes(keys, times),
        angles,
        np.radians([key.number("slack", 0.0, within=(0, 120)) for key in keys]),
    )


def _shapes(file: Table) -> dict[str, Floats]:
    return {name: _angles(fields) for name, fields in file.table("shapes").tables().items()}


def _times(keys: list[Table]) -> Floats:
    times = np.array([key.number("time", within=(0, _LONGEST_FLIGHT)) for key in keys])
    for key, previous, time in zip(keys[1:], times[:-1], times[1:], strict=True):
        if time < previous + _SHORTEST_GAP - 1e-9:
            raise key.error(
                f"its time, {time:g} s, does not follow the previous key's {previous:g} s; "
                f"put the keys in order of time, at least {_SHORTEST_GAP:g} s apart"
            )
    return np.asarray(times - times[0])


def _attitudes(keys: list[Table], times: Floats) -> Floats:
    """A key that gives no twist keeps the previous key's."""
    rows, twist = [], 0.0
    for key in keys:
        twist = key.number("twist", twist)
        rows.append((key.number("somersault"), key.number("tilt", 0.0, within=(-90, 90)), twist))
    attitudes = np.radians(rows)
    for key, rate in zip(keys[1:], np.abs(np.diff(attitudes, axis=0)).max(1) / np.diff(times), strict=True):
        if rate > _FASTEST_TURN:
            raise key.error(f"nobody turns {np.degrees(rate):.0f}° a second; give it more time or less turn")
    return attitudes


def _key_angles(key: Table, shapes: dict[str, Floats]) -> Floats:
    base = shapes[key.choice("shape", shapes)] if "shape" in key else np.zeros(len(ANGLES))
    return _angles(key.without("time", "shape", "slack", *_ATTITUDE), base)


def _angles(fields: Table, base: Floats | None = None) -> Floats:
    for name in ("turn", "lean", "tilt"):
        if name in fields:
            raise fields.error(f"'{name}' has no place here; each key's {', '.join(_ATTITUDE)} turn the body")
    try:
        return angle_values(fields.values, base)
    except InputError as error:
        raise fields.error(str(error)) from None
