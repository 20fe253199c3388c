"""A mesh with no skeleton: the shape of a prop."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Self

import numpy as np

from solver.body.arrays import Floats, Ints


@dataclass(frozen=True, eq=False)
class Mesh:
    """positions: (vertices, 3), metres. triangles: (triangles, 3), anticlockwise from the front.

    normals: (vertices, 3), smooth ones if None. colours: (vertices, 3), sRGB, times the prop's colour.
    closed: its back can never be seen, and so is not drawn.
    The arrays are uploaded once, so never change them in place: use `moved`.
    """

    positions: Floats
    triangles: Ints
    normals: Floats | None = None
    colours: Floats | None = None
    closed: bool = False

    @cached_property
    def corners(self) -> Floats:
        """(8, 3), of the box that holds it."""
        return np.array(list(product(*((column.min(), column.max()) for column in self.positions.T))))

    def moved(self, positions: Floats) -> Self:
        """The same surface in another shape. It reuses this one's buffers, so it may be made every frame."""
        return replace(self, positions=positions, normals=None)
