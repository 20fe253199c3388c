import math
import platform

import numpy as np
import pygame
import pytest

from game.input.controls import Action, Controls
from game.input.labels import control_labels
from tests.game.harness import VirtualPad, key, open_game, press, type_keys, wait


@pytest.fixture
def game(tmp_path):
    with open_game(tmp_path, mode="hop") as opened:
        yield opened


def plug(game, *details, **options):
    pad = VirtualPad(*details, **options)
    wait(game, 0)
    return pad


def place(game, player=0):
    return np.array(game.round.mode.jumpers[player].controller.position)


def first_landing(game):
    start = place(game)
    while (place(game) == start).all():
        wait(game, 0)
        assert game.time < 20
    return place(game) - start


def test_full_stick_jumps_far_and_up_the_screen_wherever_the_camera_is(game):
    game.round.venue.camera.yaw = math.pi / 2
    game.round.venue.camera.snap()
    plug(game).stick(0, 1)
    x, z = first_landing(game)
    assert x >= 0.8 and abs(z) < 1e-3


@pytest.mark.parametrize("keys", [(pygame.K_w, pygame.K_a), (pygame.K_UP, pygame.K_LEFT)])
def test_keys_jump_as_far_on_a_diagonal(game, keys):
    for code in keys:
        key(code)
    x, z = first_landing(game)
    assert x == pytest.approx(z) and math.hypot(x, z) >= 0.8 and x > 0


def test_keys_are_let_go_when_the_window_loses_focus(game):
    key(pygame.K_w)
    wait(game, 0)
    pygame.event.post(pygame.Event(pygame.WINDOWFOCUSLOST))
    wait(game, 0)
    assert game.devices.controls == Controls()


def test_the_dead_zone_is_round_and_keeps_the_direction(game):
    pad = plug(game)
    pad.stick(0.13, 0.13)
    wait(game, 0)
    assert game.devices.controls.move == (0, 0)
    pad.stick(0.1, 0.6)
    wait(game, 0)
    assert math.atan2(*game.devices.controls.move) == pytest.approx(math.atan2(0.1, 0.6), abs=1e-3)


def test_a_trigger_that_reads_half_pressed_does_nothing(game):
    pad = plug(game)
    pad.axis(4, 0.0)
    wait(game, 0.2)
    assert game.round.venue.camera.yaw == 0 and not game.devices.active
    pad.button("lefttrigger")
    wait(game, 0.2)
    assert game.round.venue.camera.yaw > 0.2


def test_a_pad_announced_twice_or_already_gone_counts_once(game):
    plug(game)
    for index in (0, 0, 7):
        pygame.event.post(pygame.Event(pygame.JOYDEVICEADDED, device_index=index))
    VirtualPad().unplug()
    wait(game, 0)
    assert len(game.devices.pads) == 1


def test_four_players_join_and_keep_their_pads_when_the_indices_shift(game):
    pads = [plug(game) for _ in range(5)]
    for pad in pads:
        press(game, pad, "a")
    assert [figure.player for figure in game.round.mode.figures()] == [0, 1, 2, 3]
    pads[1].unplug()
    wait(game, 2)
    before = [place(game, player) for player in range(4)]
    pads[2].stick(0, 1)
    wait(game, 2)
    game.draw()
    assert [np.linalg.norm(place(game, p) - before[p]) > 0.5 for p in range(4)] == [0, 0, 1, 0]
    wait(game, 2)
    assert [figure.player for figure in game.round.mode.figures()] == [0, 2, 3]


def test_unplugging_in_the_air_stops_the_character_and_another_pad_takes_over(game):
    pad = plug(game)
    pad.stick(0, 1)
    while not game.round.mode.figures()[0].airborne:
        wait(game, 0)
    pad.unplug()
    wait(game, 3)
    assert game.round.mode.jumpers[0].controller.phase == "standing"
    assert game.devices.latest.style == "keyboard"
    plug(game).stick(0, -1)
    assert first_landing(game)[1] <= -0.8


def test_a_pad_without_a_mapping_plays_and_its_other_axes_are_ignored(game):
    pad = plug(game, "Arcade stick", mapped=False)
    assert game.devices.latest.style == "unmapped"
    pad.axis(2, -1)
    pad.axis(3, 1)
    wait(game, 0)
    assert game.devices.controls == Controls()
    pad.stick(0, 1)
    assert first_landing(game)[1] >= 0.8
    pad.stick(0, 0)
    pad.hat(2)
    pad.button(0)
    wait(game, 0)
    assert game.devices.controls.move == (1, 0) and Action.HOP in game.devices.controls.pressed


def test_a_mapping_with_other_axes_is_followed(game):
    pad = plug(game, "Odd pad")
    mapped = pygame._sdl2.controller.Controller(0)
    mapped.set_mapping({"leftx": "a3", "lefty": "a2", "a": "b0"})
    pad.axis(3, 1)
    wait(game, 0.1)
    assert game.devices.controls[:2] == ((1, 0), (0, 0))


def test_a_mapping_file_in_the_data_folder_is_used(tmp_path):
    with open_game(tmp_path, mode="hop") as game:
        plug(game, "Arcade stick", mapped=False)
        guid = pygame.joystick.Joystick(0).get_guid()
    system = platform.system().replace("Darwin", "Mac OS X")
    line = f"{guid},Arcade stick,a:b5,leftx:a2,lefty:a3,platform:{system},"
    (tmp_path / "gamecontrollerdb.txt").write_text(line + "\n")
    with open_game(tmp_path, mode="hop") as game:
        plug(game, "Arcade stick", mapped=False).axis(2, 1)
        wait(game, 0)
        assert game.devices.controls.move == (1, 0)


def test_prompts_follow_the_device_in_use(game):
    def hop():
        return control_labels(Action.HOP, game.devices.latest, game.director.settings)

    xbox, sony = plug(game, "Xbox Controller"), plug(game, "PS5 Controller")
    type_keys(game, pygame.K_w)
    assert hop() == ["Space"]
    press(game, sony, "x")
    assert hop() == ["cross"]
    press(game, xbox, "x")
    assert hop() == ["A"]


def test_rumble_follows_the_landing_impulse(game):
    pad, strongest = plug(game), []
    for tilt in (0.3, 1.0):
        pad.rumbles.clear()
        pad.stick(0, tilt)
        first_landing(game)
        pad.stick(0, 0)
        wait(game, 2)
        strongest.append(pad.rumbles[0])
    assert 0.2 < strongest[0] < 0.9 * strongest[1]
