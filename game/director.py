"""Which round is on, and which screens lie over it."""

import numpy as np

from game.loading import Job
from game.modes import MODES
from game.modes.venue import Venue
from game.options import Options, Switches
from game.rehearsal import rehearse
from game.round import Round
from game.storage.scores import Scores
from game.storage.settings import Settings
from game.storage.store import Store, data_folder
from game.ui.results import Results
from game.ui.screen import Screen
from game.ui.title import Title

_RESULT_DELAY = 1.2  # seconds


class Director:
    """round: None while one loads. With `patient`, loading holds up the frame, so runs repeat exactly."""

    def __init__(self, options: Options, patient: bool) -> None:
        self.options, self._patient = options, patient
        self._settings_store = Store(data_folder() / "settings.json")
        self.settings = self._settings_store.load(Settings.from_fields)
        self.scores = Scores(data_folder() / "scores.json")
        self.switches = Switches(options.explain, options.warp)
        self.round: Round | None = None
        self.screens: list[Screen] = []
        self.running = True
        self.job: Job[None] | None = None
        self._random = np.random.default_rng(options.seed)
        self._wanted: tuple[str, bool] | None = None
        self._rehearsed: set[str] = set()
        self._scoring = False
        if options.mode:
            self.play(options.mode)
        else:
            self.show_title()

    @property
    def screen(self) -> Screen | None:
        return self.screens[-1] if self.screens else None

    def play(self, name: str) -> None:
        self.end_round()
        self.round, self.screens, self._wanted = None, [], (name, self.options.autoplay)

    def show_title(self) -> None:
        name = self.round.name if self.round else self.options.mode or next(iter(MODES))
        self.end_round()
        self.screens = [Title(self, name)]
        self.preview(name)

    def preview(self, name: str) -> None:
        """Let that mode play itself, as soon as it has loaded."""
        self._wanted = name, True

    def open(self, screen: Screen) -> None:
        self.screens.append(screen)

    def close_screen(self) -> None:
        self.screens.pop()

    def quit(self) -> None:
        self.running = False

    def save_settings(self) -> None:
        self._settings_store.save(self.settings.fields())

    def end_round(self) -> int | None:
        """Enter the score, once. Returns its row in the table."""
        scoring, self._scoring = self._scoring, False
        return self.scores.add(self.round.name, self.round.mode.score) if scoring and self.round else None

    def update(self) -> None:
        played = self.round
        if played and played.time_since_outcome > _RESULT_DELAY and not self._wanted:
            if played.autoplay and not played.recorder:  # a new round would be a jump in the recording
                self.preview(played.name)
            elif not self.screens and not played.autoplay:
                self.open(Results(self, played, self.end_round()))
        if self._wanted and self._is_ready(self._wanted[0]):
            (name, autoplay), self._wanted = self._wanted, None
            self.round = Round(name, self._venue(self._random.spawn(1)[0]), autoplay)
            self._scoring = not autoplay and not self.options.replay

    def _venue(self, random: np.random.Generator) -> Venue:
        return Venue(self.settings, self.options.family, random, foresight=self.options.foresight)

    def _is_ready(self, name: str) -> bool:
        """One mode is rehearsed at a time, since the player may skip past several."""
        if self.job is None and name not in self._rehearsed:
            self._rehearsed.add(name)
            self.job = Job(lambda: rehearse(name, self._venue(np.random.default_rng(0))))
        if self.job and self.job.wait(None if self._patient else 0.0 if self.round else 0.1):
            job, self.job = self.job, None
            job.result()
        return self.job is None and name in self._rehearsed
