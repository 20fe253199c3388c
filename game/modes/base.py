"""What the game asks of a mode."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import ClassVar, Literal, NamedTuple

from game.input.controls import Action, Controls, Stick
from game.modes.standings import Standings
from game.modes.venue import Venue
from game.render.flat.overlay import Overlay
from game.render.palette import Colour
from game.render.panes import Pane
from game.render.scene import Scene, Vector
from game.storage.scores import Scores
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.momentum import GRAVITY

Control = Action | Literal["move", "face", "walk"]
Label = tuple[str, Floats, Colour]  # words for a point in the world


class Figure(NamedTuple):
    """A player's pose: world `positions` (joints, 3) and `rotations` (joints, 4).

    The game draws it, records it, and measures its momentum and ground force from it.
    """

    body: Body
    positions: Floats
    rotations: Floats
    airborne: bool
    player: int = 0
    gravity: float = GRAVITY
    floors: Floats | None = None  # as in a scene's Character


class Hint(NamedTuple):
    """A control to picture at a point of the world. `wait` runs from 1 down to 0, the moment to use it."""

    control: Control
    position: Vector
    player: int = 0
    wait: float = 0.0


class Sample(NamedTuple):
    """One solved motion of the current blend, posed in the world like a `Figure`."""

    weight: float
    positions: Floats
    rotations: Floats


class Mode(ABC):
    """One round of a game. It touches no device and no OpenGL, and takes all chance from `venue.random`.

    prompts: the controls to show, and what each does.
    lesson: one or two sentences for the how-it-works overlay.
    can_warp: whether it obeys `venue.warp`, showing what most games do in place of physics.
    comparison, comparison_lesson: the badge and the lesson for that.
    has_score: False for one that draws its own panel. standings: those of a race that has ended.
    time_left: seconds, where there is a clock. status: a few words under the score.
    outcome: the headline of the result; setting it ends the round.
    """

    prompts: ClassVar[Sequence[tuple[Control, str]]]
    lesson: ClassVar[str]
    comparison: ClassVar[str] = "Root warping: one hop, dragged along. No physics."
    comparison_lesson: ClassVar[str] = (
        "Most games slide one animation to wherever it must land."
        " The body never leans into the jump, and it needs forces, in red, that no floor can give."
    )
    has_score: ClassVar[bool] = True
    most_players: ClassVar[int] = 1
    can_warp: ClassVar[bool] = False

    def __init__(self, venue: Venue) -> None:
        self.venue = venue
        self.score = 0
        self.time_left: float | None = None
        self.status = ""
        self.outcome = ""
        self.standings: Standings | None = None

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

    def shaped(self, move: Stick) -> Stick:
        """What a device's stick means. Replays and the autopilot say what they mean."""
        return move

    def panes(self) -> Mapping[int, Pane]:
        """By player. One who has no pane shares the first."""
        return {0: Pane(self.venue.camera)}

    def move_cameras(self, dt: float, aside: float) -> None:
        """`dt` is real time. `aside` moves the subject right, by that share of the camera's distance."""
        camera = self.venue.camera
        camera.half_life = self.venue.settings.camera_lag
        camera.follow(self.focus() - aside * camera.distance * camera.axes[0], dt)

    def enter_score(self, scores: Scores, name: str) -> int | None:
        """Returns its row in the table, if it earns one."""
        return scores.add(name, self.score)

    def hints(self) -> Sequence[Hint]:
        return ()

    def draw_plan(self, scene: Scene) -> Sequence[Label]:
        """Add what the first player's controller means to do next, for the how-it-works overlay."""
        return ()

    def draw_hud(self, overlay: Overlay) -> None:  # noqa: B027
        """Anything beyond the score, the clock, the status and the prompts."""
