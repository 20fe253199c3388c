"""The Python constants that the library's C needs, as C."""

import math
import zlib
from collections.abc import Iterable

from precompute.export.checks import SETTINGS
from precompute.export.contents import Kit
from precompute.export.data_files import LEVEL_PREFIX, moves_prefix
from precompute.levels.model import FARTHEST, MOST_TRIANGLES
from solver.control.level import layout
from solver.control.level.queries import NO_FLOOR
from solver.control.runner import runners, state, stepping

_NUMBERS = {
    "STICK_X": stepping.STICK_X,
    "STICK_Z": stepping.STICK_Z,
    "JUMP": stepping.JUMP,
    "LONGEST_DT": runners._LONGEST_DT,
    "LARGEST_ARGUMENT": runners._FARTHEST,
    "GRID_FIELDS": layout.GRID_FIELDS,
    "CELL_FIELDS": layout.CELL_FIELDS,
    "ENTRY_FIELDS": layout.ENTRY_FIELDS,
    "FACE_FIELDS": layout.FACE_FIELDS,
    "NO_FLOOR": NO_FLOOR,
    "FARTHEST_VERTEX": FARTHEST,
    "MOST_TRIANGLES": MOST_TRIANGLES,
}
# hangtime.h has fixed these numbers for good, and they pass between it and the kernels unconverted.
_PUBLISHED = {
    "FOOTFALL": state.FOOTFALL,
    "TAKE_OFF": state.TAKE_OFF,
    "TOUCHDOWN": state.TOUCHDOWN,
    "FALL": state.FELL,
    "BOTH": state.BOTH_FEET,
    **{name.upper(): number for number, name in enumerate(SETTINGS)},
}


def constants_header(kit: Kit) -> str:
    lines = [f"#define {name} ({_literal(number)})" for name, number in _NUMBERS.items()]
    lines += [f'_Static_assert(HANGTIME_{name} == {value}, "");' for name, value in _PUBLISHED.items()]
    lines.append(_table("uint8_t MOVES_PREFIX", moves_prefix(kit)))
    lines.append(_table("uint8_t LEVEL_PREFIX", LEVEL_PREFIX))
    lines.append(_table("uint32_t CRC_TABLES", (_crc(byte, k) for k in range(8) for byte in range(256))))
    return "\n".join(lines) + "\n"


def _literal(number: float) -> str:
    return repr(number) if math.isfinite(number) else repr(number).replace("inf", "INFINITY")


def _table(declaration: str, numbers: Iterable[int]) -> str:
    return f"static const {declaration}[] = {{{', '.join(map(hex, numbers))}}};"


def _crc(byte: int, zeros_after: int) -> int:
    """Without the inversions at each end."""
    return zlib.crc32(bytes([byte]) + bytes(zeros_after), 0xFFFFFFFF) ^ 0xFFFFFFFF
