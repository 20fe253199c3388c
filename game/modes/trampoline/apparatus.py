"""The trampoline itself, at competition size, with a bed that gives under the gymnast."""

import itertools

import numpy as np

from game.modes.trampoline.gymnast import BED_HEIGHT
from game.render import palette
from game.render.mesh import Mesh
from game.render.scene import Prop, Scene, Shape
from solver.body.arrays import Floats

_HALF = np.array([1.07, 2.14])  # of the bed, metres, along X and Z
_PAD, _PAD_DEPTH, _DECK = 0.42, 0.09, 1.3
_ZONE, _CROSS, _STRIPE = np.array([0.54, 1.075]), 0.35, 0.03  # half sizes of the red markings
_FLAT = 0.36  # metres: the radius that feet or spread hands press flat
_STEEL = (0.78, 0.82, 0.9)
_QUIVER, _QUIVER_RATE, _QUIVER_TIME = 0.07, 42.0, 0.22  # metres, radians a second, seconds


class Apparatus:
    def __init__(self) -> None:
        self._bed, self._frame = _bed_mesh(), _frame()
        flat = self._bed.positions[:, ::2]
        self._quivering = np.cos(np.pi / 2 * flat / _HALF).prod(1)
        # A membrane under a point load: flat beneath the feet, then falling off as a logarithm.
        distance = np.maximum(np.linalg.norm(flat, axis=1), _FLAT)
        depth = 1.12 * np.sqrt(np.abs(self._quivering)) * np.log(7 / distance) / np.log(7 / _FLAT)
        self._pressed = np.minimum(depth, 1.0) ** 1.5

    def draw(self, scene: Scene, pressed_at: Floats | None, since_take_off: float) -> None:
        """`pressed_at` (3,) is the point under the gymnast, while on the bed."""
        rest = self._bed.positions
        if pressed_at is None:
            quiver = _QUIVER * np.sin(_QUIVER_RATE * since_take_off) * np.exp(-since_take_off / _QUIVER_TIME)
            shape, shift = self._quivering, np.array([0.0, quiver, 0.0])
        else:
            shape = self._pressed
            shift = np.minimum(pressed_at - (0, BED_HEIGHT, 0), (np.inf, 0.0, np.inf))
        scene.props += [*self._frame, Prop(self._bed.moved(rest + np.outer(shape, shift)))]


def _bed_mesh() -> Mesh:
    """Its grid has a pair of lines at every edge of a marking, which keeps the edges sharp."""
    lines = []
    for half, zone in zip(_HALF, _ZONE, strict=True):
        edges = np.add.outer([_STRIPE, _CROSS, zone - _STRIPE, zone + _STRIPE], [-1e-3, 1e-3]).ravel()
        lines.append(np.unique(np.r_[np.linspace(-half, half, round(half / 0.07) | 1), edges, -edges]))
    x, z = np.meshgrid(*lines, indexing="ij")
    away = np.abs(np.stack([x, z], -1)).reshape(-1, 2)
    red = (np.abs((away - _ZONE).max(1)) < _STRIPE) | ((away.min(1) < _STRIPE) & (away.max(1) < _CROSS))
    corner = np.arange(x.size).reshape(x.shape)[:-1, :-1].reshape(-1, 1)
    triangles = (corner + np.array([0, 1, x.shape[1], 1, x.shape[1] + 1, x.shape[1]])).reshape(-1, 3)
    positions = np.column_stack([x.ravel(), np.full(x.size, BED_HEIGHT), z.ravel()])
    return Mesh(positions, triangles, colours=np.where(red[:, None], palette.RED, palette.CREAM))


def _frame() -> list[Prop]:
    parts, (x, z), top = Scene(), _HALF + _PAD / 2, BED_HEIGHT + 0.01
    for side in (-1, 1):
        parts.props += [
            Prop(Shape.BOX, (side * x, top, 0), (_PAD, _PAD_DEPTH, 2 * z + _PAD), palette.GOLD),
            Prop(Shape.BOX, (0, top, side * z), (2 * x - _PAD, _PAD_DEPTH, _PAD), palette.GOLD),
            Prop(
                Shape.BOX,
                (0, top, side * (z + (_PAD + _DECK) / 2)),
                (2 * x + _PAD, 0.24, _DECK),
                palette.CORAL,
            ),
        ]
        for along in (1.75, z + _DECK):
            parts.rod((-x, 0.04, side * along), (x, 0.04, side * along), 0.04, _STEEL)
    for across, side in itertools.product((-x, x), (-1, 1)):
        for foot, head in ((1.75, 2.2), (1.75, 0.95), (z + _DECK, z + _DECK)):
            parts.rod((across, 0.02, side * foot), (across, BED_HEIGHT, side * head), 0.04, _STEEL)
    return parts.props
