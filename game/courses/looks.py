"""How each kind of solid is painted."""

from typing import NamedTuple

from game.render import palette
from game.render.palette import Colour
from game.render.parts.level_mesh import Depth


class Paint(NamedTuple):
    """Rectangles of `colour` on `ground`, one to a `cell` (metres across and along), filling `fill` of it.

    `slant` shears the pattern, for stripes that run at an angle.
    """

    colour: Colour
    ground: Colour = palette.WHITE
    cell: tuple[float, float] = (1.0, 1.0)
    fill: tuple[float, float] = (1.0, 1.0)
    slant: float = 0.0


class Look(NamedTuple):
    """top: None where it is always covered. trim: a border round the top, `border` metres wide.

    layer: for paint on a floor, which lies over lower layers. dusk: its feet are down in the street.
    """

    top: Paint | None
    side: Paint | None
    trim: Colour | None = None
    border: float = 0.14
    layer: int = 0
    depth: Depth = Depth.SOLID
    dusk: bool = False


def _shade(colour: Colour, factor: float) -> Colour:
    return tuple(min(channel * factor, 1.0) for channel in colour)


def _plain(colour: Colour, depth: Depth = Depth.SOLID) -> Look:
    return Look(Paint(colour), Paint(colour), depth=depth)


def _tiles(colour: Colour, size: float, joint: float = 0.9) -> Paint:
    return Paint(colour, _shade(colour, joint), (size, size), (1 - 0.035 / size,) * 2)


def _boards(colour: Colour, width: float) -> Paint:
    return Paint(colour, _shade(colour, 0.78), (1.0, width), (1.0, 0.9))


def _painted(paint: Paint, layer: int, trim: Colour | None = None) -> Look:
    return Look(paint, None, trim, 0.07, layer, Depth.PAINT)


def _walls(colour: Colour, style: int, depth: Depth) -> Look:
    glass = tuple(0.3 * wall + 0.7 * sky for wall, sky in zip(colour, (0.2, 0.3, 0.58), strict=True))
    cell, fill = (((2.0, 2.8), (0.52, 0.5)), ((1.3, 3.0), (0.74, 0.42)), ((2.6, 2.6), (0.66, 0.58)))[
        style % 3
    ]
    return Look(None, Paint(glass, colour, cell, fill), depth=depth, dusk=True)


_CREAM = (0.98, 0.94, 0.86)
_BLUE, _TEAL, _NAVY = (0.18, 0.47, 0.78), (0.13, 0.58, 0.60), (0.16, 0.20, 0.42)
_WOOD, _LAWN, _ROOF = (0.84, 0.62, 0.42), (0.42, 0.73, 0.46), (0.80, 0.78, 0.84)
_FACADES = (
    (0.96, 0.56, 0.44),
    (0.99, 0.84, 0.60),
    (0.52, 0.76, 0.80),
    (0.76, 0.64, 0.88),
    (0.98, 0.92, 0.84),
    (0.93, 0.64, 0.66),
)
_LEAVES = ((0.20, 0.60, 0.48), (0.32, 0.70, 0.46), (0.14, 0.52, 0.50), (0.98, 0.66, 0.38), (0.98, 0.68, 0.74))
_BRIGHTS = (*palette.PLAYERS, palette.CREAM, palette.SKY)
FACADE_COUNT, LEAF_COUNT, BRIGHT_COUNT = len(_FACADES), len(_LEAVES), len(_BRIGHTS)

