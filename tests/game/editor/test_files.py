"""Opening, saving and exporting."""

from pathlib import Path

import av
import pygame
import pytest
from PIL import Image

from game.editor.exports import FORMATS
from precompute.io.family_file import load_family
from precompute.io.formats.motion_files import read_motion
from precompute.jumps.recipe import Preset, Recipe
from precompute.jumps.recipe_file import read_recipe
from solver.spacetime.edit import Edit
from tests.support import hangtime

EDIT = Edit(moves={2: (0.3, 0.0, 0.2)})


def test_a_bad_file_shows_a_message_and_loses_nothing(user, tmp_path):
    user.editor.document.edit = EDIT
    (tmp_path / "cut ##%s.bvh").write_text("HIERARCHY\nROOT Hips\n{")
    (tmp_path / "far.toml").write_text('[clip]\npath = "hop"\n[[stage]]\nnumber = 7\nturn = 10\n')
    for name in ("cut ##%s.bvh", "far.toml", "gone.bvh"):
        user.drop(tmp_path / name)
        user.click("Discard")
        user.settle()
        assert user.editor.message.bad and user.sees(name)
        assert user.edit == EDIT and user.editor.document.unsaved and user.editor.document.can_undo


def test_quitting_asks_first_and_the_saved_work_reopens(user, tmp_path):
    user.editor.document.edit = EDIT
    for answer in ("Cancel##question", "Save##question"):
        pygame.event.post(pygame.Event(pygame.QUIT))
        user.wait(3)
        user.click(answer)
        assert user.app.running
    user.enter("my work")
    assert not user.app.running and read_recipe(tmp_path / "my work.toml").edit == EDIT

    user.drop("hop")
    assert user.edit == Edit()
    user.press("ctrl+o")
    user.click("my work.toml")
    user.click("Open###accept")
    user.settle()
    assert user.edit == EDIT and user.editor.document.name == "my work.toml"
    user.editor.document.edit = Edit()
    user.press("ctrl+s")
    assert read_recipe(tmp_path / "my work.toml").edit == Edit() and not user.app.files.showing


def test_an_export_asks_before_replacing_and_never_replaces_the_clip(user, tmp_path):
    assert hangtime("convert", "hop", "clip.bvh").status == 0
    clip, other = tmp_path / "clip.bvh", tmp_path / "other.bvh"
    captured, _ = clip.read_bytes(), other.write_text("mine")
    user.drop(clip)
    user.press("ctrl+e")
    user.enter("clip.bvh")
    user.click("Replace###accept")
    assert user.sees("is the clip being edited") and clip.read_bytes() == captured
    user.click("other.bvh")
    user.click("###accept")
    assert user.sees("Replace it?") and other.read_text() == "mine"
    user.click("###accept")
    user.settle()
    assert len(read_motion(other)) > 100
    user.press("ctrl+e")
    user.enter("typed.GLB")
    assert (tmp_path / "typed.GLB").read_bytes().startswith(b"glTF")


def test_every_format_is_written_and_reads_back(user, tmp_path):
    editor = user.editor
    editor.document.recipe = Recipe(edit=EDIT, preset=Preset("line", samples=2))
    editor.build()
    user.settle()
    for form in FORMATS:
        if form.write and not form.needs_moves and form.suffix not in (".svg", ".pdf"):
            editor.export(Path(f"hop{form.ending}"), form, 0.02)
            user.settle()
            assert not editor.message.bad, editor.message
    for name in ("edited.bvh", "edited.glb", "keys.glb", "keys.npz"):
        travel = read_motion(tmp_path / f"hop-{name}").world()[0].mean(1)
        assert (travel[-1] - travel[0])[::2] == pytest.approx((0.3, 0.2), abs=0.03)
    assert len(load_family(tmp_path / "hop-family.npz").grid.axes) == 1
    assert (tmp_path / "hop-family.json").exists() and Image.open(tmp_path / "hop-plots.png").width > 500

    editor.playhead.speed = 16.0
    for label in ("Picture of the view: PNG", "Video of the view: MP4"):
        user.press("ctrl+e")
        user.click("##format")
        user.click(label)
        user.click("###accept")
    user.wait(12)
    assert Image.open(tmp_path / "hop-view.png").size == user.app.view.pane.size
    with av.open(str(tmp_path / "hop-view.mp4")) as video:
        assert video.streams.video[0].frames == round(60 * editor.performance.duration / 16)
