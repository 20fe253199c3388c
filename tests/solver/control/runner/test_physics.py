"""Random play, judged by the audit and by MuJoCo."""

from dataclasses import replace

import numpy as np
import pytest

from hangtime import Character, Moves
from precompute.character.keyposes.character import bundled_body
from precompute.moves.building import build_move_set, bundled_scripts
from solver.body.body import Body
from solver.body.motion import Motion
from tests.mujoco_body import mujoco_measures
from tests.running import FPS, RandomPlayer, athlete, faults, record, steady
from tests.support import needs_shared


@needs_shared
def test_a_minute_of_random_input_passes_the_audit():
    assert faults(record(athlete(), RandomPlayer(0), 60)) == {}


@needs_shared
def test_weaving_at_full_speed_passes_the_audit():
    random = np.random.default_rng(0)
    courses = np.cumsum(random.uniform(-1.2, 1.2, 60))
    changes = np.cumsum(random.uniform(0.1, 1.2, 60))

    def player(time, _):
        course = courses[np.searchsorted(changes, time)]
        return (np.sin(course), np.cos(course)), time % 3 > 2.7

    assert faults(record(athlete(), player, 30)) == {}


def test_no_foot_lands_out_of_the_legs_reach():
    run = record(athlete(), RandomPlayer(131), 900)
    footfalls = run.of_kind("footfall")
    frames = [int(event.time * FPS) - 1 for event in footfalls]
    away = np.array([event.position for event in footfalls]) - run.centres[frames]
    assert np.hypot(away[:, 0], away[:, 2]).max() < 0.82


@pytest.mark.parametrize("seed", range(12))
def test_it_comes_to_rest_from_any_manoeuvre(seed):
    character = athlete()
    record(character, RandomPlayer(seed), 3 + seed / 7)
    run = record(character, steady((0, 0)), 8)
    assert all(event.time < 3 + seed / 7 + 4 for event in run.events)
    assert run.speeds[-FPS:].max() < 0.02


@needs_shared
@pytest.mark.parametrize("speed", [0, 0.3])
def test_a_tap_at_any_moment_of_a_landing_passes_the_audit(speed):
    for again in np.arange(1.0, 1.6, 0.05):

        def player(time, _, again=again):
            return (0, speed), time < 0.4 or again < time < again + 0.16

        run = record(athlete(), player, 3.5)
        assert len(run.of_kind("take-off")) == 2
        assert faults(run) == {}


@pytest.mark.parametrize("gravity", [9.81, 20])
def test_mujoco_finds_free_fall_and_constant_spin_in_every_jump(gravity):
    run = record(athlete(gravity=gravity), RandomPlayer(1), 20)
    joints, centres, spins = mujoco_measures(run.body, run.motion)
    assert np.abs(joints - run.joints).max() < 1e-6
    assert np.abs(centres - run.centres).max() < 0.003
    flights = list(zip(run.of_kind("take-off"), run.of_kind("touchdown"), strict=False))
    assert len(flights) >= 4
    for take_off, touchdown in flights:
        frames = np.arange(int(take_off.time * FPS) + 1, int(touchdown.time * FPS) - 1)
        times = (frames - frames[0]) / FPS
        drift = centres[frames] + np.outer(0.5 * gravity * times**2, (0, 1, 0))
        line = np.polynomial.polynomial.polyval(times, np.polynomial.polynomial.polyfit(times, drift, 1)).T
        assert np.abs(drift - line).max() < 0.003
        held = spins[frames[:-1]]
        assert np.linalg.norm(held - held.mean(0), axis=1).max() < 0.06 * np.sqrt(gravity / 9.81)


def test_four_times_the_gravity_is_the_same_motion_twice_as_fast():
    runs = []
    for pace in (1, 2):
        player = RandomPlayer(2)
        character = athlete(gravity=9.81 * pace**2)
        assert character.top_speed == pytest.approx(6 * pace)
        paced = lambda time, _, player=player, pace=pace: player(time * pace)  # noqa: E731
        runs.append(record(character, paced, 10 / pace, fps=FPS * pace))
    assert np.abs(runs[0].joints - runs[1].joints).max() < 1e-9
    assert np.abs(2 * runs[0].velocities - runs[1].velocities).max() < 1e-9


def test_the_ground_force_is_what_accelerates_the_body():
    character = athlete()
    forces = []

    def player(*_):
        forces.append(character.ground_force)
        return (0.6, 0.6), False

    run = record(character, player, 6)
    assert np.mean(forces, axis=0) * 9.81 * 6 == pytest.approx(run.velocities[-1] + (0, 9.81 * 6, 0), abs=0.6)
    assert not np.array(forces)[1:][~run.grounded[:-1]].any()


@needs_shared
@pytest.mark.parametrize("size", [0.55, 1.6])
def test_a_body_of_another_size_runs_and_leaps_at_its_own_pace(size):
    usual = bundled_body()
    skeleton = replace(usual.skeleton, offsets=size * usual.skeleton.offsets)
    body = Body.fit(Motion(skeleton, FPS, np.zeros((1, 3)), usual.t_pose[None]), usual.humanoid)
    character = Character(Moves(build_move_set(body, bundled_scripts())))
    pace = np.sqrt(size)
    assert character.top_speed == pytest.approx(6 * pace, rel=0.01)
    character.step(3 * pace, (0, 1))
    run = record(character, steady((0, 6), hold=0.8), 4 * pace, fps=FPS / pace)
    assert run.speeds[-FPS:].mean() == pytest.approx(6 * pace, rel=0.05)
    assert len(run.of_kind("take-off")) == 1
    assert faults(run._replace(joints=run.joints / size, fps=FPS)) == {}
