"""Floor vectors: a horizontal (x, z) as the complex number z + ix.

A heading is then the vector's angle, `1j * forward` points left, and multiplying turns.
"""

import numpy as np

from solver.body.algebra import Quat, Vec, exp
from solver.body.compiled import formula


@formula
def flat(vector: Vec) -> complex:
    return complex(vector[2], vector[0])


@formula
def raised(point: complex, height: float) -> Vec:
    return point.imag, height, point.real


@formula
def along(a: complex, b: complex) -> float:
    """The dot product."""
    return a.real * b.real + a.imag * b.imag


@formula
def length(vector: complex) -> float:
    return float(np.sqrt(along(vector, vector) + 1e-30))


@formula
def towards(vector: complex) -> complex:
    """Of length 1, or 0 for the zero vector."""
    return vector * (1.0 / length(vector))


@formula
def limited(vector: complex, longest: float) -> complex:
    return vector * min(longest / length(vector), 1.0)


@formula
def facing(heading: float) -> complex:
    return complex(np.cos(heading), np.sin(heading))


@formula
def heading_of(vector: complex) -> float:
    return float(np.arctan2(vector.imag, vector.real))


@formula
def shortest_turn(angle: float) -> float:
    """The half turn goes left; the nudge keeps rounding from choosing its side."""
    return float(angle - 2.0 * np.pi * np.floor((angle + np.pi - 1e-6) / (2.0 * np.pi)))


@formula
def leaning(lean: complex) -> Quat:
    """The rotation that tips the vertical towards `lean`, by its length in radians."""
    return exp((lean.real, 0.0, -lean.imag))


@formula
def outward(side: int) -> float:
    """1 for the left foot, and −1 for the right."""
    return 1.0 - 2.0 * side


@formula
def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)


@formula
def ramp(value: float, start: float, end: float) -> float:
    """From 0 at `start` to 1 at `end`, and level beyond."""
    return clamp((value - start) / (end - start), 0.0, 1.0)


@formula
def between(first: float, second: float, share: float) -> float:
    return first + share * (second - first)
