import json
from dataclasses import replace

import numpy as np
import pytest

from precompute.io.formats.motion_files import read_motion
from precompute.tools.keyframes.key_file import load_keys, save_keys
from solver.body import rotations as rot
from solver.body.errors import InputError
from solver.keyframes.extract import Extractor
from tests.motions import turning, waving
from tests.support import ROOT

VERSION_1 = ROOT / "tests" / "fixtures" / "keys_v1.npz"


def edited(tmp_path, **changes):
    with np.load(VERSION_1) as arrays:
        changed = {name: change(arrays[name]) for name, change in changes.items()}
        np.savez(tmp_path / "edited.npz", **(dict(arrays) | changed))
    return tmp_path / "edited.npz"


@pytest.mark.parametrize("method", ["smooth", "paper3"])
@pytest.mark.parametrize("stretchy", [False, True])
def test_a_file_recovers_exactly_what_was_measured(tmp_path, method, stretchy):
    motion = waving(60, stretchy=stretchy)
    motion.root_positions[30:] += 3
    keys = Extractor(motion, method).by_count(16)
    save_keys(tmp_path / "keys.npz", keys)
    assert np.array_equal(load_keys(tmp_path / "keys.npz").errors(motion), keys.errors(motion))


def test_a_whole_turn_between_two_keys_is_stored(tmp_path):
    motion = turning(np.linspace(0, 360, 40))
    save_keys(tmp_path / "keys.npz", Extractor(motion).by_count(2))
    assert load_keys(tmp_path / "keys.npz").errors(motion).max() < 0.05


def test_algorithm_3_stores_a_repeated_pose_once(tmp_path):
    motion = turning(np.tile(np.repeat([0, 60, 120], 4), 10))
    motion = replace(motion, root_positions=np.outer(motion.times, [1, 0, 0]))
    save_keys(tmp_path / "keys.npz", Extractor(motion, "paper3").by_threshold(0.1))
    with np.load(tmp_path / "keys.npz") as arrays:
        assert (len(arrays["frames"]), len(arrays["root_positions"]), len(arrays["rotations"])) == (31, 31, 3)


def test_a_version_1_file_opens():
    """It holds eight keys of a steady turn through 400°."""
    expected = turning(np.linspace(0, 400, 41))
    assert np.degrees(rot.angle_between(read_motion(VERSION_1).rotations, expected.rotations)).max() < 0.5


def test_a_key_moved_by_hand_moves_the_curve_through_it(tmp_path):
    keys = load_keys(edited(tmp_path, root_positions=lambda roots: roots + np.eye(8, 3, -3)))
    assert np.allclose(keys.recover().root_positions[keys.frames], np.eye(8, 3, -3))


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"hangtime_keys": lambda _: json.dumps({"version": 2})}, "version 2.*upgrade"),
        ({"hangtime_keys": lambda _: "[]"}, "damaged"),
        ({"frames": lambda frames: frames[::-1]}, "frames must rise"),
        ({"frames": lambda frames: frames + 0.5}, "damaged"),
        ({"cuts": lambda _: np.array([1000])}, "each cut"),
        ({"pose": lambda pose: pose + 1}, "damaged"),
        ({"rotations": lambda rotations: 0 * rotations}, "quaternion is zero"),
        ({"rotations": lambda rotations: rotations[:, 1:]}, "shape"),
        ({"root_positions": lambda roots: roots * np.nan}, "not a usable number"),
        ({"parents": lambda parents: parents[::-1]}, "before its parent"),
    ],
)
def test_a_wrong_edit_is_named(tmp_path, changes, words):
    with pytest.raises(InputError, match=f"edited.npz.*{words}"):
        load_keys(edited(tmp_path, **changes))


def test_other_files_are_refused(tmp_path):
    np.savez(tmp_path / "other.npz", x=[1])
    np.savez(tmp_path / "family.npz", hangtime_family="{}")
    (tmp_path / "short.npz").write_bytes(VERSION_1.read_bytes()[:900])
    for name, words in (
        ("other", "not a keyframe file"),
        ("family", "hangtime sample"),
        ("short", "damaged"),
    ):
        with pytest.raises(InputError, match=words):
            read_motion(tmp_path / f"{name}.npz")
