"""What an object named `start` means."""

import re
from collections.abc import Sequence

import numpy as np

from precompute.levels.model import Point
from solver.body.arrays import Floats

_NUMBERED = re.compile(r"start(\.\d+|_[a-z]+\.\d+|_(cube|cone|plane|sphere|cylinder|mesh))")
_WIDEST_MARKER = 1.5  # metres


def find_start(names: Sequence[str]) -> int | None:
    """In any letter case. Failing that, as Blender renames it: start.001, or start_Cube in an older OBJ."""
    tidy = [name.strip().lower() for name in names]
    if "start" in tidy:
        return tidy.index("start")
    return next((index for index, name in enumerate(tidy) if _NUMBERED.fullmatch(name)), None)


def is_marker(points: Floats) -> bool:
    """A small mesh only marks the spot, and is no part of the level. A larger one is a platform."""
    return bool(np.ptp(points[:, ::2], axis=0).max() < _WIDEST_MARKER)


def top_of(points: Floats) -> Point:
    x, _, z = (points.min(0) + points.max(0)) / 2
    return float(x), float(points[:, 1].max()), float(z)
