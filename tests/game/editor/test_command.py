"""`hangtime editor` itself."""

from unittest.mock import Mock

import numpy as np
import pytest
from PIL import Image

from game.editor import session
from game.editor.ui.panels.toolbar import commands
from game.window import open_window
from precompute.jumps.recipe_file import read_recipe
from solver.spacetime.edit import Edit
from tests.support import hangtime

SMALL = "--size", "512x300", "--quality", "low"


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path / "data"))


def test_a_headless_screenshot_shows_the_edit():
    pictures = []
    for flags in ((), ("--move", "2:0.8,0,0")):
        assert hangtime("editor", "--headless", "--screenshot", "shot.png", *SMALL, *flags).status == 0
        pictures.append(np.asarray(Image.open("shot.png"), int))
    assert pictures[0].shape == (300, 512, 3)
    assert (np.abs(pictures[0] - pictures[1])[30:160, :340].max(2) > 60).mean() > 0.01


def test_shortcuts_are_plain_numbers_as_early_pythons_need():
    assert {type(chord) for command in commands(Mock(), Mock()) for chord in command.chords} == {int}


@pytest.mark.parametrize(
    ("words", "sentence"),
    [
        ((), "add --screenshot"),
        (("--screenshot", "shot.txt"), "Cannot write a picture"),
        (("gone.bvh", "--screenshot", f"{__file__}/shot.png"), "is a file, not a folder"),
        (("gone.bvh", "--screenshot", "shot.png"), "gone.bvh"),
        (("--move", "9:1,0,0", "--screenshot", "shot.png"), "no ground stage 9"),
    ],
)
def test_bad_input_without_a_window_is_one_sentence(words, sentence):
    status, _, err = hangtime("editor", "--headless", *SMALL, *words)
    assert status == 2 and sentence in err and err.count("\n") == 1


def test_a_bad_clip_opens_the_hop_with_a_message_and_an_interrupt_rescues_the_work(tmp_path, monkeypatch):
    def seeming_window(title, size, headless):
        window = open_window(title, size, headless=True)
        window.headless = False
        return window

    def interrupted(app):
        assert "gone.bvh" in app.editor.message.text and app.editor.document.name == "hop"
        app.editor.document.edit = Edit(apexes={0: 0.2})
        raise KeyboardInterrupt

    monkeypatch.setenv("SDL_AUDIODRIVER", "dummy")
    for name, stand_in in (
        ("has_display", lambda: True),
        ("open_window", seeming_window),
        ("run", interrupted),
    ):
        monkeypatch.setattr(session, name, stand_in)
    status, _, err = hangtime("editor", "gone.bvh", *SMALL)
    (rescued,) = (tmp_path / "data").glob("recovered-*.toml")
    assert status == 130 and str(rescued) in err and read_recipe(rescued).edit.apexes == {0: 0.2}
