"""A drag in the editor: how often the edit is solved, and whether the window keeps drawing meanwhile."""

import math
import time
from collections.abc import Callable
from functools import partial

import numpy as np
import pygame

from benchmarks.measure import best_seconds, print_table, shared_file
from game.editor.editor import Editor
from game.editor.opening import Opener
from game.editor.session import run
from game.editor.solver_process import SolverProcess
from game.editor.ui.app import App
from game.editor.ui.gui import Gui
from game.editor.ui.viewport.stage_set import placed_stances
from game.storage.settings import Settings
from game.window import open_window
from precompute.jumps.recipe import Recipe
from solver.spacetime.edit import Edit
from solver.spacetime.solution import solve_edit

_SECONDS, _SETTLING = 5.0, 3.0
_RADIUS, _LAP = 0.3, 2.2  # metres and seconds of the landing's circle; the drag must not end where it began


class TimedApp(App):
    """Runs the editor's own loop for a while, and notes when each frame ends and what it showed."""

    def measure(self, seconds: float, before_frame: Callable[[float], None]) -> list[str]:
        self._seconds, self._before_frame, self.running = seconds, before_frame, True
        self._ends, self._shown, solves = [time.perf_counter()], 0, self.editor.live.solves
        run(self)
        elapsed, gaps = self._ends[-1] - self._ends[0], 1000 * np.diff(self._ends)
        rates = np.array([self.editor.live.solves - solves, self._shown, len(gaps)]) / elapsed
        return [*(f"{rate:.1f}" for rate in rates), f"{np.median(gaps):.0f}", f"{gaps.max():.0f}"]

    def frame(self, dt: float) -> None:
        self._before_frame(self._ends[-1] - self._ends[0])
        super().frame(dt)
        solved = self.editor.answer.solved
        self._shown += solved is not getattr(self, "_last_shown", solved)
        self._last_shown = solved
        self._ends.append(time.perf_counter())
        self.running = self._ends[-1] - self._ends[0] < self._seconds


def _drag(app: TimedApp) -> list[str]:
    document = app.editor.document
    start = placed_stances(document.source, document.edit)[-1].floor

    def pointer(seconds: float) -> tuple[float, ...]:
        angle = math.tau * seconds / _LAP
        point = start + _RADIUS * np.array([math.sin(angle), 0, 1 - math.cos(angle)])
        return tuple(app.view.gizmos.lens.project(point) * app.gui.points_per_unit)

    def move(seconds: float) -> None:
        pygame.event.post(
            pygame.Event(pygame.MOUSEMOTION, pos=pointer(seconds), rel=(0, 0), buttons=(1, 0, 0))
        )

    app.measure(0.3, lambda _: move(0))
    pygame.event.post(pygame.Event(pygame.MOUSEBUTTONDOWN, pos=pointer(0), button=1))
    app.measure(0.3, lambda _: None)
    dragging = app.measure(_SECONDS, move)
    assert document.edit.moves, "the pointer missed the handle"
    assert not app.editor.answer.failure, app.editor.answer.failure
    pygame.event.post(pygame.Event(pygame.MOUSEBUTTONUP, pos=pointer(0), button=1))
    app.measure(0.3, lambda _: None)
    document.undo()
    return dragging


def main() -> None:
    recipe, opener = Recipe(shared_file("data/cmu/49_02.bvh"), slice(121, 345)), Opener()
    editor = Editor(opener(recipe.clip, print, recipe), opener, Settings())
    editor.live.process = process = SolverProcess(editor.document.source.seed)
    with open_window(headless=True) as window, Gui(window) as gui, TimedApp(gui, editor) as app:
        app.measure(_SETTLING, lambda _: None)
        while not process.ready:
            app.measure(0.5, lambda _: None)
        rows = [["Playing, untouched", "", "", *app.measure(_SECONDS, lambda _: None)[2:]]]
        rows.append(["Dragging a landing", *_drag(app)])
        editor.live.process = None
        rows.append(["The same, solved on a thread (baseline)", *_drag(app)])
        editor.live.process = process
        renderer = f"{window.ctx.info['GL_RENDERER']}, {app.view.renderer.quality.name} quality"
    print(f"The reference clip at 1280×720 on {renderer}.\n")
    print_table(("The editor", "Solves/s", "Shown/s", "Frames/s", "Median frame, ms", "Longest, ms"), rows)
    seed, near, far = editor.document.source.seed, *(Edit(moves={2: (x, 0, 0)}) for x in (0.3, 0.33))
    warm = solve_edit(seed, near).change
    cold, warmed = (best_seconds(partial(solve_edit, seed, far, start)) for start in (None, warm))
    row = f"{1000 * cold:.1f}", f"{1000 * warmed:.1f}", f"{cold / warmed:.1f}×"
    print_table(("One solve, cold, ms", "Warm-started 3 cm away, ms", "Gain"), [row])


if __name__ == "__main__":
    main()
