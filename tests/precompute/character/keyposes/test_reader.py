from pathlib import Path

import numpy as np
import pytest

from assets import asset_path
from precompute.character.keyposes.character import bundled_body
from precompute.character.keyposes.reader import read_key_poses
from precompute.character.keyposes.script import read_script
from precompute.io.bundled import resolve_clip
from precompute.jumps.clip import load_clip
from solver.body.momentum import GRAVITY, centre_of_mass
from tests.support import ROOT, hangtime

FIXTURE = ROOT / "tests" / "fixtures" / "key_poses_v1.toml"
BUNDLED = ["hop", "spike", "header"]


@pytest.mark.parametrize(
    "path", [FIXTURE, *map(resolve_clip, map(Path, BUNDLED))], ids=lambda path: path.stem
)
def test_feet_are_planted_and_flights_fall_freely(path):
    body, motion = bundled_body(), read_key_poses(path)
    positions, world = motion.world()
    com = centre_of_mass(body.mass, positions, world)
    acceleration = np.pad(np.diff(com, 2, axis=0), ((1, 1), (0, 0))) * motion.fps**2
    balls, grounded = positions[:, [leg.ball for leg in body.humanoid.legs]], np.ones(len(motion), bool)
    for takeoff, touchdown in read_script(path).flights:
        grounded[takeoff + 1 : touchdown] = False
        assert balls[takeoff:touchdown, :, 1].min(1).max() > 0.15
    assert np.ptp(balls[grounded], axis=0).max() < 1e-4
    assert np.allclose(balls[0, :, 1], body.sole_depth, atol=1e-4)
    assert positions[..., 1].min() > 0.01
    assert np.allclose(acceleration[~grounded], (0, -GRAVITY, 0), atol=0.15)
    assert 0 < 1 + acceleration[grounded, 1].min() / GRAVITY < 1 + acceleration[:, 1].max() / GRAVITY < 4
    assert np.abs(np.diff(com, axis=0)[[0, -1]]).max() * motion.fps < 0.005


def test_version_1_still_opens():
    clip = load_clip(FIXTURE)
    hands = clip.motion.world()[0][34, [arm.wrist for arm in clip.body.humanoid.arms]]
    assert (len(clip.motion), clip.motion.fps) == (103, 60)
    assert hands[0, 1] > 1.9 and hands[1, 1] < 1.2


@pytest.mark.parametrize("name", BUNDLED)
def test_a_bare_name_is_a_clip(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert hangtime("inspect", name, "--json").json["fps"] == 60
    assert resolve_clip(Path(name)) == asset_path("poses", f"{name}.toml")
    Path(name).write_text("the user's own")
    assert resolve_clip(Path(name)) == Path(name)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_saved_on_windows_reads_the_same(encoding, tmp_path):
    path = tmp_path / "saut.TOML"
    path.write_bytes(("# Élan, 25°\n" + FIXTURE.read_text()).replace("\n", "\r\n").encode(encoding))
    assert np.allclose(load_clip(path).motion.rotations, read_key_poses(FIXTURE).rotations)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("version = 1", "version = 3", "is version 3"),
        ("keys = [", "kees = [", "not a jump's key poses"),
        ("version = 1", "fps = 30", "there is no 'fps'"),
        ("time = 0.35,", "time = 0.35", "line 5"),
        ("time = 0.35", "time = 0.75", "key 3: the time 0.55 is out of order"),
        ("time = 0.35,", "", "key 2: 'time' is missing"),
        ("time = 0.0", "time = 0.1", "start at 0"),
        ("time = 1.7", "time = 1e9", "key 6: 'time' is 1000000000.0; give a number from 0 to 30"),
        ("time = 0.95", "time = 0.6", "key 4: the touchdown comes too soon"),
        ("arm = -40", "arms = -40", "key 2: there is no angle 'arms'"),
        ("arm = -40", "arm = nan", "key 2: the angle 'arm' is nan"),
        ("heel = 35", 'heel = "up"', "poses.stretched: the angle 'heel' is 'up'"),
        ("heel = 35", "ankle = 35", "give `heel`"),
        ("[poses.stretched]", "[poses.tall]", "'stretched'; give one of stand, tall"),
        ('"take-off"', '"touchdown"', "the next must be 'take-off'"),
        (', event = "touchdown"', "", "never lands"),
    ],
)
def test_a_mistake_gets_one_sentence(old, new, message, tmp_path):
    path = tmp_path / "jump.toml"
    path.write_text(FIXTURE.read_text().replace(old, new))
    done = hangtime("convert", path, tmp_path / "jump.bvh")
    assert done.status == 2
    assert str(path) in done.err and message in done.err and done.err.count("\n") == 1


@pytest.mark.parametrize(("seconds", "status"), [(0.02, 2), (0.1, 0)])
def test_the_least_that_a_file_may_hold(seconds, status, tmp_path):
    (path := tmp_path / "still.toml").write_text(f"keys = [{{ time = 0 }}, {{ time = {seconds} }}]")
    assert hangtime("convert", path, tmp_path / "still.bvh").status == status
