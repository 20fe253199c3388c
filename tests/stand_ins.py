"""The files that the manual imagines its reader to have, made from the bundled character."""

import re
import shutil
from pathlib import Path

from precompute.character.skin.athlete import athlete
from tests import game_clips, meshes
from tests.fbx_support import Scene
from tests.support import ROOT, hangtime

_MADE = (
    "convert hop my_jump.bvh",
    "convert hop my_hero.glb",
    "convert hop knight.glb",
    "convert assets/moves/run.toml run.bvh",
    "convert assets/moves/walk.toml walk.bvh",
    "flight back-tuck -o backflip.bvh",
    "precompute hop --family chain -o my_chain.npz",
    "precompute hop --family grid -o jumps.npz",
)


def write_stand_ins(key_poses):
    """Into the present folder, which holds a copy of the checkout. key_poses: the text of `mine.toml`."""
    for words in _MADE:
        outcome = hangtime(*words.split())
        assert outcome.status == 0, outcome.err
    shutil.copy("my_chain.npz", "my_jump-family.npz")
    for name in ("level.glb", "my_level.glb"):
        shutil.copy(ROOT / "tests" / "fixtures" / "blender_level" / "level.glb", name)
    Path("mine.toml").write_text(key_poses)
    Path("my_jump-recipe.toml").write_text(
        'version = 1\n[clip]\npath = "my_jump.bvh"\n[family]\npreset = "grid"\n'
    )
    _write_long_take()
    _write_game_clips()
    for name, degrees in (("rest.obj", 0), ("curled.obj", 270)):
        lines = [f"v {x} {y} {z}" for x, y, z in meshes.bar(degrees)]
        lines += [f"f {a} {b} {c}" for a, b, c in meshes.TRIANGLES + 1]
        Path(name).write_text("\n".join(lines))


def _write_long_take():
    """The jumps begin after frame 121."""
    head, rows = re.split(r"(?<=\n)Frames:.*\n", Path("my_jump.bvh").read_text())
    rate, *frames = rows.splitlines()
    frames = frames[:1] * 150 + frames + frames[-1:] * 60
    Path("my_take.bvh").write_text("\n".join([f"{head}Frames: {len(frames)}", rate, *frames]))


def _write_game_clips():
    walk, _ = game_clips.move("walk", 1.4, laps=2)
    run, _ = game_clips.move("run", 3.2, laps=2)
    jump, _, _ = game_clips.jump()
    game_clips.write_library(Path("library.glb"), Walk_Loop=walk, Sprint_Loop=run, Jump=jump)
    clips = {"my_run": run, "Running": run, "run": run, "my_walk": walk, "walk": walk, "Jump": jump}
    body = game_clips.body()
    for name, motion in clips.items():
        scene = Scene()
        scene.skeleton(body.skeleton)
        scene.animation(name, motion)
        scene.save(Path(f"{name}.fbx"))
    scene = Scene()
    scene.skeleton(body.skeleton)
    mesh = athlete(body, 0)
    rest = body.skeleton.offsets[0]
    geometry = scene.mesh("Body", mesh.positions + rest, mesh.triangles.tolist())
    scene.skin(geometry, mesh.bind_positions + rest, mesh.joints, mesh.weights)
    scene.save(Path("XBot.fbx"))
