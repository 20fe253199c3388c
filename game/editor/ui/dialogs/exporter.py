"""The export dialog."""

import os
from collections.abc import Callable
from pathlib import Path

from imgui_bundle import imgui

from game.editor.editor import Editor
from game.editor.exports import FORMATS, Format
from game.editor.ui import widgets
from game.editor.ui.dialogs.file_dialog import FileDialog
from game.render import palette
from precompute.io.formats.reading import split_animation
from solver.body.errors import InputError

_TOLERANCES = 0.5, 50.0  # mm


class Exporter:
    """Remembers the format. `shoot` writes a picture or a video of the view."""

    def __init__(self, editor: Editor, shoot: Callable[[Path], None]) -> None:
        self._editor, self._shoot = editor, shoot
        self._format, self._tolerance = FORMATS[0], 5.0

    def dialog(self, folder: Path) -> FileDialog:
        name = self._editor.document.recipe.clip.stem
        if self._editor.runs and (drive := self._editor.free_run) and self._editor.driving:
            self._format = next(form for form in FORMATS if form.needs_moves)
            name = split_animation(next(iter(drive.clips.values())).path)[0].stem
        elif self._editor.driving:
            self._format = next(form for form in FORMATS if form.needs_family)
        elif not self._possible(self._format):
            self._format = FORMATS[0]
        name += self._format.ending
        dialog = FileDialog("Export", folder, [self._format.suffix], self._export, name)
        dialog.extras = lambda: self._draw(dialog)
        return dialog

    def _possible(self, form: Format) -> bool:
        if form.needs_moves:
            return self._editor.free_run is not None
        return not form.needs_family or self._editor.family is not None

    def _export(self, path: Path) -> None:
        form, table = self._format, path.with_suffix(".json")
        self._editor.document.check_target(path)
        if not self._possible(form):
            raise InputError("There is no family for these frames; build one in step 2.")
        if form.needs_family and form.suffix == ".glb" and os.path.exists(table) and not os.path.exists(path):
            raise InputError(f"The family's table would replace {table.name}; choose another name.")
        if form.write:
            self._editor.export(path, form, self._tolerance / 1000)
        else:
            self._shoot(path)

    def _draw(self, dialog: FileDialog) -> None:
        self._follow_name(dialog)
        widgets.label("Format")
        if imgui.begin_combo("##format", self._format.label, imgui.ComboFlags_.height_largest):
            for form in FORMATS:
                missing = not self._possible(form)
                flags = imgui.SelectableFlags_.disabled if missing else 0
                if imgui.selectable(form.label + " (build one first)" * missing, form is self._format, flags)[
                    0
                ]:
                    old = self._format.ending if dialog.name.endswith(self._format.ending) else None
                    stem = dialog.name.removesuffix(old or self._format.suffix)
                    self._format, dialog.name = form, stem + (form.ending if old else form.suffix)
            imgui.end_combo()
        dialog.suffixes = [self._format.suffix]
        if self._format.keyed:
            widgets.label("Tolerance")
            flags = imgui.SliderFlags_.logarithmic | imgui.SliderFlags_.always_clamp
            _, self._tolerance = imgui.slider_float("##mm", self._tolerance, *_TOLERANCES, "%.1f mm", flags)
        self._say_what()

    def _follow_name(self, dialog: FileDialog) -> None:
        """Typing another format's extension chooses that format."""
        suffix, now = os.path.splitext(dialog.name.strip())[1].lower(), self._format
        fitting = [form for form in FORMATS if form.suffix == suffix and self._possible(form)]
        if fitting and now not in fitting:
            self._format = min(fitting, key=lambda form: form.needs_family != now.needs_family)

    def _say_what(self) -> None:
        editor, explorer = self._editor, self._editor.explorer
        if self._format.needs_family:
            if (
                explorer
                and editor.family is explorer.built.family
                and not explorer.matches(editor.work.recipe)
            ):
                widgets.aside("This family was built before your latest changes.", palette.GOLD)
        elif editor.blending and self._format.label.startswith(("Motion", "Keys")):
            widgets.aside("This is the blend in the view. For the edit itself, export from step 1.")
