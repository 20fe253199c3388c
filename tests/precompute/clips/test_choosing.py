"""Finding the right animations in a library."""

from pathlib import Path

import pytest

from precompute.clips.choosing import choose_gait, choose_jump
from precompute.clips.splicing import backwards, sampled
from precompute.io.formats.motion_files import ReadOptions, read_motion
from precompute.io.gltf.animation.reading import AnimatedFile
from solver.body.errors import InputError
from tests import game_clips as made
from tests.support import hangtime


def chosen(path):
    file, options = AnimatedFile(path), ReadOptions()
    entries = (
        choose_gait(file, options, "walk"),
        choose_gait(file, options, "run"),
        choose_jump(file, options, True),
    )
    return [entry and entry.name for entry in entries]


def cycles():
    return made.in_place(made.move("walk", 1.3)[0]), made.in_place(made.move("run", 3.4)[0])


def test_by_motion_where_the_names_say_nothing(tmp_path):
    walk, run = cycles()
    path = made.write_library(tmp_path / "a.glb", A=made.idle(), B=run, C=made.jump()[0], D=walk)
    assert chosen(path) == ["D", "B", "C"]
    assert "Using 'C', one of 4" in hangtime("inspect", path).out


def test_by_the_plainest_name_that_the_motion_bears_out(tmp_path):
    walk, run = cycles()
    takes = {"Walk_Injured": walk, "Walk": backwards(walk), "WalkLoop": walk, "Run_Gun": run, "Jog_Fwd": run}
    path = made.write_library(tmp_path / "a.glb", **takes, HipHop=made.idle(), Jump_Pose=made.idle())
    assert chosen(path) == ["WalkLoop", "Jog_Fwd", None]


@pytest.mark.parametrize(
    "names", [("Jump_Start", "Jump_Loop", "Jump_Land"), ("MM_Jump", "MM_Fall_Loop", "MM_Land")]
)
@pytest.mark.parametrize("flat", [False, True])
def test_a_jump_in_three_parts_is_joined(tmp_path, names, flat):
    motion, takeoff, touchdown = made.jump()
    motion, middle = made.flat_jump() if flat else motion, (takeoff + touchdown) // 2
    loop = sampled(motion, [middle] * 60) if flat else motion[middle : middle + 3]
    parts = motion[: middle + 1], loop, motion[middle + 2 :]
    path = made.write_library(tmp_path / "a.glb", **dict(sorted(zip(names, parts, strict=True))))
    facts = hangtime("inspect", path, "--json").json
    (flight,) = facts["flights"]
    assert f"Joined {', '.join(names)} into one motion." in facts["notes"]
    assert flight["seconds"] == pytest.approx(0.62 if flat else (touchdown - takeoff) / 30, abs=0.04)
    assert flight["gravity"] == pytest.approx(9.81, abs=0.5)


def test_an_animation_is_named_after_a_hash(tmp_path):
    walk, run = cycles()
    (tmp_path / "pack #2").mkdir()
    path = made.write_library(tmp_path / "pack #2" / "a#b.glb", Walk=walk, Run=run)
    path = path.rename(path.with_suffix(".vrma"))
    assert [len(read_motion(Path(f"{path}{name}"))) for name in ("", "#run", "#1")] == [
        len(walk),
        len(run),
        len(run),
    ]
    with pytest.raises(InputError, match="no animation 'Swim'; choose from Walk, Run"):
        read_motion(Path(f"{path}#Swim"))
    library = made.write_library(tmp_path / "b.glb", Run=run)
    before = library.read_bytes()
    assert hangtime("convert", f"{library}#Run", library).status == 2 and library.read_bytes() == before
