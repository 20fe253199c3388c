"""The editor's state, and what the user can do to it. Nothing here draws, and nothing waits."""

import time
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from enum import Enum
from pathlib import Path

from game.editor.changes import renumbered
from game.editor.document import Document, Work
from game.editor.drive import Drive, build_chain, chain_recipe
from game.editor.explorer import Explorer, Reaching
from game.editor.exports import Format, Goods
from game.editor.free_run import Clips, FreeRunDrive, gaits_instead
from game.editor.live import Answer, LiveSolver, Request
from game.editor.opening import Opener
from game.editor.performance import Performance, Playhead
from game.editor.source import Source, load_source
from game.editor.tasks import Task, Tasks
from game.storage.settings import Settings
from precompute.io.formats.reading import ReadOptions
from precompute.io.gltf.character.avatar import Avatar
from precompute.jumps.families import build_family
from precompute.jumps.jumps import NoJumpError
from precompute.jumps.recipe import Recipe
from precompute.moves.from_clips import library_clips
from solver.body.errors import InputError
from solver.control.family.family import MotionFamily


class Step(Enum):
    EDIT = "Edit"
    FAMILY = "Family"
    PLAY = "Play"


@dataclass(frozen=True)
class Message:
    text: str
    bad: bool = False
    _made: float = field(default_factory=time.monotonic)

    @property
    def age(self) -> float:
        return time.monotonic() - self._made


