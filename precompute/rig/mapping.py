"""The mapping file, in which the user says what a rig's joints and units are."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from precompute.formats.axes import UP_AXES
from precompute.formats.numerals import usable_rate
from precompute.formats.reading import ReadOptions
from precompute.formats.text import read_toml
from precompute.markers.landmarks import ROLES as MARKER_ROLES
from precompute.rig.calibration import UNITS
from precompute.rig.recognition import ROLES
from solver.body.errors import InputError

_KEYS = ("unit", "up", "fps", "joints", "markers")


@dataclass(frozen=True)
class RigMapping:
    """joints: the file's name for each role. markers: the file's name for each of the usual markers."""

    unit: float | None = None
    up: str | None = None
    fps: float | None = None
    joints: Mapping[str, str] = field(default_factory=dict)
    markers: Mapping[str, str] = field(default_factory=dict)

    def completing(self, options: ReadOptions) -> ReadOptions:
        """Flags win over the mapping file."""
        unit, up, fps = options.unit or self.unit, options.up or self.up, options.fps or self.fps
        return replace(options, unit=unit, up=up, fps=fps)


def parse_unit(value: object) -> float:
    """Metres per unit, from a number or one of UNITS; ValueError holds a clause for the user."""
    try:
        unit = UNITS.get(str(value).strip().lower()) or float(str(value))
    except ValueError:
        unit = 0.0
    if not 1e-9 <= unit <= 1e6:
        raise ValueError(f"{value!r} is not a unit; give metres per unit, or one of {', '.join(UNITS)}")
    return unit


def parse_up(value: object) -> str:
    if (axis := str(value).strip().lower().removeprefix("+")) not in UP_AXES:
        raise ValueError(f"{value!r} is not an axis; choose from {', '.join(UP_AXES)}")
    return axis


def parse_fps(value: object) -> float:
    try:
        fps = float(str(value))
    except ValueError:
        fps = 0.0
    if not usable_rate(fps):
        raise ValueError(f"{value!r} is not a frame rate; give frames per second, such as 60")
    return fps


def read_mapping(path: Path) -> RigMapping:
    table = {key.lower(): value for key, value in read_toml(path).items()}
    try:
        _check_keys(table, _KEYS)
        return RigMapping(
            parse_unit(table["unit"]) if "unit" in table else None,
            parse_up(table["up"]) if "up" in table else None,
            parse_fps(table["fps"]) if "fps" in table else None,
            _names(table, "joints", ROLES),
            _names(table, "markers", MARKER_ROLES),
        )
    except ValueError as error:
        raise InputError(f"{path}: {error}.") from error


def _check_keys(table: Mapping[str, object], known: tuple[str, ...]) -> None:
    if unknown := [key for key in table if key not in known]:
        raise ValueError(f"there is no key {unknown[0]!r}; choose from {', '.join(known)}")


def _names(table: Mapping[str, object], key: str, roles: tuple[str, ...]) -> dict[str, str]:
    names = table.get(key, {})
    if not isinstance(names, dict) or not all(isinstance(name, str) for name in names.values()):
        raise ValueError(f"[{key}] must be a table of names; put each name in quotes")
    names = {role.lower(): name.strip() for role, name in names.items()}
    _check_keys(names, roles)
    return names
