"""Building a level from closed, convex solids."""

import math
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from precompute.io.meshes.polygons import spelled
from precompute.io.output import replacing
from precompute.levels.model import Point
from solver.body.arrays import Floats, Ints

Span = Sequence[float]  # from and to, in either order


class Solid(NamedTuple):
    """corners: (n, 3), in the world. faces: anticlockwise from outside. look: a word for whoever draws it."""

    corners: Floats
    faces: list[list[int]]
    look: str

    @property
    def triangles(self) -> Ints:
        return np.array([(face[0], *face[k : k + 2]) for face in self.faces for k in range(1, len(face) - 1)])


class Solids:
    """Adds solids in a frame of its own, whose +Z is `heading` (radians about +Y) and origin `position`.

    Stairs and ramps climb along +Z, or descend for a negative rise. `at` gives any other place and rotation.
    """

    def __init__(self, position: ArrayLike = (0.0, 0.0, 0.0), heading: float = 0.0) -> None:
        self.position = np.asarray(position, float)
        self.heading = heading
        self.solids: list[Solid] = []

    def at(self, position: ArrayLike, turn: float = 0.0) -> Self:
        """A frame within this one, which adds to the same level."""
        frame = type(self)(self.to_world(position), self.heading + turn)
        frame.solids = self.solids
        return frame

    def to_world(self, points: ArrayLike) -> Floats:
        """(..., 3)."""
        sine = math.sin(self.heading)
        cosine = math.cos(self.heading)
        axes = np.array([(cosine, 0.0, -sine), (0.0, 1.0, 0.0), (sine, 0.0, cosine)])
        return np.asarray(self.position + np.asarray(points) @ axes)

    def box(self, xs: Span, ys: Span, zs: Span, look: str = "") -> None:
        outline = [(xs[0], zs[0]), (xs[1], zs[0]), (xs[1], zs[1]), (xs[0], zs[1])]
        self.column(outline, ys, look)

    def wall(self, start: Span, end: Span, ys: Span, thickness: float = 0.2, look: str = "") -> None:
        """Centred on the line between two points (x, z)."""
        frame = self.at((start[0], 0.0, start[1]), math.atan2(end[0] - start[0], end[1] - start[1]))
        frame.box((-thickness / 2, thickness / 2), ys, (0.0, math.dist(start, end)), look)

    def stone(self, centre: Span, width: float, ys: Span, look: str = "", sides: int = 12) -> None:
        """A round pillar at (x, z), `width` across its flats."""
        angles = (np.arange(sides) + 0.5) * 2 * np.pi / sides
        radius = width / 2 / math.cos(math.pi / sides)
        self.column(np.add(centre, radius * np.column_stack([np.sin(angles), np.cos(angles)])), ys, look)

    def stairs(
        self, xs: Span, steps: int, riser: float, tread: float, depth: float = 0.2, look: str = ""
    ) -> Point:
        """The first riser is at z = 0, from y = 0. They reach `depth` below their lowest point.

        Returns where the last tread ends, in this frame.
        """
        base = min(steps * riser, 0.0) - depth
        for step in range(steps):
            self.box(xs, (base, (step + 1) * riser), (step * tread, (step + 1) * tread), look)
        return 0.0, steps * riser, steps * tread

    def ramp(self, xs: Span, length: float, rise: float, depth: float = 0.2, look: str = "") -> Point:
        """From y = 0 at z = 0, and otherwise like `stairs`."""
        base = min(rise, 0.0) - depth
        profile = [(base, 0.0), (0.0, 0.0), (rise, length), (base, length)]
        self.prism(*([(x, y, z) for y, z in profile] for x in xs), look=look)
        return 0.0, rise, length

    def column(self, outline: ArrayLike, ys: Span, look: str = "") -> None:
        """A convex outline (corners, 2) of x and z, between two heights."""
        self.prism(*(np.insert(np.asarray(outline, float), 1, y, axis=1) for y in ys), look=look)

    def prism(self, *ends: ArrayLike, look: str = "") -> None:
        """Between two convex polygons (corners, 3) whose corners match."""
        corners = self.to_world(np.concatenate(ends))
        count = len(corners) // 2
        sides = [[k, (k + 1) % count, (k + 1) % count + count, k + count] for k in range(count)]
        solid = Solid(corners, [list(range(count))[::-1], list(range(count, 2 * count)), *sides], look)
        if np.linalg.det((corners - corners.mean(0))[solid.triangles]).sum() < 0:
            solid = solid._replace(faces=[face[::-1] for face in solid.faces])
        self.solids.append(solid)

    def mesh(self) -> tuple[Floats, Ints]:
        """Vertices (n, 3) and triangles (m, 3) of the whole level."""
        firsts = np.cumsum([0, *(len(solid.corners) for solid in self.solids[:-1])])
        triangles = [solid.triangles + first for solid, first in zip(self.solids, firsts, strict=True)]
        return np.concatenate([solid.corners for solid in self.solids]), np.concatenate(triangles)

    def write_obj(self, path: Path) -> None:
        vertices, triangles = self.mesh()
        lines = [
            *(f"v {row}" for row in spelled(vertices)),
            *(f"f {row}" for row in spelled(triangles + 1.0)),
        ]
        with replacing(path) as temporary:
            temporary.write_text("\n".join(lines) + "\n", encoding="ascii")
