import numpy as np
import pygame
import pytest

from benchmarks.bench_kiosk import soak
from game import loop
from game.options import Switches
from game.ui.title import Title
from tests.game.harness import VirtualPad, key, open_game, press, type_keys, wait


@pytest.fixture
def game(tmp_path):
    with open_game(tmp_path, mode="hop", kiosk=True) as opened:
        opened.director.settings.idle_seconds = 10
        yield opened


def test_it_resets_despite_a_drifting_stick_and_then_shows_every_mode(game):
    pad, random = VirtualPad(), np.random.default_rng(0)
    press(game, pad, "rightshoulder", "back", "start")
    for _ in range(42):
        pad.stick(*(0.25 + random.uniform(-0.05, 0.05, 2)))
        wait(game, 0.25, 12)
        if 9 < game.time < 9.3:
            assert game.kiosk.countdown < 1.2
            game.draw()
    assert isinstance(game.director.screen, Title) and game.director.switches == Switches()
    wait(game, 15, 10)
    assert game.round.autoplay and game.round.mode.score > 0
    wait(game, 7, 10)
    assert game.round.name == "stones" and game.director.scores.table("hop") == []
    press(game, pad, "a")
    assert (game.round.name, game.round.autoplay, game.director.switches) == ("stones", False, Switches())


@pytest.mark.parametrize("use", ["held stick", "gentle stick", "button"])
def test_a_pad_counts_as_activity(game, use):
    pad = VirtualPad()
    for second in range(12):
        if use == "button":
            press(game, pad, "y")
        else:
            pad.stick(0.4 * (-1) ** second if use == "gentle stick" else 1, 0)
        wait(game, 1, 10)
    assert game.director.screen is None


def test_visitors_reach_neither_the_settings_nor_quit(game):
    type_keys(game, pygame.K_ESCAPE)
    labels = [row.label for row in game.director.screen.rows]
    game.director.show_title()
    labels += [row.label for row in game.director.screen.rows]
    assert not {"Tuning", "Controls", "Quit"} & set(labels)
    for kind in (pygame.QUIT, pygame.WINDOWCLOSE):
        pygame.event.post(pygame.Event(kind))
    type_keys(game, pygame.K_ESCAPE, pygame.K_F11)
    assert game.director.running and not game.window.fullscreen
    key(pygame.K_q, mod=pygame.KMOD_LCTRL | pygame.KMOD_LSHIFT)
    wait(game, 0)
    assert not game.director.running


def test_an_error_in_a_round_resets_the_kiosk(game, capsys):
    game.round.mode.step = lambda *_: 1 / 0
    loop.run(game, seconds=0.5)
    assert isinstance(game.director.screen, Title) and game.round.time > 0.4
    assert "ZeroDivisionError" in capsys.readouterr().err


def test_minutes_of_random_visitors_leak_nothing(game):
    before, after, visitors = soak(game, 60, 180)
    assert visitors.plugged > 5 and sum(visitors.seconds_in.values()) > 60
    assert after.megabytes < 1.05 * before.megabytes and after.gl_objects < 1.05 * before.gl_objects


def test_the_attract_loop_opens_with_the_course_and_a_push_on_the_stick_starts_it(tmp_path):
    with open_game(tmp_path, kiosk=True) as game, VirtualPad() as pad:
        game.director.settings.idle_seconds = 10
        press(game, pad, "dpright", "dpdown", "dpdown", "a")
        assert game.round.name == "hop"
        wait(game, 13, 10)
        assert (game.round.name, game.round.venue.course, game.round.autoplay) == ("course", "park", True)
        pad.stick(0, 1)
        wait(game, 2)
        assert not game.round.autoplay and game.round.mode.racers[0].place.progress > 9
