"""One run of `hangtime editor`: the window, the first load and the main loop."""

import argparse
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import pygame

from game.display import has_display
from game.editor.document import Document
from game.editor.editor import Editor
from game.editor.free_run import gaits_instead
from game.editor.opening import Opener
from game.editor.solver_process import SolverProcess
from game.editor.tasks import Task
from game.editor.ui.app import App
from game.editor.ui.gui import Gui
from game.editor.ui.panels.notices import draw_loading
from game.render.pictures import check_picture_name
from game.storage.settings import Settings
from game.storage.store import Store, data_folder
from game.window import open_window
from precompute.commands.character_option import chosen_avatar
from precompute.commands.recipe_options import recipe_from
from precompute.io.inputs import sparing_inputs
from precompute.io.notes import note
from precompute.io.output import check_destinations
from precompute.jumps.jumps import NoJumpError
from precompute.jumps.recipe import BUNDLED_HOP
from solver.body.errors import InputError

FRAME_RATE = 60
_LONGEST_STEP = 0.1  # seconds
_GIL_TURN = 0.0005  # seconds; each array operation may lose the lock to a busy thread, by default for 5 ms


def edit(args: argparse.Namespace) -> None:
    if args.screenshot:
        check_picture_name(args.screenshot)
        check_destinations([args.screenshot])
    headless = args.headless or not has_display()
    if headless and not args.screenshot:
        cause = "--headless opens no window" if args.headless else "There is no display for the editor"
        raise InputError(f"{cause}; add --screenshot OUT.png, or edit the clip with `hangtime edit`.")
    opener = Opener(chosen_avatar(args))
    with open_window("Hangtime editor", args.size or (1280, 720), headless) as window, Gui(window) as gui:
        if (editor := _first_editor(gui, opener, args)) is None:
            return
        quality = args.quality or editor.settings.quality
        with App(gui, editor, None if quality == "auto" else quality) as app:
            if headless:
                _pose_for_picture(app)
            else:
                editor.live.process = SolverProcess(editor.document.source.seed)
                with _rescuing(editor), sparing_inputs(False):
                    run(app)
            if args.screenshot:
                window.save_screenshot(args.screenshot)
                print(f"Saved {args.screenshot}")


def run(app: App) -> None:
    clock, usual_turn = pygame.time.Clock(), sys.getswitchinterval()
    sys.setswitchinterval(_GIL_TURN)
    try:
        while app.running:
            app.frame(min(clock.tick(FRAME_RATE) / 1000, _LONGEST_STEP))
    finally:
        sys.setswitchinterval(usual_turn)


def _first_editor(gui: Gui, opener: Opener, args: argparse.Namespace) -> Editor | None:
    """None if the window is closed first. With a window, a bad clip gives way to the hop and a message."""
    failure, gaits = "", None
    try:
        try:
            document = _loaded(gui, opener, args.clip, args)
        except NoJumpError as error:
            gaits = gaits_instead(error, recipe_from(args, args.clip).options)
            document = _loaded(gui, opener, BUNDLED_HOP, None)
    except InputError as error:
        if gui.window.headless:
            raise
        note(f"hangtime: {(failure := str(error))}")
        document = _loaded(gui, opener, BUNDLED_HOP, None)
    if document is None:
        return None
    editor = Editor(document, opener, Store(data_folder() / "settings.json").load(Settings.from_fields))
    if failure:
        editor.fail(failure)
    if gaits:
        editor.run_freely(gaits)
    return editor


def _loaded(gui: Gui, opener: Opener, path: Path, args: argparse.Namespace | None) -> Document | None:
    def load(task: Task[Document]) -> Document:
        return opener(path, task.tell, recipe_from(args, path) if args else None)

    task = Task(f"Opening {path.name}", load, lambda _: None)
    while not task.job.wait(None if gui.window.headless else 0.05):
        if pygame.event.get(pygame.QUIT):
            return None
        with gui.frame([], 0.05):
            draw_loading(gui.size, task)
        gui.show()
    return task.job.result()


def _pose_for_picture(app: App) -> None:
    """Solved, and stopped in the last flight."""
    editor = app.editor
    for task in editor.tasks.running.values():
        task.job.wait(None)
    editor.update(0.0, mid_gesture=False)
    while editor.live.busy:
        time.sleep(0.01)
    editor.playhead.hold(editor.performance.middle(-1))
    for _ in range(3):  # ImGui measures a window in one frame and places it in the next
        app.frame(1 / FRAME_RATE)


@contextmanager
def _rescuing(editor: Editor) -> Iterator[None]:
    """Ctrl+C, a shutdown or a crash cannot ask first, so unsaved work is put aside."""
    main = threading.current_thread() is threading.main_thread()
    previous = signal.signal(signal.SIGTERM, signal.default_int_handler) if main else None
    try:
        yield
    except BaseException:
        if editor.document.unsaved:
            with suppress(InputError):
                editor.document.save(path := data_folder() / time.strftime("recovered-%Y%m%d-%H%M%S.toml"))
                note(f"Your unsaved work is in {path}; `hangtime editor` opens it.")
        raise
    finally:
        if main:
            signal.signal(signal.SIGTERM, signal.SIG_DFL if previous is None else previous)
