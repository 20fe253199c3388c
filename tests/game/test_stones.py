import math
from itertools import combinations, pairwise

import numpy as np
import pytest

from game.input.controls import Controls
from game.modes.stone_course import generate_course
from game.modes.stones import Stones
from game.modes.venue import Venue
from game.storage.settings import Settings
from game.ui.results import Results
from tests.game.harness import VirtualPad, open_game, play_by_pad, press, wait


def play(mode, seconds, steer, until=lambda: False):
    for _ in range(round(20 * seconds)):
        mode.step(1 / 20, {0: steer()})
        if mode.outcome or until():
            break


def test_every_course_is_within_reach_and_gets_harder():
    for seed in range(200):
        jump = 0.5 + seed / 300
        course = generate_course(np.random.default_rng(seed), jump)
        assert all(stone.holds(stone.aim) for stone in course)
        assert all(math.dist(a.aim, b.aim) < jump for a, b in pairwise(course))
        assert all(math.dist(a.centre, b.centre) > a.radius + b.radius for a, b in combinations(course, 2))
        assert course[-2].radius < 0.7 * course[1].radius
        assert not any(stone.loose for stone in (*course[:10], course[-1]))


@pytest.mark.parametrize("seed", range(6))
def test_eight_keys_cross_dry_whatever_the_tuning(seed):
    def nearest_keys():
        if (move := mode.autopilot().move) == (0, 0):
            return Controls()
        angle = round(math.atan2(*move) / (math.pi / 4)) * math.pi / 4
        return Controls((math.sin(angle), math.cos(angle)))

    mode = Stones(Venue(Settings(reach=0.3, foresight="on"), random=np.random.default_rng(seed)))
    play(mode, 60, nearest_keys)
    assert (mode.outcome, mode.falls) == ("Across!", 0)


def test_a_miss_falls_in_and_starts_again_on_stone():
    mode = Stones(Venue())
    play(mode, 5, lambda: Controls((1.0, 0.0)), until=lambda: mode.figures()[0].positions[:, 1].max() < -0.2)
    assert mode.falls == 1 and "splash" in [cue[0] for cue in mode.venue.cues]
    play(mode, 70, Controls)
    assert mode.lake.stones[0].holds(mode.jumper.controller.position) and not mode.figures()[0].airborne
    assert (mode.outcome, mode.score, mode.falls) == ("Time's up", 0, 1)


def test_a_loose_stone_sinks_under_whoever_waits():
    mode = Stones(Venue())
    play(mode, 50, mode.autopilot, until=lambda: mode.lake.stones[mode.reached + 1].loose)
    play(mode, 2, mode.autopilot, until=lambda: mode.figures()[0].airborne)
    play(mode, 5, Controls)
    assert mode.falls == 1
    play(mode, 60, mode.autopilot)
    assert mode.outcome == "Across!"


def test_a_pad_crosses_the_lake_and_enters_the_scores(tmp_path):
    with open_game(tmp_path, mode="stones") as game, VirtualPad() as pad:
        play_by_pad(game, pad, 60, until=lambda: game.director.screen, fps=30)
        assert isinstance(game.director.screen, Results) and game.round.mode.outcome == "Across!"
        assert game.director.scores.best("stones") == game.round.mode.score > 1000
        wait(game, 1)
        press(game, pad, "a")
        assert (game.round.mode.score, game.director.screen) == (0, None)
        assert len(game.director.scores.table("stones")) == 1
