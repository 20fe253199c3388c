"""The place in which a course is being built."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from game.courses.looks import FACADE_COUNT
from game.render.scene import Ground
from precompute.levels.solids import Solids
from solver.body.arrays import Floats

_SLAB = 0.3  # metres thick


class Theme(NamedTuple):
    """Looks for the decks, what they stand on, the bridges and the rails. `floor` is the ground's height."""

    ground: Ground
    floor: float
    deck: str
    base: str
    bridge: str
    rail: str


THEMES = {
    "lake": Theme(Ground.WATER, -0.8, "lawn", "quay", "boards", "hedge"),
    "town": Theme(Ground.SKY, -22.0, "roof", "walls", "boards", "parapet"),
    "towers": Theme(Ground.SKY, -45.0, "helipad", "walls", "steel", "parapet"),
    "field": Theme(Ground.SKY, 0.0, "block", "block", "boards", "hedge"),
}


@dataclass
class Site:
    """level: what can be stood on and run into. scenery: what is only seen."""

    theme: Theme
    level: Solids = field(default_factory=Solids)
    scenery: Solids = field(default_factory=Solids)
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(7))
    _facade: int = 0

    def seen(self, frame: Solids) -> Solids:
        """The scenery, in a frame of the level."""
        return self.scenery.at(frame.position, frame.heading)

    def platform(self, frame: Solids, outline: Floats, look: str = "") -> None:
        """A floor at the frame's height, on a base that reaches the ground. `outline` is convex, (n, 2)."""
        theme = self.theme
        depth = frame.position[1] - theme.floor
        if theme.base == theme.deck:
            if depth > 0.01:
                frame.column(outline, (-depth - _SLAB, 0), look or theme.deck)
            return
        frame.column(outline, (-_SLAB, 0), look or theme.deck)
        middle = outline.mean(0)
        outwards = (outline - middle) / np.linalg.norm(outline - middle, axis=1, keepdims=True)
        self._facade = (self._facade + 1) % FACADE_COUNT
        base = f"walls {self._facade}" if theme.base == "walls" else theme.base
        frame.column(outline - 0.08 * outwards, (-depth - 1, -_SLAB), base)
        if theme.ground is Ground.WATER:
            self.seen(frame).column(outline + 0.25 * outwards, (-depth, 0.01 - depth), "foam")

    def legs(self, frame: Solids, half: float, length: float) -> None:
        """Posts under a bridge, where the ground is near enough."""
        if (depth := frame.position[1] - self.theme.floor) < 6:
            for z in np.linspace(0.3, length - 0.3, 2 + int(length / 4)):
                for x in (0.15 - half, half - 0.15):
                    self.seen(frame).box((x - 0.1, x + 0.1), (-depth - 0.1, -0.2), (z - 0.1, z + 0.1), "bark")
