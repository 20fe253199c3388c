"""The mapping file, in which the user says what a rig's joints and units are."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from precompute.character.markers.landmarks import ROLES as MARKER_ROLES
from precompute.character.rig.calibration import UNITS
from precompute.character.rig.recognition import ROLES
from precompute.io.formats.axes import UP_AXES
from precompute.io.formats.reading import ReadOptions
from precompute.io.formats.text.numerals import usable_rate
from precompute.io.formats.text.toml_table import Table, read_table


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


def parse_unit(value: str) -> float:
    """Metres per unit, from a number or one of UNITS; ValueError holds a clause for the user."""
    try:
        unit = UNITS.get(value.strip().lower()) or float(value)
    except ValueError:
        unit = 0.0
    if not 1e-9 <= unit <= 1e6:
        raise ValueError(f"{value!r} is not a unit; give metres per unit, or one of {', '.join(UNITS)}")
    return unit


def parse_up(value: str) -> str:
    if (axis := value.strip().lower().removeprefix("+")) not in UP_AXES:
        raise ValueError(f"{value!r} is not an axis; choose from {', '.join(UP_AXES)}")
    return axis


def parse_fps(value: str) -> float:
    try:
        fps = float(value)
    except ValueError:
        fps = 0.0
    if not usable_rate(fps):
        raise ValueError(f"{value!r} is not a frame rate; give frames per second, such as 60")
    return fps


def read_mapping(path: Path) -> RigMapping:
    table = _in_lower_case(read_table(path)).only("unit", "up", "fps", "joints", "markers")
    return RigMapping(
        table.parsed("unit", parse_unit),
        table.parsed("up", parse_up),
        table.parsed("fps", parse_fps),
        _names(table.table("joints"), ROLES),
        _names(table.table("markers"), MARKER_ROLES),
    )


def _in_lower_case(table: Table) -> Table:
    return replace(table, values={key.lower(): value for key, value in table.values.items()})


def _names(table: Table, roles: tuple[str, ...]) -> dict[str, str]:
    names = _in_lower_case(table).only(*roles)
    return {role: names.text(role).strip() for role in names.values}
