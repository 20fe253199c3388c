"""Messages, progress and hints."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from imgui_bundle import imgui

from game.editor.editor import Editor, Step
from game.editor.tasks import Task
from game.editor.ui import icons, theme, widgets
from game.editor.ui.widgets import Box
from game.render import palette
from game.render.palette import Colour, faded

_FLOATING = (
    imgui.WindowFlags_.no_decoration
    | imgui.WindowFlags_.always_auto_resize
    | imgui.WindowFlags_.no_focus_on_appearing
    | imgui.WindowFlags_.no_move
)
_GOOD_NEWS = 6.0  # seconds
_NOTICEABLE = 0.3  # seconds of waiting
_BAD = (0.55, 0.1, 0.17)
_IN_PANEL = {"family": Step.FAMILY, "play": Step.PLAY}


@contextmanager
def _card(
    name: str, at: tuple[float, float], pivot: tuple[float, float], fill: Colour, inert: bool
) -> Iterator[None]:
    imgui.set_next_window_pos(at, 0, pivot)
    imgui.push_style_color(imgui.Col_.window_bg, theme.vec(fill))
    imgui.push_style_var(imgui.StyleVar_.window_padding, (12, 7))
    imgui.begin(name, flags=_FLOATING | (imgui.WindowFlags_.no_inputs if inert else 0))
    yield
    imgui.end()
    imgui.pop_style_var()
    imgui.pop_style_color()


def _with_our_names(sentence: str) -> str:
    return re.sub(r"[Gg]round stage (\d+)", lambda found: widgets.stage_name(int(found[1])), sentence)


def _bar(task: Task[Any], width: float) -> None:
    """Sweeps while the task cannot say how far it has got."""
    imgui.progress_bar(-0.5 * task.job.age - 1e-3 if task.share is None else task.share, (width, 0), "")


def progress(editor: Editor, kind: str, width: float = -84) -> None:
    _bar(editor.tasks.running[kind], width)
    imgui.same_line()
    if widgets.button(f"Cancel##{kind}", width=76):
        editor.tasks.cancel(kind)


def draw_loading(size: tuple[float, float], task: Task[Any]) -> None:
    with _card("loading", (size[0] / 2, size[1] / 2), (0.5, 0.5), theme.BACKDROP, inert=True):
        with widgets.sized(44, bold=True):
            widgets.text("Hangtime editor", palette.GOLD)
        widgets.text(task.label, palette.MIST, 460)
        _bar(task, 460)


def draw_notices(editor: Editor, view: Box) -> None:
    """In a stack at the top left of the view."""
    x, y, wrap = view.x + 10, view.y + 10, min(520, view.width - 300)
    if editor.message and not editor.message.bad and editor.message.age > _GOOD_NEWS:
        editor.message = None
    if message := editor.message:
        with _card("message", (x, y), (0, 0), _BAD if message.bad else palette.PANEL, inert=False):
            imgui.align_text_to_frame_padding()
            widgets.text(f"{icons.WARNING if message.bad else icons.DONE}  {message.text}", wrap=wrap)
            imgui.same_line()
            if widgets.button(f"{icons.CLEAR}##dismiss"):
                editor.message = None
            y += imgui.get_window_height() + 6
    for kind, task in list(editor.tasks.running.items()):
        if _IN_PANEL.get(kind) is not editor.step and task.job.age > _NOTICEABLE:
            with _card(f"task {widgets.printable(kind)}", (x, y), (0, 0), palette.PANEL, inert=False):
                widgets.text(task.label, wrap=wrap)
                _bar(task, 240) if task.writes else progress(editor, kind, 240)
                y += imgui.get_window_height() + 6
    answer = editor.answer
    if editor.step is not Step.PLAY and not editor.blending and (answer.failure or answer.solved.warnings):
        fill = faded(_BAD, 0.92) if answer.failure else palette.PANEL
        with _card("verdict", (x, y), (0, 0), fill, inert=True), widgets.sized(theme.SMALL):
            for sentence in [answer.failure] if answer.failure else answer.solved.warnings:
                widgets.text(
                    _with_our_names(sentence), palette.CREAM if answer.failure else palette.GOLD, wrap - 140
                )
            if answer.failure:
                widgets.text("The last edit that solved is shown. Ctrl+Z goes back.", palette.SAND)
