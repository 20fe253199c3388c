"""The running character as a program uses it."""

import copy
from itertools import pairwise

import numpy as np
import pytest

from hangtime import Character, CharacterCrowd, InputError, Level, Moves
from precompute.levels.solids import Solids
from solver.control.runner.moves.move_set import MoveSet
from tests.generated_levels import cluttered_level
from tests.running import FPS, RandomPlayer, athlete, record, steady
from tests.support import ROOT

anywhere = pytest.mark.parametrize("solids", [None, cluttered_level(1)], ids=["flat", "cluttered"])


def inputs(seed, seconds):
    player = RandomPlayer(seed)
    return [player(frame / FPS) for frame in range(seconds * FPS)]


def played(character, given):
    poses = [character.step(1 / FPS, *held) for held in given]
    return np.array([pose.positions for pose in poses]), [event for pose in poses for event in pose.events]


def same(first, second):
    return np.array_equal(first[0], second[0]) and first[1] == second[1]


def test_it_starts_at_rest_where_it_is_put_and_stays_there():
    character = athlete(position=(3, 0, -2), heading=1)
    assert character.step(20).events == ()
    assert character.position == pytest.approx((3, 0, -2), abs=0.05)
    assert character.heading == pytest.approx(1, abs=0.01)
    assert character.velocity == pytest.approx((0, 0, 0), abs=0.02)
    assert character.grounded and not character.jumping


def test_its_readings_agree_with_its_poses():
    run = record(athlete(), RandomPlayer(3), 15)
    assert np.abs(run.positions - run.joints[:, 0] * (1, 0, 1)).max() < 1e-9
    mean_velocities = (run.velocities[1:] + run.velocities[:-1]) / 2
    assert np.abs(np.diff(run.centres, axis=0) * FPS - mean_velocities).max() < 0.2
    assert not (run.grounded & run.jumping).any()


def test_events_give_the_time_foot_and_place():
    character = athlete()
    run = record(character, lambda time, _: ((0, 0.7), 2 < time < 2.5), 5)
    assert [event.time for event in run.events] == sorted(event.time for event in run.events)
    footfalls = run.of_kind("footfall")[:-1]
    assert len(footfalls) > 8
    assert all(first.foot != second.foot for first, second in pairwise(footfalls))
    for event in footfalls:
        ball = run.body.humanoid.legs[event.foot == "right"].ball
        assert run.joints[int(event.time * FPS) + 5, ball] == pytest.approx(event.position, abs=0.04)
    (take_off,), (touchdown,) = run.of_kind("take-off"), run.of_kind("touchdown")
    times = np.arange(1, len(run.jumping) + 1) / FPS
    assert np.array_equal(run.jumping, (take_off.time <= times) & (times < touchdown.time))
    assert take_off.speed + touchdown.speed == pytest.approx(
        9.81 * (touchdown.time - take_off.time), abs=0.02
    )


def test_the_plan_foretells_the_next_footfall_and_the_path():
    character = athlete()
    character.step(3, (0, 0.6))
    footprints, arc = character.footprints, character.arc
    assert arc[0] == pytest.approx(character.centre_of_mass, abs=0.1)
    run = record(character, steady((0, 3.6)), 0.6)
    assert run.events[0].position == pytest.approx(footprints[0, :3], abs=0.05)
    assert np.linalg.norm(arc - run.centres[-1], axis=1).min() < 0.1


@anywhere
def test_restoring_replays_exactly_on_it_and_on_another(solids):
    given = inputs(4, 12)
    character, other = athlete(solids), athlete(solids, gravity=20)
    character.jump_height = 0.8
    for first in range(0, len(given) - 90, 47):
        saved = character.save()
        expected = played(character, given[first : first + 90])
        for each in (character, other):
            each.restore(saved)
            assert same(played(each, given[first : first + 90]), expected)
        character.restore(saved)
        played(character, given[first : first + 47])
    assert (other.gravity, other.jump_height) == (9.81, 0.8)


@anywhere
@pytest.mark.parametrize("copied", [copy.copy, copy.deepcopy])
def test_a_copy_moves_on_its_own_and_exactly_alike(solids, copied):
    given = inputs(6, 8)
    character = athlete(solids)
    played(character, given[:200])
    twin = copied(character)
    assert twin.position == character.position
    assert same(played(twin, given[200:]), played(character, given[200:]))


def test_bytes_that_are_not_its_saved_state_are_refused_and_change_nothing():
    character = athlete()
    saved = character.save()
    solved = Moves.default()._solved
    slower = tuple(role._replace(durations=1.1 * role.durations) for role in solved.roles)
    refusals = {
        "not a saved": b"hello",
        "give the bytes": "text",
        "cut short": saved[:-1],
        "damaged": saved[:99] + bytes([saved[99] ^ 1]) + saved[100:],
        "other moves": Character(Moves(MoveSet(solved.body, slower))).save(),
    }
    for words, data in refusals.items():
        with pytest.raises(InputError, match=words):
            character.restore(data)
    assert character.save() == saved


@anywhere
@pytest.mark.parametrize("cuts", [[1 / 144] * 36, [1 / 60] * 15, [0.013, 0.0, 0.2, 0.037]], ids=len)
def test_how_time_is_cut_into_steps_makes_no_difference(solids, cuts):
    whole, cut = athlete(solids), athlete(solids)
    for held in inputs(7, 30)[::15]:
        expected = whole.step(0.25, *held)
        poses = [cut.step(dt, *held) for dt in cuts]
        assert np.abs(poses[-1].positions - expected.positions).max() < 1e-9
        times = [event.time for pose in poses for event in pose.events]
        assert times == pytest.approx([event.time for event in expected.events], abs=1e-9)


