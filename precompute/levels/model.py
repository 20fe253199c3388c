"""A level as its file has it, and the limits on its size."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.body.arrays import Floats, Ints
from solver.body.errors import InputError

MOST_TRIANGLES = 2_000_000
FARTHEST = 10_000.0  # metres from the origin, where single precision still holds a millimetre
PLAIN = (0.8, 0.8, 0.8)

Point = tuple[float, float, float]


class Surface(NamedTuple):
    """Triangles of one material, in the world: metres, Y up.

    positions: (vertices, 3). triangles: (triangles, 3). colours: (vertices, 3), sRGB.
    normals: (vertices, 3), or None for flat faces.
    image: (height, width, 4), sRGB, which multiplies the colours at `uvs` (vertices, 2) from its top left.
    """

    positions: Floats
    triangles: Ints
    colours: Floats
    normals: Floats | None = None
    uvs: Floats | None = None
    image: NDArray[np.uint8] | None = None


class Start(NamedTuple):
    """`heading` is in radians about +Y from +Z; None leaves it open."""

    position: Point
    heading: float | None = None


class Model(NamedTuple):
    surfaces: Sequence[Surface]
    start: Start | None = None


def plain_surface(positions: Floats, triangles: Ints) -> Surface:
    return Surface(positions, triangles, np.broadcast_to(PLAIN, positions.shape))


def check_count(name: object, triangles: int) -> None:
    if triangles > MOST_TRIANGLES:
        raise InputError(
            f"{name} has over {MOST_TRIANGLES:,} triangles; export a lighter mesh, or a part of the level."
        )
