"""The C library's functions from arithmetic alone, to within a few units in the last place.

Each reduces its argument to a short range and sums a Taylor series there.
"""

import math

import numpy as np

from solver.body.compiled import formula

# Each in two parts. The first has few enough bits that its multiples are exact.
_QUARTER_TURN = 1.5707963267341256, 6.077100506506192e-11
_LOG_OF_2 = 0.6931471803691238, 1.9082149292705877e-10
_ATAN_OF_EIGHTHS = np.array(
    [
        0.0,
        0.12435499454676144,
        0.24497866312686414,
        0.35877067027057225,
        0.4636476090008061,
        0.5585993153435624,
        0.6435011087932844,
        0.7188299996216245,
        0.7853981633974483,
    ]
)
_SINE = tuple((-1) ** k / math.factorial(2 * k + 1) for k in range(1, 9))
_COSINE = tuple((-1) ** k / math.factorial(2 * k) for k in range(1, 9))
_ATAN = tuple((-1) ** k / (2 * k + 1) for k in range(1, 9))
_ATANH = tuple(1 / (2 * k + 1) for k in range(1, 9))
_EXP_EVEN = tuple(1 / math.factorial(2 * k) for k in range(1, 9))
_EXP_ODD = tuple(1 / math.factorial(2 * k + 1) for k in range(8))
_LARGEST_ANGLE = 1e15  # radians; they lose accuracy from 1e6
_LEAST_EXPONENT, _MOST_EXPONENT = -708.0, 709.0
_BIAS, _FRACTION_BITS = 1023, 52  # of a float64
_HUGE, _TINY = 2.0**500, 2.0**-500


@formula
def _series(c: tuple[float, ...], x: float) -> float:
    """Of eight coefficients, in pairs so that a processor can work on several at once."""
    square = x * x
    low = (c[0] + c[1] * x) + (c[2] + c[3] * x) * square
    high = (c[4] + c[5] * x) + (c[6] + c[7] * x) * square
    return low + high * (square * square)


@formula
def _turned_sine(x: float, quarters: int) -> float:
    """sin(x + quarters × π/2)."""
    if not abs(x) < _LARGEST_ANGLE:
        return math.nan
    if abs(x) > math.pi / 4:
        whole = np.floor(x * (2 / math.pi) + 0.5)
        x = (x - whole * _QUARTER_TURN[0]) - whole * _QUARTER_TURN[1]
        quarters += int(whole)
    square = x * x
    value = (
        1.0 + square * _series(_COSINE, square) if quarters & 1 else x + x * square * _series(_SINE, square)
    )
    return -value if quarters & 2 else value


@formula
def sin(x: float) -> float:
    return _turned_sine(x, 0)


@formula
def cos(x: float) -> float:
    return _turned_sine(x, 1)


@formula
def tan(x: float) -> float:
    return sin(x) / cos(x)


@formula
def atan2(y: float, x: float) -> float:
    """The sign of a zero is ignored, as processors differ on the lesser of two zeros."""
    if math.isnan(x) or math.isnan(y):
        return math.nan
    is_steep = abs(y) > abs(x)
    rise = abs(x) if is_steep else abs(y)
    run = abs(y) if is_steep else abs(x)
    if run == 0.0:
        return 0.0
    slope = 1.0 if rise == run else rise / run
    eighths = int(8.0 * slope + 0.5)
    rest = (slope - 0.125 * eighths) / (1.0 + slope * 0.125 * eighths)
    square = rest * rest
    angle = float(_ATAN_OF_EIGHTHS[eighths] + (rest + rest * square * _series(_ATAN, square)))
    if is_steep:
        angle = math.pi / 2 - angle
    if x < 0.0:
        angle = math.pi - angle
    return -angle if y < 0.0 else angle


@formula
def atan(x: float) -> float:
    return atan2(x, 1.0)


@formula
def asin(x: float) -> float:
    return atan2(x, np.sqrt((1.0 - x) * (1.0 + x)))


@formula
def acos(x: float) -> float:
    return atan2(np.sqrt((1.0 - x) * (1.0 + x)), x)


@formula
def _small_expm1(x: float) -> float:
    square = x * x
    return x * _series(_EXP_ODD, square) + square * _series(_EXP_EVEN, square)


@formula
def exp(x: float) -> float:
    if not _LEAST_EXPONENT < x < _MOST_EXPONENT:
        return 0.0 if x < 0.0 else x * math.inf
    doublings = np.floor(x * (1 / _LOG_OF_2[0]) + 0.5)
    rest = (x - doublings * _LOG_OF_2[0]) - doublings * _LOG_OF_2[1]
    scale = np.int64((int(doublings) + _BIAS) << _FRACTION_BITS).view(np.float64)
    return float((1.0 + _small_expm1(rest)) * scale)


@formula
def expm1(x: float) -> float:
    return _small_expm1(x) if abs(x) < 0.5 else exp(x) - 1.0


@formula
def tanh(x: float) -> float:
    change = expm1(-2.0 * abs(x))
    return math.copysign(change / (2.0 + change), x)


@formula
def log(x: float) -> float:
    if not 0.0 < x < math.inf:
        return -math.inf if x == 0.0 else x if x > 0.0 else math.nan
    doublings = 0
    if x < _TINY:
        x *= _HUGE
        doublings = -500
    bits = np.float64(x).view(np.int64)
    exponent = int(bits >> _FRACTION_BITS) - _BIAS
    fraction = np.int64(bits - (exponent << _FRACTION_BITS)).view(np.float64)
    if fraction * fraction > 2.0:
        fraction *= 0.5
        exponent += 1
    doublings += exponent
    ratio = (fraction - 1.0) / (fraction + 1.0)
    square = ratio * ratio
    fourth = square * square
    tail = _series(_ATANH, square) + (fourth * fourth) * (fourth * fourth) * (1 / 19 + square / 21)
    rest = 2.0 * (ratio + ratio * square * tail)
    return float(doublings * _LOG_OF_2[0] + (rest + doublings * _LOG_OF_2[1]))


@formula
def power(x: float, y: float) -> float:
    """Its error grows with the logarithm of the result."""
    if y == 2.0:
        return x * x
    if y == 0.0:
        return 1.0
    if x < 0.0 and y != np.floor(y):
        return math.nan
    size = exp(y * log(abs(x)))
    return -size if x < 0.0 and 0.5 * y != np.floor(0.5 * y) else size


@formula
def hypot(x: float, y: float) -> float:
    size = abs(x) + abs(y)
    if _TINY < size < _HUGE:
        return float(np.sqrt(x * x + y * y))
    scale = 2.0**-600 if size > 1.0 else 2.0**600
    return float(np.sqrt((x * scale) * (x * scale) + (y * scale) * (y * scale)) / scale)


# By their names in C.
REPLACEMENTS = {
    "pow": power,
    **{one.__name__: one for one in (sin, cos, tan, atan2, atan, asin, acos, exp, expm1, tanh, log, hypot)},
}