def test_a_long_step_reports_every_event():
    assert len(athlete().step(100, (0, 1)).events) == len(record(athlete(), steady((0, 6)), 100).events)


def test_the_settings_change_the_speed_and_the_jump():
    rises = []
    for share in (0.5, 1):
        character = athlete()
        character.jump_height = share
        rises.append(character.step(0.6, jump=True).events[0].speed ** 2)
    assert rises[0] == pytest.approx(rises[1] / 2, rel=0.05)
    character.top_speed = 3
    assert record(character, steady((0, 60)), 6).speeds[-FPS:].mean() == pytest.approx(3, rel=0.05)


@pytest.mark.parametrize(
    "arguments",
    [(-1,), (np.nan,), (np.inf,), ("soon",), (None,), (0.1, (np.nan, 0)), (0.1, 1), (0.1, (1, 0, 0))],
    ids=repr,
)
def test_a_bad_step_is_refused_and_changes_nothing(arguments):
    character = athlete()
    saved = character.save()
    with pytest.raises(InputError):
        character.step(*arguments)
    assert character.save() == saved


@pytest.mark.parametrize("name", ["gravity", "top_speed", "jump_height", "landing_help"])
@pytest.mark.parametrize(
    "value", [-1, 1000, np.nan, "high", None, 10**400], ids=lambda value: f"{value!r:.8}"
)
def test_a_bad_setting_is_refused_by_name(name, value):
    with pytest.raises(InputError, match=name):
        setattr(athlete(), name, value)


@pytest.mark.parametrize(
    "arguments",
    [{"moves": "a.npz"}, {"level": "a.glb"}, {"position": (0, 0)}, {"position": 3}, {"heading": np.inf}],
    ids=repr,
)
def test_a_bad_character_is_refused(arguments):
    with pytest.raises(InputError):
        Character(**{"moves": Moves.default()} | arguments)


def test_it_is_placed_on_the_floor_below_or_told_why_not():
    solids = Solids()
    for height in (0, 3):
        solids.box((-5, 5), (height - 0.2, height), (-5, 5))
    solids.box((2, 5), (1.2, 1.4), (-5, 5))
    character = athlete(solids)
    for height, floor in ((9, 3), (2, 0), (-0.1, 0)):
        character.place((-2, height, 0))
        assert character.position == pytest.approx((-2, floor, 0), abs=0.05)
    saved = character.save()
    for position, words in (((9, 0, 0), "no floor"), ((0, -3, 0), "no floor"), ((4, 0, 0), "no room")):
        with pytest.raises(InputError, match=words):
            character.place(position)
    assert character.save() == saved


def test_it_plays_a_level_from_blender_from_its_start():
    level = Level.load(ROOT / "tests" / "fixtures" / "blender_level" / "level.glb")
    character = Character(Moves.default(), level)
    assert character.position == pytest.approx(level.start, abs=0.05)
    assert np.cos(character.heading - level.start_heading) > 0.999
    run = record(character, steady(1.3 * np.array([np.sin(character.heading), np.cos(character.heading)])), 6)
    assert np.linalg.norm(run.positions[-1] - level.start) > 2
    assert not run.of_kind("fall")


@anywhere
def test_each_of_a_crowd_moves_exactly_as_a_character_would(solids):
    level = solids and Level(*solids.mesh())
    places, headings = [(0, 0, 0), (0.3, 0, 0), (0, 0, -0.3)], [0, 2, 4]
    crowd = CharacterCrowd(Moves.default(), places, level=level, headings=headings)
    given = [inputs(seed, 10) for seed in range(3)]
    poses = [crowd.step(1 / FPS, *zip(*frame, strict=True)) for frame in zip(*given, strict=True)]
    for index in range(3):
        alone = Character(Moves.default(), level, places[index], headings[index])
        events = [e._replace(character=0) for pose in poses for e in pose.events if e.character == index]
        assert same(played(alone, given[index]), ([pose.positions[index] for pose in poses], events))
        assert tuple(crowd.positions[index]) == alone.position
        assert tuple(crowd.velocities[index]) == alone.velocity
        assert crowd.headings[index] == alone.heading


def test_one_of_a_crowd_is_placed_saved_and_restored_alone():
    crowd = CharacterCrowd(Moves.default(), np.zeros((2, 3)))
    crowd.step(2, (0, 1))
    before, twin, saved = crowd.positions, copy.copy(crowd), crowd.save(1)
    crowd.place(1, (5, 0, 5))
    assert np.array_equal(crowd.positions, [before[0], (5, 0, 5)])
    assert np.array_equal(twin.positions, before)
    crowd.restore(1, saved)
    assert np.array_equal(crowd.step(1).positions, twin.step(1).positions)
    assert CharacterCrowd(Moves.default(), np.zeros((0, 3))).step(1).positions.shape[0] == 0


@pytest.mark.parametrize(
    "misuse",
    [
        lambda _: CharacterCrowd(Moves.default(), np.zeros((2, 2))),
        lambda _: CharacterCrowd(Moves.default(), np.zeros((2, 3)), headings=[0, 1, 2]),
        lambda crowd: crowd.step(0.1, np.zeros((3, 2))),
        lambda crowd: crowd.step(0.1, np.nan),
        lambda crowd: crowd.place(2),
        lambda crowd: crowd.save(-1),
    ],
)
def test_a_crowd_refuses_bad_input(misuse):
    with pytest.raises(InputError):
        misuse(CharacterCrowd(Moves.default(), np.zeros((2, 3))))
