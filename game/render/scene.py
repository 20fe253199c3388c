"""What to draw in one frame. Plain data: world axes, metres, sRGB colours with optional alpha."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import Enum, IntEnum, auto
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from game.render import palette
from game.render.dust import Dust
from game.render.mesh import Mesh
from game.render.palette import Colour
from game.render.parts.level_mesh import LevelMesh
from precompute.character.skin.mesh import SkinnedMesh
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body

Vector = Sequence[float] | Floats


class Ground(Enum):
    """ARENA is the court in its stadium, WATER a lake, GRID a plain measured floor, NONE a backdrop alone.

    SKY is the open air, for a level that brings its own ground.
    """

    ARENA = auto()
    WATER = auto()
    SKY = auto()
    GRID = auto()
    NONE = auto()


class Shape(Enum):
    """Each fills the unit cube about its position, with its axis along Y. A NET hangs in the XY plane."""

    BOX = auto()
    CYLINDER = auto()
    CONE = auto()
    SPHERE = auto()
    STONE = auto()
    NET = auto()
    FOOTBALL = auto()
    VOLLEYBALL = auto()


class Mark(IntEnum):
    """SHADOW is a soft blob. TARGET and FOOTPRINT point along their heading."""

    DISC = 0
    RING = 1
    TARGET = 2
    FOOTPRINT = 3
    SHADOW = 4


class Character(NamedTuple):
    """World joint `positions` (joints, 3) and `rotations` (joints, 4). A `Body` is drawn as the athlete.

    With `opacity` below 1 it is a ghost: all in `colour`, see-through and with no shadow.
    `floors` (2,) are the heights of the ground under its feet, for whoever stands in for it on a level.
    """

    body: Body | SkinnedMesh
    positions: Floats
    rotations: Floats
    colour: Colour = palette.CORAL
    opacity: float = 1.0
    floors: Floats | None = None


class Prop(NamedTuple):
    """`size` scales the shape along its own axes. A see-through colour casts no shadow."""

    shape: Shape | Mesh
    position: Vector = (0.0, 0.0, 0.0)
    size: Vector = (1.0, 1.0, 1.0)
    colour: Colour = palette.WHITE
    rotation: Vector = (0.0, 0.0, 0.0, 1.0)


class Marker(NamedTuple):
    """A flat sign lying at `position`. `heading` is in radians about +Y, from +Z."""

    mark: Mark
    position: Vector
    radius: float = 0.25
    colour: Colour = palette.WHITE
    heading: float = 0.0


class Mat(NamedTuple):
    """A rectangle painted on the ground, over the mats before it: far cheaper to draw than a flat prop."""

    xs: tuple[float, float]
    zs: tuple[float, float]
    colour: Colour


class Line(NamedTuple):
    """A ribbon through `points` (n, 3) that faces the camera.

    width: metres. dash: the length of a dash and its gap, 0 for solid. head: the length of an arrowhead.
    on_top: drawn through whatever stands before it. A single point makes a round dot.
    """

    points: ArrayLike
    colour: Colour = palette.WHITE
    width: float = 0.02
    dash: float = 0.0
    head: float = 0.0
    on_top: bool = False


@dataclass
class Scene:
    """time: seconds, for the water and the flags. ground_height: where the floor or the water lies."""

    ground: Ground = Ground.ARENA
    ground_height: float = 0.0
    time: float = 0.0
    characters: list[Character] = field(default_factory=list)
    props: list[Prop] = field(default_factory=list)
    mats: list[Mat] = field(default_factory=list)
    markers: list[Marker] = field(default_factory=list)
    lines: list[Line] = field(default_factory=list)
    dust: Dust | None = None
    level: LevelMesh | None = None

    def arrow(self, start: Vector, end: Vector, colour: Colour, width: float = 0.03) -> None:
        """An arrow that shows through the characters."""
        self.lines.append(Line(np.array([start, end]), colour, width, head=4 * width, on_top=True))

    def dot(self, position: Vector, colour: Colour, radius: float = 0.04) -> None:
        """A round dot that shows through the characters."""
        self.lines.append(Line(np.array([position]), colour, 2 * radius, on_top=True))

    def cone(self, apex: Vector, base_centre: Vector, radius: float, colour: Colour) -> None:
        self._along(Shape.CONE, base_centre, apex, radius, colour)

    def rod(self, start: Vector, end: Vector, radius: float, colour: Colour) -> None:
        self._along(Shape.CYLINDER, start, end, radius, colour)

    def _along(self, shape: Shape, start: Vector, end: Vector, radius: float, colour: Colour) -> None:
        axis = np.subtract(end, start)
        if length := float(np.linalg.norm(axis)):
            size = (2 * radius, length, 2 * radius)
            self.props.append(Prop(shape, start + axis / 2, size, colour, rot.swing((0, 1, 0), axis)))