class Editor:
    """peek: a frame of the file to show while a boundary is dragged.

    sent: the clips that were sent to free run, which outlast the document. runs: whether step 3 shows that.
    """

    def __init__(self, document: Document, opener: Opener, settings: Settings) -> None:
        self.opener, self.settings = opener, settings
        self.live, self.tasks = LiveSolver(), Tasks(self.fail)
        self.peek: int | None = None
        self.sent: Clips = {}
        self.free_run: FreeRunDrive | None = None
        self._begin(document)

    def _begin(self, document: Document) -> None:
        self.tasks.cancel("family", "reach", "play")
        self.document, self.step, self.playhead = document, Step.EDIT, Playhead()
        self.stage = len(document.source.stances) - 1
        self.message: Message | None = None
        self.drive: Drive | None = None
        self.runs = False
        self._explorer: Explorer | None = None

    @property
    def stage(self) -> int:
        """The selected ground stage."""
        return min(self._stage, len(self.document.source.stances) - 1)

    @stage.setter
    def stage(self, stage: int) -> None:
        self._stage = stage

    @property
    def near_flights(self) -> range:
        """The flights to offer: all of a few, or else those into and out of the selected stage."""
        count = len(self.document.source.stances) - 1
        return range(count) if count <= 3 else range(max(self.stage - 1, 0), min(self.stage + 1, count))

    @property
    def work(self) -> Work:
        return Work(self.document.recipe, self.document.source)

    @property
    def answer(self) -> Answer:
        return self.live.answer_for(self.document.source)

    @property
    def explorer(self) -> Explorer | None:
        """The family last built from these frames."""
        return self._explorer if self._explorer and self._explorer.source is self.document.source else None

    @property
    def blending(self) -> Explorer | None:
        """The family, while the view shows it in place of the edit."""
        return self.explorer if self.step is Step.FAMILY else None

    @property
    def driving(self) -> Drive | FreeRunDrive | None:
        if self.step is not Step.PLAY:
            return None
        return self.free_run if self.runs else self._ready_drive

    @property
    def avatar(self) -> Avatar | None:
        """The one to draw. In free run, clips that have a skin wear it."""
        own = self.free_run.avatar if self.free_run and self.driving is self.free_run else None
        return self.opener.avatar or own

    @property
    def _ready_drive(self) -> Drive | None:
        return self.drive if self.drive and self.drive.recipe == chain_recipe(self.document.recipe) else None

    @property
    def family(self) -> MotionFamily | None:
        """The one to export: the one in view, or else whichever there is."""
        if self.explorer and not self.driving:
            return self.explorer.built.family
        return self._ready_drive.family if self._ready_drive else None

    @property
    def performance(self) -> Performance:
        return (self.blending or self.answer.solved).performance

    def fail(self, sentence: str) -> None:
        self.message = Message(sentence, bad=True)

    def update(self, dt: float, mid_gesture: bool) -> None:
        if not mid_gesture:
            self.tasks.update()
            self.document.settle()
        self.live.ask(Request(self.document.source, self.document.edit, hurried=mid_gesture))
        self.playhead.advance(self.performance, dt)

    def open(self, path: Path) -> None:
        """A clip or a recipe. The present work stays until the new has loaded, and if it fails to.

        A walk or a run has no jump to edit, so it goes to free run.
        """
        given_up = self.document.recipe

        def load(task: Task[Document | Clips]) -> Document | Clips:
            try:
                return self.opener(path, task.tell)
            except NoJumpError as error:
                return gaits_instead(error, ReadOptions())

        def begin(opened: Document | Clips) -> None:
            if not isinstance(opened, Document):
                return self.run_freely(opened)
            if self.document.unsaved and self.document.recipe != given_up:
                raise InputError(f"You changed the edit while {path.name} was loading; open it again.")
            self._begin(opened)

        self.tasks.start("load", Task(f"Opening {path.name}", load, begin))

    def reread(self, recipe: Recipe) -> None:
        """Take this recipe's frames, flights, gravity and reading options, if they leave a jump to edit."""
        document = self.document
        take = document.source.take if recipe.options == document.recipe.options else None

        def adopt(source: Source) -> None:
            now = renumbered(document.recipe, document.source.flights, source.flights)
            document.recipe = replace(recipe, edit=now.edit, preset=now.preset, axes=now.axes)
            document.source, self.message = source, None

        if recipe != document.recipe:
            self.tasks.start(
                "load", Task("Reading the clip", lambda t: load_source(recipe, t.tell, take), adopt)
            )

    def save(self, path: Path) -> None:
        self.document.save(path)
        self.message = Message(f"Saved {path}")

    def export(self, path: Path, form: Format, tolerance: float) -> None:
        blend = self.blending.performance.trajectory if self.blending else None
        moves = self.free_run.moves if self.free_run else None
        goods, write = Goods(self.work, blend, self.family, self.opener.avatar, tolerance, moves), form.write
        assert write

        def done(_: None) -> None:
            self.message = Message(f"Exported {path}")

        self.tasks.start(str(path), Task(f"Writing {path.name}", lambda _: write(path, goods), done, True))

    def build(self) -> None:
        recipe, source = work = self.work

        def solve(task: Task[Explorer]) -> Explorer:
            return Explorer(work, build_family(recipe, source.seed, source.fps, task.progress))

        def show(explorer: Explorer) -> None:
            self._explorer = explorer

        self.message = None
        self.tasks.start("family", Task("Building the family", solve, show))

    def reach_with(self, explorer: Explorer, part: str) -> None:
        """Stops in mid-flight, where a hand or the head has most to reach for."""

        def aim(reaching: Reaching) -> None:
            explorer.reaching = reaching
            self.playhead.hold(explorer.performance.middle(max(max(explorer.movable, default=0) - 1, 0)))
            explorer.reach_from(self.playhead.node)

        self.tasks.start("reach", Task("Preparing to reach", lambda _: Reaching(explorer.built, part), aim))

    def play(self) -> None:
        """Builds the controller first, unless there is one for these frames."""
        if self.runs:
            self.tasks.cancel("play")
            self.runs = False
        self.step, self.message, work, explorer = Step.PLAY, None, self.work, self.explorer
        built = explorer.built.family if explorer and explorer.matches(chain_recipe(work.recipe)) else None

        def prepare(task: Task[Drive]) -> Drive:
            return Drive(work.recipe, built or build_chain(work, task.progress), self.settings)

        def start(drive: Drive) -> None:
            self.drive = drive

        if not self.driving and "play" not in self.tasks.running:
            self.tasks.start("play", Task("Building the controller", prepare, start))

    def send_jump(self) -> None:
        """The frames in use, to free run. A library's own walk and run come too, unless others were sent."""
        recipe, source = self.work
        self.run_freely({"jump": source.jumps.clip}, lambda: library_clips(recipe.clip, recipe.options))

    def run_freely(self, clips: Clips, others: Callable[[], Clips] = dict) -> None:
        """With these clips and those sent before. The slow `others` fill in what neither has."""
        wanted = {**self.sent, **clips}

        def prepare(task: Task[FreeRunDrive]) -> FreeRunDrive:
            return FreeRunDrive({**others(), **wanted}, self.settings, task.progress)

        def start(drive: FreeRunDrive) -> None:
            self.sent = wanted
            self.free_run = drive

        self.step = Step.PLAY
        self.runs = True
        self.message = None
        self.tasks.start("play", Task("Building the moves", prepare, start))

    def close(self) -> None:
        self.tasks.close()
        self.live.close()
