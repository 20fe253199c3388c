import numpy as np
import pygame
import pytest

from game.input.controls import Action
from game.modes import MODES
from game.ui import physics_marks
from game.ui.menus import PauseMenu
from game.ui.title import Title
from tests.game.harness import VirtualPad, key, open_game, play_by_pad, press, type_keys, wait


def click(game, label, across=0.3):
    game.draw()
    screen, scale = game.director.screen, game.renderer.overlay.scale
    x, y, width, height = screen.boxes[[row.label for row in screen.rows].index(label)]
    place = (x + across * width) * scale, (y + height / 2) * scale
    for kind in (pygame.MOUSEBUTTONDOWN, pygame.MOUSEBUTTONUP):
        pygame.event.post(pygame.Event(kind, pos=place, button=1))
        wait(game, 0)


@pytest.mark.parametrize("device", ["pad", "keyboard", "mouse"])
def test_a_game_is_chosen_with(tmp_path, device):
    with open_game(tmp_path) as game, VirtualPad() as pad:
        wait(game, 0.1)
        assert isinstance(game.director.screen, Title) and game.round.autoplay
        if device == "pad":
            pad.stick(0.1, -1)
            wait(game, 0.2)
            pad.stick(0, 0)
            pad.button("a")
        elif device == "keyboard":
            type_keys(game, pygame.K_DOWN, pygame.K_SPACE)
        else:
            click(game, "Free run")
        wait(game, 0.3)
        assert (game.round.name, game.round.autoplay, game.director.screen) == ("free", False, None)
        assert not game.round.mode.players[0].jumping, "the menu's button also jumped"


@pytest.mark.parametrize("mode", [name for name, listing in MODES.items() if not listing.runs])
def test_every_mode_can_be_scored_in_slowed_paused_and_explained(tmp_path, mode):
    with open_game(tmp_path, mode=mode) as game, VirtualPad() as pad:
        play_by_pad(game, pad, 20, until=lambda: game.round.mode.score > 0)
        assert game.round.mode.score > 0
        press(game, pad, "back")
        before = game.round.time
        wait(game, 1)
        assert game.round.time - before == pytest.approx(0.25)
        press(game, pad, "start")
        before = game.round.time
        game.draw()
        plain = game.window.screenshot()
        press(game, pad, "leftshoulder")
        game.draw()
        assert isinstance(game.director.screen, PauseMenu) and game.round.time == before
        assert (game.window.screenshot() != plain).any(2).mean() > 0.1
        score = game.round.mode.score
    with open_game(tmp_path, mode=mode) as game:
        assert game.director.scores.best(mode) == score


def test_the_overlay_measures_free_fall_and_catches_root_warping(tmp_path):
    with open_game(tmp_path, mode="hop") as game, VirtualPad() as pad:
        pad.stick(0, 1)
        wait(game, 4, 60)
        ours = game.round.dynamometer.readings()
        press(game, pad, "rightshoulder")
        wait(game, 4, 60)
        warped = game.round.dynamometer.readings()
    assert ours.airborne.mean() > 0.3 and np.abs(ours.force[ours.airborne]).max() < 0.02
    assert 2 < ours.force[:, 1].max() < 4.5
    assert not physics_marks.impossible(ours).any()
    assert physics_marks.impossible(warped).sum() >= 4


def test_tuning_is_felt_at_once_and_kept(tmp_path):
    with open_game(tmp_path, mode="hop") as game, VirtualPad() as pad:
        press(game, pad, "start")
        click(game, "Tuning")
        controller = game.round.mode.jumpers[0].controller
        full = controller.longest_jump
        press(game, pad, *["dpleft"] * 4)
        assert controller.phase == "standing"
        pad.stick(0, 1)
        while controller.position == (0, 0):
            wait(game, 0)
        assert controller.position[1] == pytest.approx(0.8 * full)
        click(game, "Volume", across=0.48)
        click(game, "Facing")
        press(game, pad, "b")
    with open_game(tmp_path) as game:
        settings = game.director.settings
        assert (settings.reach, settings.volume, settings.facing) == (0.8, 0.0, "fixed")


def test_remapping_swaps_with_the_old_owner_and_is_kept(tmp_path):
    with open_game(tmp_path) as game, VirtualPad() as pad:
        click(game, "Controls")
        press(game, pad, "a")
        game.draw()
        press(game, pad, "leftshoulder", "dpdown")
        assert not game.director.switches.explain
        type_keys(game, pygame.K_UP, pygame.K_RETURN, pygame.K_x)
    with open_game(tmp_path, mode="hop") as game, VirtualPad() as pad:
        press(game, pad, "a")
        assert game.director.switches.explain
        pad.button("leftshoulder")
        key(pygame.K_x)
        wait(game, 0)
        assert [device.controls.pressed for device in game.devices.all] == [{Action.HOP}] * 2


@pytest.mark.parametrize("size", [(640, 200), (180, 320)])
def test_the_menu_fits_and_quits_at_any_shape(tmp_path, size):
    with open_game(tmp_path) as game:
        game.window.resize(size)
        click(game, "Quit")
        x, y, width, height = game.director.screen.boxes[-1]
        assert x + width < game.renderer.overlay.width and y + height < game.renderer.overlay.height
        assert not game.director.running
