"""The stick and the button are obeyed in time, from any moment of the stride."""

import numpy as np
import pytest

from tests import responses
from tests.running import FPS, STILL, RandomPlayer, athlete, faults, record, steady
from tests.support import needs_shared

TAP, HELD = 0.08, 0.8


def test_it_starts_in_time():
    assert responses.start_times()[0] <= 1.2


def test_it_stops_in_time():
    assert max(responses.stop_times()) <= 1.3


def test_it_cuts_in_time():
    assert max(responses.cut_times()) <= 1.5


def test_it_reverses_in_time():
    assert max(responses.reversal_times()) <= 1.7


def test_it_visibly_answers_at_once_from_standing():
    assert max(responses.answer_times()) <= 0.1


def test_a_standing_tap_is_quick_and_low_and_a_held_button_is_high():
    tap = responses.jumps(0, TAP)
    assert tap.delays.max() <= 0.36
    assert 0.1 < tap.rises.max() < 0.3
    assert responses.jumps(0, HELD).rises.min() >= 0.5


def test_a_held_leap_at_full_speed_spans_four_metres():
    assert responses.jumps(6, HELD).spans.min() >= 4


def test_a_leap_at_full_speed_is_quick_and_grows_with_the_hold():
    held = responses.jumps(6, HELD)
    tap = responses.jumps(6, TAP)
    assert max(held.delays.mean(), tap.delays.mean()) <= 0.3
    assert (held.rises > tap.rises - 1e-3).all() and held.rises.mean() > tap.rises.mean() + 0.1


@pytest.mark.parametrize("speed", [0, 0.5, 1.3, 3.4, 6])
def test_a_press_of_one_frame_makes_one_jump_from_any_phase(speed):
    assert responses.jumps(speed, 1 / FPS, every=3).delays.max() < 0.8


def test_a_press_between_two_ticks_is_kept():
    character = athlete()
    character.step(0.505)
    character.step(0.001, jump=True)
    assert [event.kind for event in character.step(0.5).events] == ["take-off"]


def test_a_press_in_mid_manoeuvre_or_in_the_air_is_never_dropped():
    character, player = athlete(), RandomPlayer(5)
    for frame in range(60 * FPS):
        stick, jump = player(frame / FPS)
        character.step(1 / FPS, stick, jump)
        is_late_enough = not character.jumping or character.velocity[1] < -1
        if frame % 13 == 0 and not jump and is_late_enough:
            saved = character.save()
            events = character.step(1 / FPS, stick, True).events + character.step(1.3, stick).events
            assert "take-off" in [event.kind for event in events], frame
            character.restore(saved)


def test_holding_the_button_jumps_once():
    assert len(record(athlete(), steady((0, 4), hold=9), 5).of_kind("take-off")) == 1


def test_a_change_of_mind_in_mid_manoeuvre_is_obeyed_from_the_next_footfall():
    for wait in np.arange(1, 12) / 12:
        character = athlete()
        character.step(3, (0, 5 / 6))
        character.step(wait, (0, -1))
        saved = character.save()
        left = record(character, steady((6, 0)), 1.2)
        character.restore(saved)
        right = record(character, steady((-6, 0)), 1.2)
        second_footfall = round((left.of_kind("footfall")[1].time - 3 - wait) * FPS)
        assert (left.velocities - right.velocities)[second_footfall, 0] > 0.2


@pytest.mark.parametrize("way", [(0, 1), (1, 0), (0, -1), (-1, 0)])
def test_the_stick_at_take_off_sets_a_standing_jumps_direction(way):
    def player(time, character):
        return (way if time > 0.05 and not character.jumping else STILL), time < 0.5

    run = record(athlete(), player, 0.9)
    flight = run.velocities[run.jumping][0, ::2]
    assert flight @ way > max(0.9 * np.linalg.norm(flight), 0.3)


@pytest.mark.parametrize("speed", [0, 6])
def test_a_landing_runs_on_or_stops_as_the_stick_asks(speed):
    character = athlete()
    character.step(3, (0, 1))
    record(character, steady((0, 6), HELD), 2, until=lambda character: character.jumping)
    assert record(character, steady((0, speed)), 2.6).speeds[-20:].mean() == pytest.approx(speed, abs=0.3)


@needs_shared
@pytest.mark.parametrize(
    ("speed", "wish", "hold"),
    [
        (0, (0, -6), 0),
        (5, STILL, 0),
        (5, (5, 0), 0),
        (5, (0, -5), 0),
        (1.3, (0, -1.3), 0),
        (0, STILL, HELD),
        (1.3, (0, 1.3), TAP),
        (6, (0, 6), HELD),
    ],
)
def test_a_manoeuvre_passes_the_audit(speed, wish, hold):
    runs = responses.from_every_phase(speed, steady(wish, hold), 2.5, every=7)
    assert [found for run, _ in runs if (found := faults(run))] == []
