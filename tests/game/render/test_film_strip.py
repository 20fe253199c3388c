import runpy
import sys

import numpy as np
from PIL import Image

from tests.support import ROOT


def run_script(monkeypatch, *words):
    monkeypatch.setattr(sys, "argv", ["film_strip.py", *map(str, words)])
    return runpy.run_path(str(ROOT / "scripts" / "film_strip.py"))["main"]()


def test_each_clip_and_view_gets_a_row_that_shows_the_whole_character(monkeypatch, tmp_path):
    out = tmp_path / "strip.png"
    assert run_script(monkeypatch, "hop", "hop@20:60", "--count", 3, "--height", 150, "-o", out) == 0
    cells = np.asarray(Image.open(out)).astype(int).reshape(4, 150, 3, 102, 3)
    kit = (cells[..., 0] > 2 * cells[..., 2]) & (cells[..., 0] > 1.8 * cells[..., 1])
    assert (kit.sum((1, 3)) > 40).all() and not kit[:, [1, -1]].any()


def test_bad_input_gets_a_sentence(monkeypatch, tmp_path, capsys):
    assert run_script(monkeypatch, "hop", "--views", "above", "-o", tmp_path / "strip.png") == 2
    assert "side, quarter" in capsys.readouterr().err and not list(tmp_path.iterdir())
