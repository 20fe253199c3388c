"""Checks of what a program hands to the public API, so that a wrong argument is an `InputError`."""

import os
from pathlib import Path
from typing import TypeVar

import numpy as np

from solver.body.arrays import Floats
from solver.body.errors import InputError

Kind = TypeVar("Kind")


def instance(value: object, kind: type[Kind], remedy: str) -> Kind:
    if not isinstance(value, kind):
        raise InputError(f"Expected a {kind.__name__}, not {value!r:.60}; {remedy}.")
    return value


def path_of(value: object) -> Path:
    if not isinstance(value, str | os.PathLike):
        raise InputError(f"{value!r:.60} is not a path; give the name of a file.")
    return Path(value)


def numbers_of(value: object, name: str) -> Floats:
    """Of any shape. They may be infinite."""
    try:
        numbers = np.asarray(value, float)
    except (TypeError, ValueError, OverflowError):
        numbers = np.array(np.nan)
    if np.isnan(numbers).any():
        raise InputError(
            f"{name} cannot be {value!r:.60}, which is not a number; give plain, finite numbers."
        )
    return numbers


def number_of(value: object, name: str) -> float:
    if (numbers := numbers_of(value, name)).size != 1:
        raise InputError(f"{name} cannot be {value!r:.60}; give one number.")
    return float(numbers.item())


def point_of(value: object, name: str) -> tuple[float, float]:
    numbers = numbers_of(value, name)
    if numbers.shape != (2,) or not np.isfinite(numbers).all():
        raise InputError(f"{name} cannot be {value!r:.60}; give a finite (x, z).")
    x, z = numbers.tolist()
    return x, z


def frames_of(value: object) -> slice | None:
    """A slice, a range or a pair (start, stop)."""
    if value is None:
        return None
    ends = (value.start, value.stop) if isinstance(value, slice | range) else value
    match ends:
        case [int() | np.integer() | None as start, int() | np.integer() | None as stop]:
            return slice(start, stop)
    raise InputError(f"frames cannot be {value!r:.60}; give whole numbers, as in slice(120, 340).")
