"""The row of buttons along the top, and the keys that do the same."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from imgui_bundle import imgui

from game.editor.editor import Editor, Step
from game.editor.ui import icons, theme, widgets
from game.editor.ui.dialogs.files import Files
from game.render import palette

# Chords are made of plain numbers: early releases of Python 3.11 fail on `|` between these enum members.
_CTRL, _SHIFT, _KEY = imgui.Key.mod_ctrl.value, imgui.Key.mod_shift.value, imgui.Key
_STEPS = {
    "1  Edit": "Move, turn and raise the jump",
    "2  Family": "Solve many variations of it, and blend between them",
    f"3  Play  {icons.GAMEPAD}": "Drive this clip with a gamepad or the keys",
}


class Command(NamedTuple):
    name: str
    hint: str
    chords: Sequence[int]
    run: Callable[[], None]
    enabled: bool = True


def commands(editor: Editor, files: Files) -> list[Command]:
    document = editor.document
    return [
        Command(
            f"{icons.OPEN}  Open",
            "Open a clip or a recipe (Ctrl+O), or drop one on the window",
            [_CTRL | _KEY.o.value],
            files.ask_to_open,
        ),
        Command(
            f"{icons.SAVE}  Save", "Save the work as a recipe (Ctrl+S)", [_CTRL | _KEY.s.value], files.save
        ),
        Command("Save as", "Ctrl+Shift+S", [_CTRL | _SHIFT | _KEY.s.value], lambda: files.save(ask=True)),
        Command(
            f"{icons.EXPORT}  Export",
            "Write the motion, the family, plots or a video (Ctrl+E)",
            [_CTRL | _KEY.e.value],
            files.ask_to_export,
        ),
        Command(f"{icons.UNDO}  Undo", "Ctrl+Z", [_CTRL | _KEY.z.value], document.undo, document.can_undo),
        Command(
            f"{icons.REDO}  Redo",
            "Ctrl+Y or Ctrl+Shift+Z",
            [_CTRL | _KEY.y.value, _CTRL | _SHIFT | _KEY.z.value],
            document.redo,
            document.can_redo,
        ),
    ]


def draw_toolbar(editor: Editor, files: Files, keys_free: bool) -> None:
    for name, hint, chords, run, enabled in commands(editor, files):
        pressed = widgets.button(name, hint, enabled)
        if pressed or (keys_free and any(map(imgui.is_key_chord_pressed, chords))):
            run()
        imgui.same_line(0, 18 if "Export" in name or "Redo" in name else -1)
    with widgets.sized(theme.TEXT, bold=True):
        widgets.text(editor.document.name)
    if editor.document.unsaved:
        imgui.same_line(0, 10)
        widgets.text("not saved", palette.MIST)


def draw_steps(editor: Editor) -> None:
    steps = list(Step)
    with widgets.sized(theme.TEXT, bold=True):
        pressed = widgets.choice(list(_STEPS), steps.index(editor.step), list(_STEPS.values()))
    if pressed is not None and steps[pressed] is Step.PLAY and not editor.runs:
        editor.play()
    elif pressed is not None:
        editor.step = steps[pressed]
