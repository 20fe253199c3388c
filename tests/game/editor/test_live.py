"""Solving in the background."""

import threading
import time
from pathlib import Path

import numpy as np
import pytest

from game.editor import live
from game.editor.changes import moved, renumbered, turned
from game.editor.live import LiveSolver, Request
from game.editor.opening import Opener
from game.editor.solver_process import SolverProcess
from precompute.jumps.recipe import Preset, Recipe
from precompute.jumps.recipe_file import read_recipe
from precompute.jumps.recipe_writer import write_recipe
from solver.body.errors import InputError
from solver.spacetime.edit import Edit
from solver.spacetime.solution import solve_edit


@pytest.fixture(scope="module")
def source():
    return Opener()(Path("hop"), print).source


def until(condition):
    deadline = time.monotonic() + 600
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def test_stale_requests_are_dropped_and_the_last_is_solved_again_from_cold(source, monkeypatch):
    asked, gate, solver = [], threading.Event(), LiveSolver()

    def held(seed, edit, warm):
        asked.append((edit.moves[2][0], warm is not None))
        gate.wait()
        return solve_edit(seed, edit, warm)

    monkeypatch.setattr(live, "solve_edit", held)
    for x in (0.1, 0.2, 0.3, 0.4):
        solver.ask(Request(source, edit := Edit(moves={2: (x, 0, 0)}), hurried=True))
        until(lambda: asked)
        assert solver.busy and solver.answer_for(source).solved is source.unedited
    gate.set()
    for hurried in (True, False, False, True):
        solver.ask(Request(source, edit, hurried))
        until(lambda: not solver.busy)
    solver.close()
    assert asked == [(0.1, True), (0.4, True), (0.4, False)]


def test_the_second_process_answers_as_this_one_does_and_its_death_is_harmless(source):
    process, edit = SolverProcess(source.seed), Edit(moves={2: (0.3, 0, 0)})
    expected = solve_edit(source.seed, edit).change
    until(lambda: process.ready)
    # Freshly compiled kernels and cached ones round differently.
    assert process(source.seed, edit, None).change == pytest.approx(expected, abs=1e-7)
    with pytest.raises(InputError, match="would not leave the ground"):
        process(source.seed, Edit(apexes={0: -3}), None)
    process.close()
    assert process(source.seed, edit, None).change == pytest.approx(expected, abs=1e-7)


def test_whatever_the_mouse_gives_is_saved_exactly(tmp_path):
    for values in [*np.random.default_rng(0).normal(0, 5, (20, 3)), (np.nan, np.inf, -1e30)]:
        recipe = Recipe(edit=turned(moved(Edit(), 1, values), 1, 100 * values[2]))
        write_recipe(tmp_path / "work.toml", recipe)
        assert read_recipe(tmp_path / "work.toml") == recipe


def test_changes_follow_their_stages_into_a_wider_range():
    recipe = Recipe(edit=Edit(turns={0: 1.0, 1: 2.0}, apexes={0: 0.1}), preset=Preset("grid", 1))
    wider = renumbered(recipe, [(50, 60)], [(10, 20), (51, 60), (80, 90)])
    assert wider == Recipe(edit=Edit(turns={1: 1.0, 2: 2.0}, apexes={1: 0.1}), preset=Preset("grid", 2))
