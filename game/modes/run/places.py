"""Points near other points."""

import math

import numpy as np

from game.render.scene import Vector
from solver.body.arrays import Floats


def above(position: Vector, height: float) -> Floats:
    return np.asarray(np.add(position, (0.0, height, 0.0)))


def beside(position: Vector, heading: float, leftwards: float) -> tuple[float, float, float]:
    x, y, z = position
    return x + leftwards * math.cos(heading), y, z - leftwards * math.sin(heading)
