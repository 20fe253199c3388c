"""How a game starts."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from game.courses import FIRST_COURSE
from game.input.replay import Replay
from solver.control.family.family import MotionFamily

if TYPE_CHECKING:
    from game.modes.run.level_file import LevelFile
    from solver.control.runner.moves.move_set import MoveSet


@dataclass(frozen=True)
class Options:
    """mode: None opens the menu. family: the user's own, in place of the bundled hop.

    autoplay: the game plays itself. quality: overrides the saved one. seed: None for fresh chance.
    moves, level, course: as in a `Venue`.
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
    moves: "MoveSet | None" = None
    level: "str | LevelFile | None" = None
    course: str = FIRST_COURSE


@dataclass
class Switches:
    """What a visitor can turn on."""

    explain: bool = False
    warp: bool = False
    slow: bool = False
