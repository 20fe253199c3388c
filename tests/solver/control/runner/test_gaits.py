"""Steady going, beside the gaits of CMU subjects 2, 16 and 35."""

import functools

import numpy as np
import pytest

from tests.running import FPS, athlete, faults, gait, record, steady
from tests.support import needs_shared

CAPTURED = {
    1.3: {
        "steps_per_s": (1.7, 2.05),
        "share_down": (0.74, 0.78),
        "bounce_cm": (2.8, 3.7),
        "step_width_cm": (4, 10),
        "thigh_swing_deg": (45, 55),
        "knee_least_deg": (10, 15),
        "knee_most_deg": (72, 74),
        "arm_swing_deg": (11, 19),
        "arm_against_leg": (0.84, 0.97),
    },
    3.4: {
        "steps_per_s": (2.5, 2.8),
        "share_down": (0.26, 0.35),
        "bounce_cm": (9, 11),
        "step_width_cm": (1, 6),
        "thigh_swing_deg": (56, 66),
        "knee_least_deg": (20, 25),
        "knee_most_deg": (94, 111),
        "arm_swing_deg": (31, 66),
        "arm_against_leg": (0.96, 1.0),
    },
}
CLOSE = 0.15  # outside the range of five captures
bundled_gait = functools.cache(gait)


@needs_shared
@pytest.mark.parametrize("speed", CAPTURED)
@pytest.mark.parametrize("name", CAPTURED[1.3])
def test_a_gait_is_close_to_the_captures(speed, name):
    least, most = CAPTURED[speed][name]
    assert (1 - CLOSE) * least <= bundled_gait(speed)[name] <= (1 + CLOSE) * most
    assert bundled_gait(speed)["alternation"] == 1


@needs_shared
def test_a_sprint_takes_about_three_and_a_third_steps_a_second():
    assert gait(6)["steps_per_s"] == pytest.approx(3.3, rel=0.08)


@pytest.mark.parametrize("speed", [0.3, 0.8, 1.3, 1.4, 1.5, 1.7, 2.0, 2.2, 3.4, 5, 6])
def test_it_goes_at_the_sticks_speed_and_in_its_direction(speed):
    way = np.array([np.sin(10 * speed), np.cos(10 * speed)])
    character = athlete()
    run = record(character, steady(speed * way), 12)
    velocity = run.velocities[4 * FPS :, ::2].mean(0)
    assert np.linalg.norm(velocity - speed * way) < 0.05 * speed
    assert np.cos(character.heading - 10 * speed) > 0.99


@needs_shared
@pytest.mark.parametrize("speed", [0, 0.3, 1.3, 1.7, 2.2, 3.4, 6])
def test_steady_going_passes_the_audit(speed):
    assert faults(record(athlete(), steady((0, speed)), 6)) == {}


def test_a_walk_lands_on_its_heel():
    run = record(athlete(), steady((0, 1.3)), 6)
    for event in run.of_kind("footfall")[4:]:
        leg = run.body.humanoid.legs[event.foot == "right"]
        raised = run.joints[:, leg.ball, 1] - run.joints[:, leg.ankle, 1]
        assert raised[round(event.time * FPS) - 1] > raised[0] + 0.02


def test_an_ordinary_turn_is_banked_and_not_squatted():
    straight = record(athlete(), steady((0, 4)), 8)
    run = record(athlete(), lambda time, _: ((np.sin(time) * 4 / 6, np.cos(time) * 4 / 6), False), 8)
    settled = slice(3 * FPS, None)
    assert run.centres[settled, 1].mean() > straight.centres[settled, 1].mean() - 0.12
    trunk = (run.joints[:, run.body.skeleton.names.index("Head")] - run.joints[:, 0])[settled]
    inwards = np.cross((0, 1, 0), run.velocities[settled]) / run.speeds[settled, None]
    assert (trunk * inwards).sum(1).mean() > 0.05
