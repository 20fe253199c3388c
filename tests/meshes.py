"""A bar that can be curled by any angle, for which every in-between is known."""

import numpy as np

RINGS = 61


def bar(degrees, twist=0.0):
    """Vertices (4 × RINGS, 3) of a square tube 3 long, which leaves the origin along +X and curls to +Y."""
    along = np.linspace(0, 1, RINGS)[:, None]
    corner = np.radians(45 + 90 * np.arange(4) + twist * along)
    angle, up = np.radians(degrees) * along, 0.05 * np.cos(corner)
    x = 3 * along * np.sinc(angle / np.pi) - up * np.sin(angle)
    y = 3 * along * np.sin(angle / 2) * np.sinc(angle / 2 / np.pi) + up * np.cos(angle)
    return np.stack([x, y, 0.05 * np.sin(corner)], axis=-1).reshape(-1, 3)


_INDEX = np.arange(4 * RINGS).reshape(RINGS, 4)
_NEXT = np.roll(_INDEX, -1, axis=1)
QUADS = np.stack([_INDEX[:-1], _NEXT[:-1], _NEXT[1:], _INDEX[1:]], axis=-1).reshape(-1, 4)
TRIANGLES = QUADS[:, [0, 1, 2, 0, 2, 3]].reshape(-1, 3)


def bends(shape):
    """The angle, degrees, by which the bar's middle line turns at each inner ring."""
    steps = np.diff(shape[: 4 * RINGS].reshape(RINGS, 4, 3).mean(1), axis=0)
    sines = np.linalg.norm(np.cross(steps[:-1], steps[1:]), axis=1)
    return np.degrees(np.arctan2(sines, (steps[:-1] * steps[1:]).sum(1)))
