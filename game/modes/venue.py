"""What the game lends to a mode: a camera, dust, chance, and ways to be heard and felt."""

import functools
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from assets import asset_path
from game.render import palette
from game.render.camera import Camera
from game.render.dust import Dust
from game.render.palette import Colour
from game.render.scene import Vector
from game.storage.settings import Settings
from precompute.io.family_file import load_family
from solver.control.family.family import MotionFamily

_ORDINARY_LANDING = 170.0  # N·s


class SoundCue(NamedTuple):
    name: str
    volume: float
    semitones: int


class RumbleCue(NamedTuple):
    player: int
    strength: float


class Callout(NamedTuple):
    """Words that rise from `position` in the world."""

    text: str
    colour: Colour
    position: Vector


@functools.cache
def bundled_family(name: str) -> MotionFamily:
    return load_family(asset_path("families", f"{name}.npz"))


@dataclass
class Venue:
    """family: the user's own chain family, if any. warp: whether root warping replaces the physics.

    foresight: whether to use the paper's two-jump controller, whatever the settings say.
    """

    settings: Settings = field(default_factory=Settings)
    family: MotionFamily | None = None
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))
    warp: bool = False
    foresight: bool = False
    camera: Camera = field(default_factory=Camera)
    dust: Dust = field(default_factory=Dust)
    cues: list[SoundCue | RumbleCue | Callout] = field(default_factory=list)

    def sound(self, name: str, volume: float = 1.0, semitones: int = 0) -> None:
        """One of `game.sound.effects.EFFECTS`."""
        self.cues.append(SoundCue(name, volume, semitones))

    def rumble(self, strength: float, player: int = 0) -> None:
        """From 0 to 1."""
        self.cues.append(RumbleCue(player, min(strength, 1.0)))

    def call_out(self, text: str, position: Vector, colour: Colour = palette.GOLD) -> None:
        self.cues.append(Callout(text, colour, position))

    def landing(self, position: Vector, impulse: float, player: int = 0) -> None:
        """Dust, a thud and rumble, all in proportion to `impulse` in N·s."""
        strength = impulse / _ORDINARY_LANDING
        self.dust.puff(position, strength)
        self.sound("land", min(0.7 * strength, 1.0))
        self.rumble(0.5 * strength, player)
