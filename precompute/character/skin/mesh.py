"""A triangle mesh bound to a skeleton."""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.body.arrays import Floats, Ints

_FIRST_PLAYER = np.array([1.0, 0.36, 0.22])


class Wrap(IntEnum):
    """What lies beyond an image's edge. The numbers are those of glTF and OpenGL."""

    REPEAT = 10497
    CLAMP = 33071
    MIRROR = 33648


class Sampling(NamedTuple):
    """How an image is looked up. sharp: its pixels are enlarged as squares, and not blurred."""

    across: Wrap = Wrap.REPEAT
    down: Wrap = Wrap.REPEAT
    sharp: bool = False


class TexturedPart(NamedTuple):
    """Triangles `start:stop` are multiplied by `image` (height, width, 4), sRGB, top row first.

    Texels with less than half alpha are holes.
    """

    start: int
    stop: int
    image: NDArray[np.uint8]
    sampling: Sampling = Sampling()


@dataclass(frozen=True, eq=False)
class SkinnedMesh:
    """Vertices in the bind pose: world, metres, Y up.

    positions, normals: (vertices, 3). triangles: (triangles, 3), anticlockwise from outside.
    joints: (vertices, 4), rows of the bind pose. weights: (vertices, 4), each row summing to 1.
    bind_positions (joints, 3), bind_rotations (joints, 4): each joint's world transform in the bind pose.
    colours: (vertices, 3), sRGB, 0 to 1.
    team: (vertices,), 1 where the player's colour multiplies the vertex's own; None for nowhere.
    uvs: (vertices, 2), from the image's top left corner as in glTF; needed only with `textures`.
    """

    positions: Floats
    normals: Floats
    triangles: Ints
    joints: Ints
    weights: Floats
    bind_positions: Floats
    bind_rotations: Floats
    colours: Floats
    team: Floats | None = None
    uvs: Floats | None = None
    textures: tuple[TexturedPart, ...] = ()

    def dressed(self) -> Floats:
        """Vertex colours (vertices, 3), sRGB, in the first player's colour."""
        if self.team is None:
            return self.colours
        return np.asarray(self.colours * (1 + self.team[:, None] * (_FIRST_PLAYER - 1)))


def vertex_normals(positions: Floats, triangles: Ints) -> Floats:
    """Unit normals (vertices, 3), weighted by area; an unused vertex's points up."""
    a, b, c = (positions[triangles[:, corner]] for corner in range(3))
    faces = np.repeat(np.cross(b - a, c - a), 3, axis=0)
    sums = np.stack([np.bincount(triangles.ravel(), faces[:, k], len(positions)) for k in range(3)], axis=1)
    sums[~sums.any(axis=1), 1] = 1.0
    return np.asarray(sums / np.linalg.norm(sums, axis=1, keepdims=True))
