"""The courses can be finished, as they are meant to be."""

import subprocess
import sys

import numpy as np
import pytest

from game.courses import COURSES
from game.courses.course import bundled_course
from game.input.controls import Controls
from game.modes.run.pilot import Pilot
from game.modes.run.racer import Racer
from game.modes.venue import Venue
from game.round import Round
from solver.control.level.queries import first_hit, nearest_wall
from tests.displays import xvfb
from tests.support import ROOT

IN_A_WINDOW = """
from game.app import Game
from game.courses import COURSES
from game.options import Options
from game.ui.race_results import RaceResults
from game.window import open_window
from tests.game.harness import VirtualPad, play_by_pad, press, wait

with open_window("Test", (320, 180)) as window, Game(window, Options(quality="low")) as game:
    pad = VirtualPad()
    press(game, pad, "a")
    for course in COURSES:
        assert (game.round.name, game.round.venue.course, game.round.autoplay) == ("course", course, False)
        while not game.round.mode.outcome and game.round.time < 150:
            play_by_pad(game, pad, 2, until=lambda: game.round.mode.outcome)
            window.present()
        pad.stick(0, 0)
        wait(game, 2.5)
        game.draw()
        assert isinstance(game.director.screen, RaceResults), f"{course} was not finished"
        assert 40 < game.director.times.best(course).seconds < 90
        press(game, pad, "dpdown", "a")
    assert len(pad.rumbles) > 100
"""


def raced(course, daring=False, lateness=lambda: 0.0, watch=lambda race: None):
    """Until the finish or the first fall. `lateness` is drawn anew for each jump."""
    played = Round("course", Venue(course=course))
    race, coming = played.mode, "none yet"
    racer = race.racers[0]
    while not race.outcome and not racer.falls and played.time < 100:
        if (jump := racer.place.line.next_jump(racer.place.along)) != coming and not racer.player.jumping:
            race.pilot, coming = Pilot(race.course.route, daring, lateness()), jump
        played.step(1 / 60, {0: race.autopilot()})
        watch(race)
    return racer


def test_a_virtual_pad_finishes_each_course_in_a_real_window(tmp_path):
    ours = {"HANGTIME_DATA": str(tmp_path), "SDL_GAMECONTROLLER_IGNORE_DEVICES_EXCEPT": "0x0000/0x0000"}
    with xvfb((640, 400)) as environment:
        command = [sys.executable, "-c", IN_A_WINDOW]
        done = subprocess.run(command, env=environment | ours, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_presses_that_are_off_by_0_15_s_finish_the_first_course_without_a_fall():
    random = np.random.default_rng(0)
    assert sum(raced("park", lateness=lambda: random.uniform(-0.15, 0.15)).finished for _ in range(10)) >= 9


@pytest.mark.parametrize("name", COURSES)
def test_every_shortcut_saves_time_and_gold_can_be_won(name):
    def timed(daring, late=0.0):
        clocks = {}
        racer = raced(
            name, daring, lambda: late, lambda race: clocks.setdefault(*where_and_when(race.racers[0]))
        )
        progress, times = np.array(sorted(clocks.items())).T
        stretches = [
            np.interp(line.progress[[0, -1]] + (-6, 6), progress, times) for line in course.route.shortcuts
        ]
        return racer, np.diff(stretches)

    def where_and_when(racer):
        return round(racer.place.progress), racer.clock

    course = bundled_course(name)
    (safe, long_ways), (_, short_ways) = timed(False), timed(True)
    assert safe.finished and course.medal(safe.clock) in ("gold", "silver")
    assert (short_ways < long_ways - 0.5).all()
    goes = (timed(True, late)[0] for late in (0.0, 0.03, -0.03, 0.06, -0.06, 0.09, -0.09))
    assert any(racer.finished and course.medal(racer.clock) == "gold" for racer in goes)


@pytest.mark.parametrize("name", COURSES)
def test_the_camera_shows_the_next_jump_and_keeps_out_of_walls(name):
    def watch(race):
        race.move_cameras(1 / 60, 0.0)
        racer, camera, terrain = race.racers[0], race.venue.camera, race.course.terrain
        x, y, z = camera.eye.tolist()
        assert first_hit(terrain, tuple(camera.target.tolist()), (x, y, z)) == 1
        assert nearest_wall(terrain, x, z, y - 0.1, y + 0.1, 0.1)[0] == 0.1
        line, along, *_ = racer.place
        if (jump := line.next_jump(along)) and jump.edge - along < 8:
            across, down, depth = camera.project(line.point(jump.edge + jump.length), (1, 9 / 16))
            assert depth > 0 and 0.1 < across < 0.9 and 0.05 < down < 0.52

    assert raced(name, watch=watch).finished


def test_the_autopilot_laps_the_playground():
    played = Round("free", Venue(), autoplay=True)
    route, furthest = played.mode.grounds.route, 0.0
    while furthest < route.main.marks[-1] - 5:
        played.step(1 / 60, {0: played.mode.autopilot()})
        furthest = max(furthest, route.locate(played.mode.players[0].centre, furthest).progress)
        assert played.time < 70 and played.mode.players[0].down_for is None


@pytest.mark.parametrize("name", COURSES)
def test_all_four_can_restart_at_every_gate(name):
    course = bundled_course(name)
    for number in range(4):
        racer = Racer(Venue(), course, number)
        for gate in course.gates[:-1]:
            racer.player.give_up()
            racer.step(0.5, Controls())
            assert racer.player.down_for is None and 0 < gate - racer.place.progress < 2
            racer.splits.append(1.0)
