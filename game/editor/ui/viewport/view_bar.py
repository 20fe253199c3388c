"""The switches and the hint that lie over the 3D view."""

from imgui_bundle import imgui

from game.editor.editor import Editor, Step
from game.editor.ui import icons, theme, widgets
from game.editor.ui.panels.plots import Plots
from game.editor.ui.viewport.view import View
from game.editor.ui.widgets import Box
from game.render import palette

_CAMERA = "Drag to orbit, right-drag to pan, wheel to zoom"
_BUTTON = 64


def _hint(editor: Editor, view: View) -> str:
    if editor.peek is not None:
        return f"The capture at frame {editor.peek}"
    if view.grip:
        return view.grip.hint + ("" if editor.blending else ". Shift snaps")
    if editor.blending:
        return f"Drag {'the pink target' if editor.blending.reaching else 'a landing through the blend'}"
    if editor.step is Step.FAMILY:
        return "Choose what varies, and press Build"
    return _CAMERA if editor.document.can_undo else "Drag the gold footprints, and the jump re-solves"


def draw_view_bar(editor: Editor, view: View, plots: Plots, box: Box) -> None:
    if editor.step is Step.PLAY:
        return
    with widgets.sized(theme.SMALL):
        words, draw = _hint(editor, view), imgui.get_window_draw_list()
        size, x, y = imgui.calc_text_size(words), box.x + 10, box.bottom - 34
        draw.add_rect_filled((x, y), (x + size.x + 20, y + 25), theme.ink(palette.PANEL), 12)
        draw.add_text((x + 10, y + 4), theme.ink(palette.CREAM), words)
        editing = editor.step is Step.EDIT
        imgui.set_cursor_screen_pos((box.right - (3 if editing else 1) * (_BUTTON + 6) - 4, box.y + 10))
        if editing:
            lit = palette.MIST
            view.ghost ^= widgets.button("Ghost", "Show the original", True, lit * view.ghost, _BUTTON)
            imgui.same_line()
            plots.shown ^= widgets.button(
                "Plots", "Show momentum and force", True, lit * plots.shown, _BUTTON
            )
            imgui.same_line()
        if widgets.button(
            f"{icons.FIT}  Fit", f"Bring the whole motion into view (F). {_CAMERA}.", width=_BUTTON
        ):
            view.fit()
