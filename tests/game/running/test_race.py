"""The rules of a race, and what it keeps."""

import shutil

import numpy as np
import pytest

from game.storage.times import Times
from game.ui.race_results import RaceResults
from precompute.io.inputs import sparing_inputs
from precompute.moves.moves_file import bundled_moves
from tests.game.harness import VirtualPad, open_game, play_by_pad, press, wait
from tests.support import ROOT


@pytest.fixture
def game(tmp_path):
    with open_game(tmp_path, mode="course") as opened:
        yield opened


def skip_to_the_finish(game, number=0):
    race = game.round.mode
    racer, line = race.racers[number], race.course.route.main
    racer.started = True
    for gate in race.course.gates[len(racer.splits) + 1 :]:
        racer.player.place(line.point(gate + 0.3), line.heading(gate))
        racer.place = race.course.route.locate(racer.player.centre, gate)
        wait(game, 0.2)


def test_the_clock_waits_for_the_first_move_and_pictures_teach_the_controls(game):
    race, pad = game.round.mode, VirtualPad()
    wait(game, 2)
    assert race.racers[0].clock == 0 and [hint.control for hint in race.hints()] == ["move"]
    play_by_pad(game, pad, 5, until=lambda: any(hint.control == "hop" for hint in race.hints()))
    assert [hint.control for hint in race.hints()] == ["hop"] and 1 < race.racers[0].clock < 4


def test_a_fall_restarts_from_the_last_checkpoint_within_a_second(game):
    game.director.course = "skyline"
    game.director.play("course")
    wait(game, 0)
    race, pad = game.round.mode, VirtualPad()
    racer = race.racers[0]
    play_by_pad(game, pad, 30, until=lambda: racer.splits)
    pad.stick(1, 0)
    for _ in range(300):  # over the side
        pad.button("a", racer.place.off > 1.5)
        wait(game, 0)
        if racer.player.down_for is not None:
            break
    pad.stick(0, 0)
    pad.button("a", False)
    before = racer.clock
    wait(game, 0.9)
    assert racer.falls == 1 and racer.clock == pytest.approx(before + 0.9)
    assert racer.place.progress == pytest.approx(race.course.gates[1], abs=1.5)


def test_the_best_run_comes_back_as_a_ghost_in_a_later_session(tmp_path):
    with open_game(tmp_path, mode="course") as game, VirtualPad() as pad:
        play_by_pad(game, pad, 2)
        clock, joints = game.round.mode.racers[0].clock, game.round.mode.figures()[0].positions
        play_by_pad(game, pad, 0.2)
        skip_to_the_finish(game)
        wait(game, 2)
        assert isinstance(game.director.screen, RaceResults)
        game.draw()
    with open_game(tmp_path, mode="course") as game:
        game.round.mode.racers[0].started = True
        wait(game, clock, 60)
        _, ghost = game.round.scene().characters
        assert 0 < ghost.opacity < 1 and np.abs(ghost.positions - joints).max() < 0.02


def test_a_run_with_the_capsule_or_a_change_of_tuning_earns_no_time(game):
    pad = VirtualPad()
    for spoil in (
        lambda: press(game, pad, *["rightshoulder"] * 2),
        lambda: game.director.settings.nudge("gravity", 2),
    ):
        play_by_pad(game, pad, 0.5)
        spoil()
        skip_to_the_finish(game)
        wait(game, 2)
        assert not game.round.mode.standings.ranked and game.director.times.table(game.director.table) == []
        game.director.play("course")
        wait(game, 0)
    skip_to_the_finish(game)
    wait(game, 2)
    assert (
        game.director.times.table("park") == [] and len(game.director.times.table(game.director.table)) == 1
    )


def test_four_race_on_a_split_screen_and_keep_their_seats(game):
    pads = [VirtualPad() for _ in range(4)]
    for pad in pads:
        press(game, pad, "a")
    race = game.round.mode
    pads[2].stick(0, 1)
    wait(game, 2.5)
    assert len(race.panes()) == 4 and race.racers[2].share == 0, "nobody moves before the countdown ends"
    wait(game, 2.5)
    assert [racer.share > 0 for racer in race.racers.values()] == [False, False, True, False]
    game.draw()
    picture = game.window.screenshot().astype(int)
    assert np.abs(picture[:90, :160] - picture[90:, :160]).mean() > 8
    pads[2].stick(0, 0)
    skip_to_the_finish(game, 3)
    skip_to_the_finish(game, 1)
    wait(game, 23, 5)
    game.draw()
    assert race.outcome == "Player 4 wins!"
    assert [finisher.player for finisher in race.standings.finishers] == [3, 1, 2, 0]
    press(game, pads[0], "a")
    assert game.round.mode is not race and len(game.round.mode.racers) == 4


def test_left_and_right_choose_the_course_in_the_first_menu(tmp_path):
    with open_game(tmp_path) as game, VirtualPad() as pad:
        assert (game.round.name, game.round.autoplay) == ("course", True)
        press(game, pad, "dpleft", "a")
        assert (game.round.mode.course.name, game.round.autoplay) == ("skyline", False)


def test_version_1_times_and_ghosts_open(tmp_path, capsys):
    shutil.copy(ROOT / "tests/fixtures/times_v1.json", tmp_path / "times.json")
    (tmp_path / "ghosts").mkdir()
    ghost_file = shutil.copy(ROOT / "tests/fixtures/ghost_v1.npz", tmp_path / "ghosts" / "park.npz")
    times, skeleton = Times(tmp_path), bundled_moves().body.skeleton
    assert [run.splits for run in times.table("park")] == [(0.25, 0.5), (30.0, 61.25)]
    assert times.ghost("park", skeleton).at(0.4)[0][0, 1] == pytest.approx(0.9, abs=0.1)
    with sparing_inputs():  # as in any command
        ghost = times.ghost("park", skeleton)
        assert times.add("park", [0.45], ghost._replace(roots=ghost.roots + 5)) == 0
    assert Times(tmp_path).ghost("park", skeleton).at(0.4)[0][0, 1] > 5
    ghost_file.write_bytes(ghost_file.read_bytes()[:900])
    assert times.ghost("park", skeleton) is None and "damaged" in capsys.readouterr().err
