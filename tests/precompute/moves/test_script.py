"""Key poses with steps and travel: as files, as clips, and as a new gait."""

import numpy as np
import pytest

from hangtime import Character, InputError, Moves
from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.reader import read_key_poses
from precompute.io.bundled import bundled_files
from precompute.moves.building import build_move_set, bundled_scripts
from precompute.moves.script import read_move_script
from tests.running import FPS, athlete, faults, record, steady
from tests.support import ROOT, hangtime, needs_shared
from tests.test_docs import blocks

FIXTURE = ROOT / "tests" / "fixtures" / "key_poses_v2.toml"


def knee_lift(character, speed):
    run = record(character, steady((0, speed)), 6)
    return run.joints[3 * FPS :, run.body.humanoid.legs[0].knee, 1].max()


def test_version_2_opens_whole():
    script = read_move_script(FIXTURE)
    assert (script.kind, script.speed) == ("run", 2.7)
    assert script.durations == pytest.approx([0.23, 0.15])
    assert np.degrees(np.nanmax(script.keys.angles)) == pytest.approx(112)
    assert sorted(set(np.degrees(script.keys.held).round())) == [-3, 0, 4, 12, 90]
    assert script.variations["climb"].tempos == pytest.approx([1, 0.5])


def test_a_file_as_windows_saves_it_reads_the_same(tmp_path):
    (tmp_path / "run.toml").write_bytes(FIXTURE.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert np.array_equal(read_key_poses(tmp_path / "run.toml").rotations, read_key_poses(FIXTURE).rotations)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("version = 2", "version = 3", "version"),
        ('move = "run"', 'move = "skip"', "one of idle, walk, run"),
        ('move = "run"', "", "'move' is missing"),
        ("speed = 2.7", "speed = 99", "from 0 to 12"),
        ("seconds = 0.38", "seconds = 0.3", "when the move repeats"),
        ("seconds = 0.38", "", "'seconds' is missing"),
        ('feet = "none"', 'feet = "right"', "a run needs left, none"),
        ("time = 0.00", "time = 0.01", "no key at time 0"),
        ("time = 0.11", "time = 0.25", "key 3: the time 0.23 is out of order"),
        ("hip = [31, 8]", "hip = [31]", "key 1: 'hip'.*a list of 2"),
        ("elbow = 90", "elbo = 90", "held: .*elbo"),
        ("variations.climb", "variations.swim", "choose from drive"),
        ("tempo = [1.0, 0.5]", "tempo = [1.0, 5]", "tempo is out of range"),
        ("time = 0.23, hip = [14", "time = 2, hip = [14", "after the move's end"),
    ],
)
def test_a_mistake_is_named(tmp_path, old, new, words):
    (tmp_path / "mine.toml").write_text(FIXTURE.read_text().replace(old, new, 1))
    with pytest.raises(InputError, match=f"mine.toml.*{words}"):
        read_key_poses(tmp_path / "mine.toml")


@pytest.mark.parametrize("path", bundled_files("moves").values(), ids=lambda path: path.stem)
def test_every_bundled_move_reads_as_a_clip(path):
    script, motion = read_move_script(path), read_key_poses(path)
    joints = motion.world()[0]
    assert len(motion) > 20 and np.abs(np.diff(joints, axis=0)).max() * FPS < 20
    if script.kind in ("walk", "run"):
        assert (joints[-1, 0, 2] - joints[0, 0, 2]) / motion.times[-1] == pytest.approx(
            script.speed, abs=0.03
        )
    if script.kind not in ("fall", "vault"):
        assert joints[..., 1].min() == pytest.approx(0, abs=0.03)


def test_a_converted_gait_is_found_to_be_that_gait(tmp_path):
    assert hangtime("convert", FIXTURE, tmp_path / "run.bvh").status == 0
    assert hangtime("inspect", tmp_path / "run.bvh", "--json").json["gait"]["speed_m_s"] == pytest.approx(
        2.7, 0.03
    )


@needs_shared
def test_a_new_gait_is_only_new_data():
    moves = Moves(build_move_set(bundled_body(), [*bundled_scripts(), read_move_script(FIXTURE)]))
    assert knee_lift(Character(moves), 2.7) > knee_lift(athlete(), 2.7) + 0.08
    assert knee_lift(Character(moves), 5) == pytest.approx(knee_lift(athlete(), 5), abs=0.01)
    assert faults(record(Character(moves), steady((0, 2.7)), 6)) == {}


def test_the_documented_gait_serves_as_the_run(tmp_path):
    (tmp_path / "mine.toml").write_text(blocks(ROOT / "docs" / "key-poses.md", "toml")[1])
    character = Character(Moves.from_clips(run=tmp_path / "mine.toml"))
    assert knee_lift(character, 2.7) > knee_lift(athlete(), 2.7) + 0.08
