import subprocess
import sys

import numpy as np
import pytest

from game.input.controls import Action, Controls, tap
from game.modes.trampoline.gymnast import BED_HEIGHT, Gymnast, Phase, support
from game.modes.trampoline.mode import Trampoline
from game.modes.trampoline.skills import BOUNCE, GROUPS, TO_FEET, TOP_SPEED
from game.modes.venue import Venue
from precompute.tools.flight.tricks import SKILLS
from tests.game.harness import VirtualPad, open_game, play_by_pad

OFFERED = [skill for group in GROUPS.values() for skill in group]


def bounce(mode, early=0.0, taps=()):
    """To the next take-off, pushing `early` seconds before touchdown; None never pushes."""
    for button in taps:
        mode.step(0.01, {0: tap(button)})
    mode.step(mode.gymnast.time_left - (early or 0.0) - 1e-3, {0: Controls()})
    mode.step(0.5 + (early or 0.0), {0: Controls() if early is None else tap(Action.HOP)})
    assert mode.gymnast.phase is Phase.FLYING
    return mode.gymnast.flight


def test_the_papers_skills_are_offered_at_their_competition_difficulty():
    difficulties = {skill.name: skill.difficulty for skill in OFFERED}
    assert difficulties == dict(zip(SKILLS, (0.6, 0.5, 1.0, 0.6, 0.8, 0.8, 1.3), strict=True))


@pytest.mark.parametrize("speed", [7.0, TOP_SPEED])
def test_no_joint_pops_in_place_or_speed_at_any_join(speed):
    gymnast, instant = Gymnast(speed), 1e-6

    def cross(begin_next):
        gymnast.advance(gymnast.time_left - instant)
        before = gymnast.posture.positions
        gymnast.advance(instant * 2)
        join = gymnast.posture.positions
        begin_next()
        gymnast.advance(instant)
        assert np.abs(gymnast.posture.positions - 2 * join + before).max() / instant < 0.01  # m/s

    def stays_on_the_bed():
        for _ in range(8):
            gymnast.advance(gymnast.time_left / 4)
            x, y, z = support(gymnast.posture.positions)
            assert 0.1 < y < BED_HEIGHT and np.hypot(x, z) < 0.15

    for skill in (*OFFERED, TO_FEET, BOUNCE, *OFFERED[::-1][1:]):
        cross(gymnast.touch_down)
        stays_on_the_bed()
        cross(lambda skill=skill: gymnast.push_off(skill, speed))
        stays_on_the_bed()
        cross(gymnast.take_off)


def test_timing_decides_the_height():
    perfect, early, none = (bounce(Trampoline(Venue()), when).velocity[1] for when in (0.0, 0.22, None))
    assert perfect > early + 0.5 > none + 1


def test_hammering_the_button_is_an_early_push():
    mode = Trampoline(Venue())
    first = mode.gymnast.flight
    while mode.gymnast.flight is first:
        mode.step(0.05, {0: tap(Action.HOP)})
    assert mode.gymnast.flight.velocity[1] < first.velocity[1]


def test_taps_choose_the_skill_and_a_hard_one_waits_for_height():
    mode = Trampoline(Venue())
    assert bounce(mode, None, [Action.TRICK2] * 3).skill == BOUNCE and "needs more height" in mode.status
    assert [bounce(mode).skill.name for _ in range(3)] == ["straight-jump", "rudi-out", "straight-jump"]
    assert mode.score == 260


def test_a_repeat_earns_half():
    mode = Trampoline(Venue())
    for taps in ([Action.TRICK1], [Action.TRICK1], []):
        bounce(mode, taps=taps)
    assert mode.score == 100 + 50


def test_a_round_shows_every_skill_and_ends():
    mode = Trampoline(Venue())
    for _ in range(54 * 30):
        mode.step(1 / 30, {0: mode.autopilot()})
    assert mode.outcome and set(mode.landed) == set(OFFERED)


def test_it_scores_with_a_gamepad(tmp_path):
    with open_game(tmp_path, mode="trampoline") as game, VirtualPad() as pad:
        play_by_pad(game, pad, seconds=6, until=lambda: game.round.mode.score > 0)
        assert [skill.name for skill in game.round.mode.landed] == ["rudi-out"]


def test_playing_imports_no_optimiser():
    script = (
        "import sys; from game.modes import mode_class; from game.modes.venue import Venue\n"
        "mode = mode_class('trampoline')(Venue()); mode.step(3, {0: mode.autopilot()})\n"
        "heavy = 'solver.flight', 'solver.spacetime', 'scipy.optimize'\n"
        "print([m for m in sys.modules if m.startswith(heavy)])"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True)
    assert done.stdout.splitlines()[-1] == "[]"


def test_the_athlete_stays_under_the_banner_and_the_clock(tmp_path):
    with open_game(tmp_path, mode="trampoline", autoplay=True) as game:
        tops = []
        for _ in range(600):
            game.update(1 / 30)
            joints = game.round.mode.figures()[0].positions
            tops.append(game.round.venue.camera.project(joints, (1280, 720))[:, 1].min())
    assert 90 < min(tops) < 200  # both end at 82
