"""Numbers as exporters spell them."""

import math
import re
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path

import numpy as np

from precompute.io.formats.limits import FPS_RANGE, MAX_VALUE
from precompute.io.formats.text.decimals import parse_rows
from precompute.io.formats.text.decoding import fault
from solver.body.arrays import Floats

_USUAL_RATES = (
    30,
    60,
    120,
    24,
    25,
    50,
    100,
    90,
    240,
    30000 / 1001,
    60000 / 1001,
    120000 / 1001,
    24000 / 1001,
)
# 1,055.27 or 1.055,27: with both marks present, neither can be mistaken.
_GROUPED = re.compile(r"[-−+]?[0-9]{1,3}([,.'’ \u00a0\u202f])[0-9]{3}(?:\1[0-9]{3})*(?!\1)[.,][0-9]+")
_LENGTH_UNITS = {
    ("mm", "milli"): 0.001,
    ("cm", "centi"): 0.01,
    ("dm", "deci"): 0.1,
    ("m",): 1.0,
    ("in",): 0.0254,
    ("ft", "feet", "foot"): 0.3048,
}


def plain(text: str) -> str:
    """With decimal points for decimal commas, and ASCII minus signs."""
    return text.replace(",", ".").replace("−", "-")


def number_or_nan(word: str) -> float:
    try:
        value = float(plain(word))
    except ValueError:
        if (grouped := _GROUPED.fullmatch(word.strip())) is None:
            return math.nan
        value = float(plain(grouped[0].replace(grouped[1], "")))
    return value if abs(value) <= MAX_VALUE else math.nan


def number(word: str, path: Path, line: int) -> float:
    if math.isnan(value := number_or_nan(word)):
        raise fault(path, line, f"{word[:30]!r} is not a usable number; correct it or export the file again")
    return value


def numbers(words: Sequence[str], count: int, path: Path, line: int) -> list[float]:
    if len(words) != count:
        raise fault(path, line, f"expected {count} numbers but found {len(words)}; export the file again")
    return [number(word, path, line) for word in words]


def regular_table(text: str, width: int) -> Floats | None:
    """(rows, width) at compiled speed; None unless every row has `width` usable numbers."""
    table = parse_rows(text.encode(errors="replace"), width)
    return table if table is None or np.abs(table).max(initial=0) <= MAX_VALUE else None


def length_unit(name: str) -> float | None:
    """Metres per unit for a name in a header, such as `mm` or `Meters`."""
    name = name.strip().lower()
    return next((unit for starts, unit in _LENGTH_UNITS.items() if name.startswith(starts)), None)


def usable_rate(fps: float) -> bool:
    return FPS_RANGE[0] <= fps <= FPS_RANGE[1]


def rate_of(frame_time: str) -> float:
    """Frames per second, or NaN. A rounded time such as .0083333 gives the rate that was meant."""
    seconds = number_or_nan(frame_time)
    if not (seconds > 0 and usable_rate(1 / seconds)):
        return math.nan
    whole = max(1, round(1 / seconds))
    if abs(whole * seconds - 1) < 1e-9:
        return float(whole)
    last_digit = 10.0 ** int(Decimal(plain(frame_time)).as_tuple().exponent)
    slack = min(max(last_digit, 1e-6 * seconds), 0.025 * seconds)
    return float(
        next((rate for rate in (*_USUAL_RATES, whole) if abs(1 / rate - seconds) < slack), 1 / seconds)
    )
