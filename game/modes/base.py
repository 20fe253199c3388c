"""What the game asks of a mode."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar, Literal, NamedTuple

from game.input.controls import Action, Controls
from game.modes.venue import Venue
from game.render.overlay import Overlay
from game.render.scene import Scene, Vector
from solver.body.arrays import Floats
from solver.body.body import Body

Control = Action | Literal["move", "face"]


class Figure(NamedTuple):
    """A player's pose: world `positions` (joints, 3) and `rotations` (joints, 4).

    The game draws it, records it, and measures its momentum and ground force from it.
    """

    body: Body
    positions: Floats
    rotations: Floats
    airborne: bool
    player: int = 0


class Sample(NamedTuple):
    """One solved motion of the current blend, posed in the world like a `Figure`."""

    weight: float
    positions: Floats
    rotations: Floats


class Mode(ABC):
    """One round of a game. It touches no device and no OpenGL, and takes all chance from `venue.random`.

    prompts: the controls to show, and what each does.
    lesson: one or two sentences for the how-it-works overlay.
    can_warp: whether it obeys `venue.warp`, showing plain root warping in place of physics.
    time_left: seconds, where there is a clock. status: a few words under the score.
    outcome: the headline of the result; setting it ends the round.
    """

    prompts: ClassVar[Sequence[tuple[Control, str]]]
    lesson: ClassVar[str]
    most_players: ClassVar[int] = 1
    can_warp: ClassVar[bool] = False

    def __init__(self, venue: Venue) -> None:
        self.venue = venue
        self.score = 0
        self.time_left: float | None = None
        self.status = ""
        self.outcome = ""

    @abstractmethod
    def step(self, dt: float, controls: Mapping[int, Controls]) -> None:
        """Advance by `dt` seconds, of any size above 0. `controls` are by player; 0 is always there.

        Steps go on, with idle controls, behind the result.
        """

    @abstractmethod
    def figures(self) -> Sequence[Figure]:
        """The players as they stand now, the first player first."""

    @abstractmethod
    def draw(self, scene: Scene) -> None:
        """Set the ground, and add everything but the figures and the dust."""

    @abstractmethod
    def autopilot(self) -> Controls:
        """What a good player would do now. It must change nothing."""

    @abstractmethod
    def focus(self) -> Vector:
        """The point that the camera follows."""

    def samples(self) -> Sequence[Sample]:
        """The first player's blended samples, which the how-it-works overlay shows as ghosts."""
        return ()

    def draw_hud(self, overlay: Overlay) -> None:  # noqa: B027
        """Anything beyond the score, the clock, the status and the prompts."""
