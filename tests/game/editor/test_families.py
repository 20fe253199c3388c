"""The second and third steps: building a family, blending it, reaching, and driving."""

import threading
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.virtual_pad import VirtualPad
from game.editor import editor as editor_module
from game.editor.tasks import Cancelled
from precompute.io.family_file import load_family, save_family
from precompute.jumps.recipe import Preset
from solver.spacetime.edit import Edit
from tests.support import hangtime


def test_a_grid_is_built_blended_and_aimed_and_its_recipe_gives_the_same_family(user, tmp_path):
    editor = user.editor
    editor.document.edit = Edit(turns={2: np.radians(30)})
    user.click("Family")
    user.click("Build")
    user.settle()
    explorer, lens = editor.blending, user.app.view.gizmos.lens
    user.wait(3, dt=1.0)  # the camera glides to it
    anchor = explorer.performance.trajectory.anchors[2]
    user.drag("blend 2", lens.project(anchor + np.array([0.3, 0, -0.2])))
    assert explorer.parameters == pytest.approx((0.3, -0.2), abs=0.05)

    user.click("Head")
    user.settle()
    reaching, before = explorer.reaching, explorer.parameters
    user.drag_by("move target", 12, 0)
    head = explorer.performance.pose(editor.playhead.node)[0][reaching.joint]
    assert np.linalg.norm(explorer.parameters - before) > 0.05
    assert np.linalg.norm(head - reaching.target) == pytest.approx(reaching.miss, abs=0.002)
    assert head[::2] == pytest.approx(reaching.target[::2], abs=0.01)

    editor.save(tmp_path / "work.toml")
    save_family(tmp_path / "editor.npz", editor.family)
    assert hangtime("precompute", "work.toml", "-o", "command.npz").status == 0
    ours, theirs = (load_family(tmp_path / f"{name}.npz").grid.samples for name in ("editor", "command"))
    assert all(map(np.array_equal, ours, theirs))

    editor.document.edit = Edit()
    user.wait()
    assert user.sees("Build again")


def test_a_circle_is_dragged_round_its_arc(user):
    editor = user.editor
    editor.document.recipe = replace(editor.document.recipe, preset=Preset("circle", samples=5))
    editor.build()
    user.settle()
    editor.explorer.blend([50.0])
    wanted = editor.explorer.performance.trajectory.anchors[2]
    editor.explorer.blend([-20.0])
    editor.explorer.land_near(2, wanted)
    assert editor.explorer.parameters == pytest.approx([50.0], abs=0.5)


def test_a_build_shows_progress_and_cancel_stops_it(user, monkeypatch):
    started, go_on, real = threading.Event(), threading.Event(), editor_module.build_family

    def paused(recipe, seed, fps, progress):
        return real(recipe, seed, fps, lambda *done: (progress(*done), started.set(), go_on.wait()))

    monkeypatch.setattr(editor_module, "build_family", paused)
    user.click("Family")
    user.click("Line")
    user.click("Build")
    task = user.editor.tasks.running["family"]
    assert started.wait(600) and 0 < task.share < 1
    user.click("Cancel")
    go_on.set()
    with pytest.raises(Cancelled):
        task.job.result()
    user.settle()
    assert user.editor.explorer is None and user.editor.message is None and user.sees("Build")


def test_play_drives_with_a_pad_and_exports_the_controller(user, tmp_path):
    user.click("Play")
    user.settle()
    controller = user.editor.driving.jumper.controller
    with VirtualPad() as pad:
        pad.stick(0, 1)
        user.wait(10, dt=0.25)
        assert user.sees("A gamepad is plugged in") and pad.rumbles
    assert controller.position[1] > 1.0 and abs(controller.position[0]) < 0.05
    user.click("Export the controller")
    user.click("###accept")
    user.settle()
    assert load_family(tmp_path / "hop-family.npz").chain
    assert not user.editor.document.unsaved
