import os
import shutil
import subprocess
import sys

import numpy as np
import pytest

from precompute.io.formats.motion_files import read_motion
from precompute.jumps.recipe_file import read_recipe
from solver.spacetime.solution import solve_edit
from tests.displays import xvfb
from tests.support import CMU, ROOT, audit, hangtime, needs_shared


@needs_shared
def test_a_real_mouse_opens_edits_saves_and_exports_a_capture(tmp_path):
    if not shutil.which("xdotool"):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("xdotool is not installed")
    (tmp_path / "clips").mkdir()
    clip = shutil.copy(CMU / "13_32.bvh", tmp_path / "clips")  # the dialogs offer to write beside it
    with xvfb((800, 470)) as environment:
        environment |= {"PYTHONPATH": str(ROOT), "HANGTIME_DATA": str(tmp_path / "data")}
        command = [sys.executable, "-m", "tests.game.editor.real_session", clip]
        done = subprocess.run(
            command, cwd=tmp_path, env=environment, capture_output=True, text=True, timeout=900
        )
    assert done.returncode == 0, done.stderr

    recipe = read_recipe(tmp_path / "work.toml")
    assert recipe.edit.moves[1] == pytest.approx((0.5, 0, 0), abs=0.04)  # a pixel of floor is 2 cm deep
    assert np.degrees(recipe.edit.turns[1]) == pytest.approx(90, abs=4)
    assert not audit(tmp_path / "jump.bvh")["broken"]
    assert hangtime("edit", tmp_path / "work.toml", "-o", tmp_path / "again.bvh").status == 0
    again, exported = (read_motion(tmp_path / name).world()[0] for name in ("again.bvh", "jump.bvh"))
    np.testing.assert_allclose(again, exported, atol=1e-6)  # fresh and cached kernels round differently
    solved = solve_edit(recipe.seed(recipe.jumps()), recipe.edit).trajectory.com
    np.testing.assert_allclose(np.load(tmp_path / "shown.npy"), solved, atol=1e-6)
