"""ASCII rows of decimal numbers to an array.

This is most of the time that a capture takes to load, and `np.loadtxt` is slower and knows no decimal comma.
"""

import numpy as np

from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import formula, lean_kernel

_NEWLINE, _SPACE, _PLUS, _COMMA, _MINUS, _POINT, _ZERO, _NINE, _BIG_E, _SMALL_E = b"\n +,-.09Ee"
_POWERS = 10.0 ** np.arange(100)


def parse_rows(text: bytes, width: int) -> Floats | None:
    """(rows, width), to within rounding of the last bit. A comma is a decimal point; blank lines are skipped.

    None if any line is not exactly `width` plain numbers: the caller then finds the fault at its leisure.
    """
    letters = dense(np.frombuffer(text + b"\n", np.uint8), np.uint8)
    values = np.empty(min(width * (text.count(b"\n") + 1), len(letters) // 2))
    count = _parse(letters, width, _POWERS, values)
    return None if count < 0 else values[:count].reshape(-1, width)


@formula
def _digits(letters: Ints, at: int, value: float) -> tuple[int, float]:
    while _ZERO <= letters[at] <= _NINE:
        value = 10 * value + (letters[at] - _ZERO)
        at += 1
    return at, value


@formula
def _sign(letters: Ints, at: int) -> tuple[int, float]:
    if letters[at] == _MINUS:
        return at + 1, -1.0
    return (at + 1 if letters[at] == _PLUS else at), 1.0


@formula
def _number(letters: Ints, at: int, powers: Floats) -> tuple[int, float]:
    """Where the number ends, or −1, and its value."""
    start, sign = _sign(letters, at)
    at, value = _digits(letters, start, 0.0)
    digits, exponent = at - start, 0.0
    if letters[at] == _POINT or letters[at] == _COMMA:
        start = at + 1
        at, value = _digits(letters, start, value)
        digits, exponent = digits + at - start, float(start - at)
    if letters[at] == _BIG_E or letters[at] == _SMALL_E:
        start, direction = _sign(letters, at + 1)
        at, size = _digits(letters, start, 0.0)
        exponent += direction * size if at > start else len(powers)
    if not 0 < digits < len(powers) or abs(exponent) >= len(powers) or letters[at] > _SPACE:
        return -1, 0.0
    power = powers[int(abs(exponent))]
    return at, sign * (value / power if exponent < 0 else value * power)


@lean_kernel
def _parse(letters: Ints, width: int, powers: Floats, values: Floats) -> int:
    """The count of values, or −1. `letters` ends with a newline, which stops every scan."""
    at = count = row_start = 0
    while at < len(letters):
        if letters[at] > _SPACE:
            at, value = _number(letters, at, powers)
            if at < 0 or count == len(values):
                return -1
            values[count] = value
            count += 1
            continue
        if letters[at] == _NEWLINE:
            if count != row_start and count != row_start + width:
                return -1
            row_start = count
        at += 1
    return count
