"""Free run: steering, the user's level, Compare, tuning and recordings."""

import itertools
import json
import math
import subprocess
import sys
import time

import numpy as np
import pygame
import pytest

from game.input.controls import Controls
from game.modes.run.level_file import LevelFile
from game.render import palette
from game.render.flat.overlay import Overlay
from game.render.scene import Mark
from precompute.io.gltf.character.avatar_file import load_avatar
from precompute.levels.solids import Solids
from solver.control.level.queries import first_hit, nearest_wall
from tests.game.harness import VirtualPad, key, open_game, play_by_pad, press, wait
from tests.skinning import posed
from tests.support import ROOT, SHARED, hangtime, needs_shared

BLENDER = ROOT / "tests" / "fixtures" / "blender_level" / "level.glb"


@pytest.fixture
def game(tmp_path):
    with open_game(tmp_path, mode="free", level="floor") as opened:
        yield opened


def speed_over(game, seconds):
    player = game.round.mode.players[0]
    before = player.centre
    wait(game, seconds)
    return math.dist(before[::2], player.centre[::2]) / seconds


def slab(path, height):
    solids = Solids()
    solids.box((-20, 20), (height - 1, height), (-20, 20))
    solids.write_obj(path)
    return path


def test_half_the_stick_or_shift_walks_and_all_of_it_sprints(game):
    pad = VirtualPad()
    walk = pytest.approx(1.4, abs=0.25)
    for tilt, speed in ((0.575, walk), (1.0, pytest.approx(6.0, rel=0.07))):
        pad.stick(0, tilt)
        wait(game, 4)
        assert speed_over(game, 3) == speed
    pad.unplug()
    key(pygame.K_w)
    key(pygame.K_LSHIFT)
    wait(game, 4)
    assert speed_over(game, 3) == walk


def test_every_footfall_is_heard(game):
    heard = []
    game.listeners.append(lambda name, *_: heard.append(name))
    VirtualPad().stick(0, 1)
    wait(game, 3)
    heard.clear()
    wait(game, 3)
    assert 9 <= heard.count("step") <= 11 and len(game.round.venue.dust)


def test_tuning_is_felt_at_once(game):
    settings, runner = game.director.settings, game.round.mode.players[0].runner
    VirtualPad().stick(0, 1)
    for name, value in {"gravity": 14.81, "top_speed": 0.5, "jump_height": 0.7, "landing_help": 0.2}.items():
        settings.set(name, value)
    wait(game, 3)
    assert (runner.gravity, runner.jump_height, runner.landing_help) == pytest.approx((14.81, 0.7, 0.2))
    assert speed_over(game, 3) == pytest.approx(0.5 * 6 * math.sqrt(14.81 / 9.81), rel=0.07)


def test_how_it_works_shows_the_plan_and_compare_marks_the_slips(game):
    pad = VirtualPad()
    pad.stick(0, 1)
    wait(game, 3)
    scene = game.round.scene()
    game.round.mode.draw_plan(scene)
    prints = [marker.position for marker in scene.markers if marker.mark is Mark.FOOTPRINT]
    assert len(prints) > 1 and prints[-1][2] > game.round.mode.players[0].centre[2] + 1
    for has_slips in (True, False):
        press(game, pad, "rightshoulder")
        wait(game, 2, 60)
        slips = [line.points for line in game.round.scene().lines if line.colour == palette.RED]
        assert (len(slips) > 2) == has_slips and speed_over(game, 0.5) > 4


def test_a_level_that_is_saved_again_reloads_and_a_damaged_save_does_not(tmp_path, capsys):
    def until(condition):
        deadline = time.monotonic() + 30
        while not condition():
            assert time.monotonic() < deadline
            wait(game, 0.1)

    level = LevelFile(path := slab(tmp_path / "level.obj", 0.0))
    with open_game(tmp_path, mode="free", level=level) as game, VirtualPad() as pad:
        pad.stick(0, 1)
        wait(game, 1.5)
        pad.stick(0, 0)
        wait(game, 2)
        player = game.round.mode.players[0]
        x, _, z = player.runner.position
        path.write_text("v 0 0")
        until(lambda: level.fault)
        game.draw()
        assert "level.obj" in capsys.readouterr().err and player.runner.position[1] == 0
        slab(path, 0.3)
        until(lambda: player.runner.position[1] > 0)
        assert player.runner.position == pytest.approx((x, 0.3, z), abs=0.3) and z > 3 and not level.fault


def test_the_camera_stays_inside_a_small_room(tmp_path):
    solids = Solids()
    solids.box((-4, 4), (-1, 0), (-4, 4))
    solids.box((-4, 4), (2.6, 3), (-4, 4))
    for turn in np.arange(4) * np.pi / 2:
        solids.at((0, 0, 0), turn).box((-4, 4), (0, 2.6), (3, 4))
    solids.box((1, 1.5), (0, 2.6), (1, 1.5))
    solids.write_obj(tmp_path / "room.obj")
    random = np.random.default_rng(0)
    with (
        open_game(tmp_path, mode="free", level=LevelFile(tmp_path / "room.obj")) as game,
        VirtualPad() as pad,
    ):
        camera, player = game.round.venue.camera, game.round.mode.players[0]
        for frame in range(1200):
            if frame % 30 == 0:
                pad.stick(*random.uniform(-1, 1, 2))
                pad.stick(*random.uniform(-1, 1, 2), second=True)
            wait(game, 0)
            x, y, z = camera.eye.tolist()
            assert first_hit(player.terrain, tuple(camera.target.tolist()), (x, y, z)) == 1
            assert (
                max(abs(x), abs(z)) < 3
                and nearest_wall(player.terrain, x, z, y - 0.05, y + 0.05, 0.05)[0] == 0.05
            )


