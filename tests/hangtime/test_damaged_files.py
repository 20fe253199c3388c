"""Every kind of file that a command reads, damaged in seeded ways."""

import io
import json
import os
import random
import re
import shutil
import zipfile
from pathlib import Path

import numpy as np
import pytest

from hangtime import Moves
from tests.fbx_support import Scene
from tests.gltf_support import join_glb, split_glb
from tests.hangtime.survival import fault_of
from tests.precompute.io.formats.samples import c3d_bytes, markers_on, squat, write_sample
from tests.support import ROOT, hangtime

FIXTURES = ROOT / "tests" / "fixtures"
ROUNDS = int(os.environ.get("HANGTIME_DAMAGE_ROUNDS", 16))
PLAY = "play --headless --size 64x64 --quality low --seconds 0.1"
ODD_NUMBERS = [b"0", b"-1", b"1e300", b"1e-300", b"nan", b"99999", b"9" * 30, b"", b'"a"', b"[]", b"true"]
NUMBER = re.compile(rb"-?\d+(\.\d+)?")
FLOOR = "v -9 0 -9\nv 9 0 -9\nv 0 0 9\nv 0 -3 0\nf 1 3 2\nf 1 2 4\nf 1 4 3\nf 2 3 4\n"


def fixture(name):
    return lambda path: shutil.copy(FIXTURES / name, path)


def text(content):
    return lambda path: path.write_text(content)


def made_by(command):
    def make(path):
        Path("floor.obj").write_text(FLOOR)
        assert hangtime(*command.format(path).split()).status == 0

    return make


def sample(path):
    assert write_sample(Path(), path.suffix) == path


def with_library(path):
    Path("floor.obj").write_text(f"mtllib {path}\nusemtl a\n{FLOOR}")
    path.write_text("newmtl a\nKd 0.1 0.2 0.3\nmap_Kd -s 1 1 1 none.png\n")


def fbx(path):
    scene = Scene(False)
    scene.skeleton(squat().skeleton)
    scene.animation("Squat", squat())
    scene.save(path, False)


def stored(_):
    Path("data/ghosts").mkdir(parents=True)
    shutil.copy(FIXTURES / "ghost_v1.npz", "data/ghosts/park.npz")
    for name in ("settings", "scores", "times"):
        shutil.copy(FIXTURES / f"{name}_v1.json", f"data/{name}.json")


MESH = made_by("tween floor.obj floor.obj --at 0 -o {}")
TWEEN = "tween {0} {0} --at 0.5 -o out.glb"
CONVERT = "convert {} out.bvh"
# By file name: how a sound one is made, and the command that reads it.
KINDS = {
    **{f"take.{kind}": (sample, CONVERT) for kind in ("bvh", "amc", "htr", "trc")},
    "take.asf": (sample, "convert take.amc out.bvh"),
    "take.c3d": (lambda path: path.write_bytes(c3d_bytes(markers_on(squat()))), CONVERT),
    "take.fbx": (fbx, CONVERT),
    "take.glb": (fixture("pendulum_v1.glb"), CONVERT),
    "character.glb": (
        made_by("convert hop {} --frames 0:2"),
        "convert hop out.glb --frames 0:2 --character {}",
    ),
    "keys.npz": (fixture("keys_v1.npz"), CONVERT),
    "family.npz": (fixture("family_v1.npz"), "convert {} out.glb"),
    "moves.npz": (lambda path: Moves.default().save(path), f"{PLAY} --level floor --moves {{}}"),
    "poses.toml": (fixture("key_poses_v1.toml"), CONVERT),
    "move.toml": (fixture("key_poses_v2.toml"), CONVERT),
    "recipe.toml": (fixture("recipe_v1.toml"), "edit {} -o out.bvh"),
    "trick.toml": (fixture("trick_v1.toml"), "flight {}"),
    "body.toml": (fixture("body_v1.toml"), "flight back-tuck --body {}"),
    "rig.toml": (text('version = 1\nunit = 0.01\nfps = 60\nup = "y"\n'), "inspect hop --rig {}"),
    **{f"mesh.{kind}": (MESH, TWEEN) for kind in ("obj", "ply", "off", "glb")},
    "paint.mtl": (with_library, TWEEN.format("floor.obj")),
    **{f"level.{kind}": (MESH, f"{PLAY} --level {{}}") for kind in ("obj", "glb")},
    **{f"data/{name}.json": (stored, f"{PLAY} --mode course") for name in ("settings", "scores", "times")},
    "data/ghosts/park.npz": (stored, f"{PLAY} --course park"),
    "replay.csv": (text("time,x,z,hop\n0,0.5,1,0\n0.05,0,0,1\n"), f"{PLAY} --replay {{}}"),
}


def damaged_bytes(data, chance):
    at = int(len(data) * chance.random() ** 2)  # more often in a header
    size = chance.choice([1, 4, 64])
    filling = chance.choice([bytes(size), b"\xff" * size, chance.randbytes(size), b""])
    return data[:at] if chance.random() < 0.2 else data[:at] + filling + data[at + size :]


def damaged_numbers(data, chance):
    number = chance.choice(list(NUMBER.finditer(data)))
    return data[: number.start()] + chance.choice(ODD_NUMBERS) + data[number.end() :]


def damage_an_array(path, chance):
    """The archive stays sound, as after another program has changed it."""
    with np.load(path) as archive:
        arrays = dict(archive)
    name = chance.choice(sorted(arrays))
    array = arrays[name]
    if array.dtype.kind in "SU":
        arrays[name] = np.array(damaged_numbers(array.astype("S").item(), chance))
    elif array.size and chance.random() < 0.7:
        odd = [0, -1, 1e30, 1e9, np.nan] if array.dtype.kind == "f" else [0, 1, 99, 127]
        array.flat[chance.randrange(array.size)] = chance.choice(odd)
    else:
        arrays[name] = np.atleast_1d(array)[: chance.choice([0, 1, -1])]
    np.savez(path, **arrays)


def damage(path, chance):
    data = path.read_bytes()
    if chance.random() < 0.3 or path.suffix == ".c3d":
        path.write_bytes(damaged_bytes(data, chance))
    elif zipfile.is_zipfile(io.BytesIO(data)):
        damage_an_array(path, chance)
    elif path.suffix == ".glb":
        gltf, binary = split_glb(path)
        changed = damaged_numbers(json.dumps(gltf).encode(), chance)
        try:
            join_glb(path, json.loads(changed), binary)
        except ValueError:
            join_glb(path, gltf, damaged_bytes(binary, chance))
    else:
        path.write_bytes(damaged_numbers(data, chance))


@pytest.mark.parametrize("name", KINDS)
def test_a_damaged_file_gives_a_result_or_a_sentence(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path / "data"))
    make, command = KINDS[name]
    words = command.format(name).split()
    make(path := Path(name))
    sound = path.read_bytes()
    assert (outcome := hangtime(*words)).status == 0, outcome.err
    faults = []
    for seed in range(ROUNDS):
        path.write_bytes(sound)
        damage(path, random.Random(f"{name} {seed}"))
        if fault := fault_of(words):
            faults.append(f"seed {seed}: {fault}")
    assert not faults, "\n".join(faults)