LOOKS: dict[str, Look] = {
    "roof": Look(_tiles(_ROOF, 1.5), Paint(_CREAM), _CREAM, 0.22),
    "helipad": Look(_tiles((0.30, 0.34, 0.56), 1.5, 1.14), Paint(_CREAM), _CREAM, 0.18),
    "lawn": Look(Paint(_LAWN, _shade(_LAWN, 0.94), (1.0, 3.0), (1.0, 0.5)), Paint(_CREAM), _CREAM, 0.2),
    "meadow": Look(Paint(_LAWN, _shade(_LAWN, 0.95), (1.0, 8.0), (1.0, 0.5)), None, depth=Depth.GROUND),
    "quay": Look(None, Paint((0.90, 0.76, 0.62), (0.76, 0.62, 0.54), (1.1, 0.45), (0.96, 0.9))),
    "boards": Look(_boards(_WOOD, 0.35), Paint(_shade(_WOOD, 0.8)), _CREAM, 0.1),
    "steel": Look(_boards((0.56, 0.64, 0.80), 0.5), Paint(palette.CORAL), _CREAM, 0.1),
    "block": Look(_tiles((0.40, 0.76, 0.74), 1.0), _tiles(_TEAL, 1.0, 1.15), _CREAM, 0.1),
    "step": Look(Paint((0.88, 0.84, 0.86)), Paint((0.46, 0.52, 0.76)), palette.WHITE, 0.04),
    "crate": Look(
        _boards(palette.GOLD, 0.4), Paint(palette.GOLD, _NAVY, (0.7, 1.0), (0.5, 1.0), 1.0), _CREAM, 0.08
    ),
    "stone": Look(Paint(palette.GOLD), Paint((0.78, 0.74, 0.80)), _CREAM, 0.09),
    "shortcut": Look(_boards(palette.PINK, 0.6), Paint(_shade(palette.PINK, 0.8)), _CREAM, 0.09, layer=1),
    "hedge": Look(
        Paint((1.0, 0.80, 0.84), (0.27, 0.65, 0.46), (0.22, 0.42), (0.3, 0.17), 0.4),
        Paint((0.22, 0.60, 0.47)),
    ),
    "parapet": Look(Paint(_CREAM), Paint((0.93, 0.55, 0.45), (0.98, 0.76, 0.64), (0.9, 0.27), (0.96, 0.88))),
    "shed": Look(Paint(_CREAM), Paint((0.52, 0.72, 0.84), (0.42, 0.60, 0.76), (0.3, 1.0), (0.85, 1.0))),
    "vent": Look(Paint(_CREAM), Paint(_NAVY, (0.86, 0.88, 0.94), (1.0, 0.16), (0.7, 0.45))),
    "tank": Look(Paint(_WOOD), Paint(_WOOD, _shade(_WOOD, 0.66), (1.0, 0.7), (1.0, 0.9))),
    "lattice": Look(
        Paint(palette.GOLD),
        Paint((0.74, 0.50, 0.30), palette.GOLD, (0.9, 1.0), (0.7, 1.0), 1.0),
        depth=Depth.FAR,
    ),
    "banner": Look(Paint(_NAVY), Paint(palette.MINT, _NAVY, (0.8, 1.0), (0.45, 1.0), 0.8)),
    "streets": Look(Paint((0.36, 0.33, 0.56)), None, depth=Depth.GROUND),
    "court": Look(_tiles((0.95, 0.80, 0.64), 2.0, 0.94), None, depth=Depth.GROUND),
    "lane edge": _painted(Paint(_CREAM), 2),
    "lane": _painted(Paint(_BLUE), 3),
    "arrow": _painted(Paint(_CREAM), 5),
    "take-off": _painted(Paint(palette.GOLD, (1.0, 0.88, 0.5), (1.0, 0.5), (1.0, 0.6)), 6, _CREAM),
    "line": _painted(Paint(palette.MINT), 6),
    "light square": _painted(Paint(palette.WHITE), 6)._replace(side=Paint(palette.WHITE)),
    "dark square": _painted(Paint(_NAVY), 6)._replace(side=Paint(_NAVY)),
    "foam": _painted(Paint((0.72, 0.92, 0.94)), 1),
    "lily": _painted(Paint((0.34, 0.74, 0.52)), 1),
    "post": _plain(_CREAM),
    "pillar": Look(None, Paint((0.78, 0.74, 0.80)), dusk=True),
    "iron": _plain(_NAVY),
    "bark": _plain((0.52, 0.36, 0.30)),
    "tiles": _plain((0.90, 0.44, 0.36)),
    "sand": _plain((0.97, 0.86, 0.66), depth=Depth.FAR),
    "grass": _plain(_LAWN, depth=Depth.FAR),
    "far roof": Look(Paint((0.74, 0.70, 0.80)), Paint(_CREAM), depth=Depth.FAR),
    **{f"walls {k}": _walls(colour, k, Depth.SOLID) for k, colour in enumerate(_FACADES)},
    **{f"far walls {k}": _walls(colour, k, Depth.FAR) for k, colour in enumerate(_FACADES)},
    **{f"leaves {k}": _plain(colour) for k, colour in enumerate(_LEAVES)},
    **{f"bright {k}": _plain(colour) for k, colour in enumerate(_BRIGHTS)},
}
