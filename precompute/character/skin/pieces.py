"""The athlete's paints, and the pieces that it is sewn from."""

from collections.abc import Iterable, Sequence
from enum import IntEnum
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from precompute.character.skin.loft import soft_step, stitched
from precompute.character.skin.mesh import SkinnedMesh, vertex_normals
from solver.body.arrays import Floats, Ints
from solver.body.body import Body


class Paint(IntEnum):
    """sRGB, after a top byte that is 1 where the player's colour tints it."""

    SKIN = 0xE8A578
    LIP = 0xA8554A
    HAIR = 0x46291F
    PUPIL = 0x1E1620
    WHITE = 0xFAF6F0
    SHORTS = 0x232B52
    TEAM = 0x01FFFFFF


Shares = dict[int, Floats | float]
"""Each joint's skin weight on a grid; the values broadcast to (rings, sides)."""


class Piece(NamedTuple):
    """grid: (rings, sides, 3). paint: broadcasts to its faces, (rings − 1, sides)."""

    grid: Floats
    paint: ArrayLike
    shares: Shares


def handed_on(first: int, along: Floats, changes: Iterable[tuple[int, float, float]]) -> Shares:
    """Weights down a chain. Each change is a joint, where along it takes over, and half the span of that."""
    shares: Shares = {first: 1.0}
    for joint, where, span in changes:
        shares = taken_over(shares, joint, soft_step((along - where) / span))
    return shares


def taken_over(shares: Shares, joint: int, amount: Floats) -> Shares:
    rest: Shares = {other: share * (1 - amount) for other, share in shares.items()}
    return rest | {joint: rest.get(joint, 0.0) + amount}


def sewn(pieces: Sequence[Piece], body: Body) -> SkinnedMesh:
    """One mesh. Vertices are doubled where the paint changes, so that those edges stay sharp."""
    starts = np.cumsum([0, *(piece.grid[..., 0].size for piece in pieces)])
    positions = np.concatenate([piece.grid.reshape(-1, 3) for piece in pieces])
    shares = np.zeros((len(positions), len(body.skeleton)))
    triangles, paints = [], []
    for (grid, paint, weights), start, stop in zip(pieces, starts, starts[1:], strict=False):
        corners, faces = stitched(grid)
        triangles.append(corners + start)
        paints.append(np.broadcast_to(paint, grid[1:].shape[:2]).ravel()[faces].astype(np.int64))
        for joint, share in weights.items():
            shares[start:stop, joint] = np.broadcast_to(share, grid.shape[:2]).ravel()
    corners = np.concatenate(triangles).astype(np.int64)
    keys, painted = np.unique(corners << 32 | np.concatenate(paints)[:, None], return_inverse=True)
    source, channels = keys >> 32, keys[:, None] >> np.array([24, 16, 8, 0]) & 255
    return SkinnedMesh(
        positions[source],
        vertex_normals(positions, corners)[source],
        painted.reshape(-1, 3),
        *_four_strongest(shares[source]),
        *body.t_pose_world,
        colours=channels[:, 1:] / 255,
        team=channels[:, 0].astype(float),
    )


def _four_strongest(shares: Floats) -> tuple[Ints, Floats]:
    joints = np.argsort(-shares, axis=1)[:, :4]
    weights = np.take_along_axis(shares, joints, axis=1)
    weights[weights < 1e-4] = 0.0
    return np.where(weights > 0, joints, 0), weights / weights.sum(1, keepdims=True)
