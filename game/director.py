"""Which round is on, and which screens lie over it."""

from functools import partial

import numpy as np

from game.input.seats import Seats
from game.loading import Job
from game.modes import MODES
from game.modes.venue import Venue
from game.options import Options, Switches
from game.rehearsal import rehearse
from game.round import Round
from game.storage.scores import Scores
from game.storage.settings import Settings
from game.storage.store import Store, data_folder
from game.storage.times import Times
from game.ui.race_results import RaceResults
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
        self.times = Times(data_folder())
        self.course = options.course
        self.switches = Switches(options.explain, options.warp)
        self.round: Round | None = None
        self.screens: list[Screen] = []
        self.running = True
        self.job: Job[None] | None = None
        self._random = np.random.default_rng(options.seed)
        self._wanted: tuple[str, bool] | None = None
        self._rehearsed: set[tuple[str, str]] = set()
        self._scoring = False
        self._seats: Seats | None = None
        if options.mode:
            self.play(options.mode)
        else:
            self.show_title()

    @property
    def screen(self) -> Screen | None:
        return self.screens[-1] if self.screens else None

    @property
    def mode(self) -> str:
        """The game that is on, or about to be."""
        if self._wanted:
            return self._wanted[0]
        return self.round.name if self.round else self.first_mode

    @property
    def first_mode(self) -> str:
        return self.options.mode or next(iter(MODES))

    @property
    def table(self) -> str:
        """Of the best times on the chosen course."""
        return self._venue(self._random).table

    def play(self, name: str) -> None:
        """Another go at the same game keeps everyone in their seats."""
        self.end_round()
        is_again = self.round and self.round.name == name and not self.round.autoplay
        self._seats = self.round.seats if self.round and is_again else None
        self.round, self.screens, self._wanted = None, [], (name, self.options.autoplay)

    def show_title(self, name: str | None = None) -> None:
        name = name or (self.round.name if self.round else self.first_mode)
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
        return self.round.mode.enter_score(self.scores, self.round.name) if scoring and self.round else None

    def update(self) -> None:
        played = self.round
        if played and played.time_since_outcome > _RESULT_DELAY and not self._wanted:
            if played.autoplay and not played.recorder:  # a new round would be a jump in the recording
                self.preview(played.name)
            elif not self.screens and not played.autoplay:
                self.open(self._results(played))
        if self._wanted and self._is_ready(self._wanted[0]):
            (name, autoplay), self._wanted = self._wanted, None
            self._scoring = not autoplay and not self.options.replay
            venue = self._venue(self._random.spawn(1)[0])
            venue.times = self.times if self._scoring else None
            self.round = Round(name, venue, autoplay)
            if self._seats and not autoplay:
                self.round.seats = self._seats

    def _results(self, played: Round) -> Screen:
        place = self.end_round()
        standings = played.mode.standings
        return RaceResults(self, played, standings, place) if standings else Results(self, played, place)

    def _venue(self, random: np.random.Generator) -> Venue:
        options = self.options
        return Venue(
            self.settings,
            options.family,
            random,
            foresight=options.foresight,
            moves=options.moves,
            level=options.level,
            course=self.course,
        )

    def _is_ready(self, name: str) -> bool:
        """One mode is rehearsed at a time, since the player may skip past several."""
        wanted = name, self.course if name == "course" else ""
        if self.job is None and wanted not in self._rehearsed:
            self._rehearsed.add(wanted)
            self.job = Job(partial(rehearse, name, self._venue(np.random.default_rng(0))))
        if self.job and self.job.wait(None if self._patient else 0.0 if self.round else 0.1):
            job, self.job = self.job, None
            job.result()
        return self.job is None and wanted in self._rehearsed