@pytest.mark.parametrize("quality", ["low", "medium"])
def test_a_level_from_blender_is_drawn_in_its_colours_and_textures(tmp_path, quality):
    with open_game(tmp_path, mode="free", level=LevelFile(BLENDER), quality=quality) as game:
        wait(game, 0.5)
        game.draw()
        picture = game.window.screenshot().astype(int)
        x, y, _ = game.round.venue.camera.project((1.0, 0.5, 4.7), game.window.size)
    red, green, blue = picture[round(y), round(x)]
    assert red > green + 40 > blue + 60, "the stairs are orange"
    assert np.ptp(picture[120, :, 1] - picture[120, :, 0]) > 60, "the floor's picture changes hue across it"


@pytest.mark.parametrize("mode", ["course", "free"])
@pytest.mark.parametrize("button", [None, "leftshoulder", "rightshoulder", "back", "start"])
def test_no_text_overlaps_in_a_small_window(tmp_path, monkeypatch, mode, button):
    boxes, write = [], Overlay.text

    def noting(overlay, text, position, size=24, colour=palette.CREAM, anchor=(0, 0), style="regular"):
        extent = np.array([overlay.measure(text, size, style), size * (1 + 1.25 * text.count("\n"))])
        corner = np.subtract(position, anchor * extent)
        if len(text) > 1:
            boxes.append((text, corner, corner + extent))
        return write(overlay, text, position, size, colour, anchor, style)

    with open_game(tmp_path, size=(1100, 620), mode=mode) as game, VirtualPad() as pad:
        play_by_pad(game, pad, 1.5)
        press(game, pad, *[button] * bool(button))
        monkeypatch.setattr(Overlay, "text", noting)
        game.draw()
        size = game.renderer.overlay.size
    assert len(boxes) > 5 and all((low >= 0).all() and (high <= size).all() for _, low, high in boxes)
    for (first, low, high), (second, other_low, other_high) in itertools.combinations(boxes, 2):
        assert (np.minimum(high, other_high) - np.maximum(low, other_low)).min() <= 1, (first, second)


@needs_shared
def test_a_replay_records_a_run_that_passes_the_audit(tmp_path, monkeypatch):
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path))
    (replay := tmp_path / "input.csv").write_text(
        "time,x,z,jump\n0,0,0.6,0\n3,0,0.6,1\n3.5,0,0.6,0\n5,0,0,0\n"
    )
    played = hangtime(
        "play", "--mode", "free", "--headless", "--replay", replay, "--record", tmp_path / "run.bvh"
    )
    assert played.status == 0, played.err
    command = [sys.executable, SHARED / "tools" / "audit_moves.py", tmp_path / "run.bvh", "--json"]
    verdict = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    assert verdict["broken"] == [] and max(flight["rise_m"] for flight in verdict["flights"]) > 0.2
    assert verdict["footfalls"][-1]["at_m"][2] > 14


@needs_shared
@pytest.mark.parametrize("name", ["KayKit_Rogue", "Xbot_mixamo", "CesiumMan"])
def test_another_character_runs_with_its_feet_on_the_ground(game, name):
    avatar = load_avatar(next((SHARED / "data").rglob(f"{name}.glb")))
    VirtualPad().stick(0, 0.8)
    player, lowest = game.round.mode.players[0], []
    for _ in range(90):
        wait(game, 0)
        if player.runner.ground_force[1] > 0.8:
            lowest.append(posed(*avatar.standing_in(*player.figure[:3], player.figure.floors))[:, 1].min())
    assert len(lowest) > 20 and np.abs(lowest).max() < 0.05


@needs_shared
def test_another_character_climbs_stairs_in_the_athletes_footprints(tmp_path):
    solids = Solids()
    solids.box((-9, 9), (-1, 0), (-9, 9))
    solids.at((0, 0, 1.5)).stairs((-3, 3), 14, 0.18, 0.3)
    solids.write_obj(tmp_path / "stairs.obj")
    avatar = load_avatar(next((SHARED / "data").rglob("CesiumMan.glb")))
    with open_game(tmp_path, mode="free", level=LevelFile(tmp_path / "stairs.obj")) as game:
        player, misses = game.round.mode.players[0], []
        while player.footing[1] < 1.9 and game.round.time < 15:
            before = player.figure.positions
            game.round.step(1 / 60, {0: Controls((0.0, 0.2))})
            theirs = avatar.standing_in(*player.figure[:3], player.figure.floors)[1]
            for ours, other in zip(player.figure.body.humanoid.legs, avatar.body.humanoid.legs, strict=True):
                if math.dist(before[ours.ball], player.figure.positions[ours.ball]) < 1e-4:
                    misses.append((theirs[other.ball] - player.figure.positions[ours.ball])[2])
    assert player.footing[1] >= 1.9 and np.ptp(misses) < 0.03


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--mode", "hop", "--level", "floor"], "hop has no use for --level"),
        (["--mode", "course", "--level", BLENDER], "A course has its own level"),
        (["--mode", "free", "--course", "park"], "give --level park"),
        (["--clip", "hop", "--level", "floor"], "choose one"),
        (["--level", "missing.glb"], "Cannot read missing.glb"),
    ],
)
def test_flags_that_cannot_work_say_why(flags, cause):
    played = hangtime("play", "--headless", "--size", "64x64", *flags)
    assert played.status == 2 and cause in played.err
