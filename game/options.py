"""How a game starts."""

from dataclasses import dataclass

from game.input.replay import Replay
from solver.control.family.family import MotionFamily


@dataclass(frozen=True)
class Options:
    """mode: None opens the menu. family: the user's own, in place of the bundled hop.

    autoplay: the game plays itself. quality: overrides the saved one. seed: None for fresh chance.
    """

    mode: str | None = None
    family: MotionFamily | None = None
    replay: Replay | None = None
    autoplay: bool = False
    kiosk: bool = False
    foresight: bool = False
    explain: bool = False
    warp: bool = False
    quality: str | None = None
    seed: int | None = None


@dataclass
class Switches:
    """What a visitor can turn on."""

    explain: bool = False
    warp: bool = False
    slow: bool = False
