"""What the game lends to a mode: a camera, dust, chance, and ways to be heard and felt."""

import functools
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from assets import asset_path
from game.courses import FIRST_COURSE
from game.render import palette
from game.render.camera import Camera
from game.render.dust import Dust
from game.render.palette import Colour
from game.render.scene import Vector
from game.storage.settings import Settings
from game.storage.times import Times
from precompute.io.family_file import load_family
from solver.control.family.family import MotionFamily

if TYPE_CHECKING:
    from game.modes.run.level_file import LevelFile
    from solver.control.runner.moves.move_set import MoveSet

_ORDINARY_LANDING = 170.0  # N·s


class SoundCue(NamedTuple):
    name: str
    volume: float
    semitones: int


class RumbleCue(NamedTuple):
    player: int
    strength: float


class Callout(NamedTuple):
    """Words that rise from `position` in the world, in that player's view."""

    text: str
    colour: Colour
    position: Vector
    player: int = 0


@functools.cache
def bundled_family(name: str) -> MotionFamily:
    return load_family(asset_path("families", f"{name}.npz"))


@dataclass
class Venue:
    """family: the user's own chain family, if any. warp: whether root warping replaces the physics.

    foresight: whether to use the paper's two-jump controller, whatever the settings say.
    moves: the user's own, if any. level: for free run, a bundled one's name or the user's file.
    times: None where there are no best times to beat. explain: whether how it works is showing.
    """

    settings: Settings = field(default_factory=Settings)
    family: MotionFamily | None = None
    random: np.random.Generator = field(default_factory=lambda: np.random.default_rng(0))
    warp: bool = False
    foresight: bool = False
    moves: "MoveSet | None" = None
    level: "str | LevelFile | None" = None
    course: str = FIRST_COURSE
    times: Times | None = None
    explain: bool = False
    autoplay: bool = False
    camera: Camera = field(default_factory=Camera)
    dust: Dust = field(default_factory=Dust)
    cues: list[SoundCue | RumbleCue | Callout] = field(default_factory=list)

    @property
    def table(self) -> str:
        """The course's table of best times. Each tuning has its own, and so have the user's moves."""
        return self.course + self.settings.running_mark() + "-own-moves" * (self.moves is not None)

    def sound(self, name: str, volume: float = 1.0, semitones: int = 0) -> None:
        """One of `game.sound.effects.EFFECTS`."""
        self.cues.append(SoundCue(name, volume, semitones))

    def rumble(self, strength: float, player: int = 0) -> None:
        """From 0 to 1."""
        self.cues.append(RumbleCue(player, min(strength, 1.0)))

    def call_out(self, text: str, position: Vector, colour: Colour = palette.GOLD, player: int = 0) -> None:
        self.cues.append(Callout(text, colour, position, player))

    def landing(self, position: Vector, impulse: float, player: int = 0) -> None:
        """Dust, a thud and rumble, all in proportion to `impulse` in N·s."""
        strength = impulse / _ORDINARY_LANDING
        self.dust.puff(position, strength)
        self.sound("land", min(0.7 * strength, 1.0))
        self.rumble(0.5 * strength, player)
