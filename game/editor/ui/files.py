"""Opening, saving and exporting: the dialogs, and the question before work is discarded."""

from collections.abc import Callable
from pathlib import Path

from imgui_bundle import imgui

from game.editor.editor import Editor
from game.editor.exports import FORMATS, Format
from game.editor.ui import theme, widgets
from game.editor.ui.file_dialog import FileDialog
from precompute.formats.motion_files import READERS
from solver.body.errors import InputError

_MODAL = imgui.WindowFlags_.no_title_bar | imgui.WindowFlags_.always_auto_resize | imgui.WindowFlags_.no_move
_TOLERANCES = 0.5, 50.0  # mm


def _nothing() -> None:
    pass


class Files:
    """`shoot` writes a picture or a video of the view. question: what waits for leave to discard the work."""

    def __init__(self, editor: Editor, shoot: Callable[[Path], None]) -> None:
        self._editor, self._shoot = editor, shoot
        self.dialog: FileDialog | None = None
        self.question: Callable[[], None] | None = None
        self._format, self._tolerance = FORMATS[0], 5.0
        self._last_folder: Path | None = None

    @property
    def showing(self) -> bool:
        return bool(self.dialog or self.question)

    @property
    def _folder(self) -> Path:
        document = self._editor.document
        return self._last_folder or (document.path or document.recipe.clip).parent

    def unless_unsaved(self, action: Callable[[], None]) -> None:
        if self._editor.document.unsaved:
            self.question = action
        else:
            action()

    def open(self, path: Path) -> None:
        self.unless_unsaved(lambda: self._editor.open(path))

    def ask_to_open(self) -> None:
        suffixes = [suffix for suffix in READERS if suffix != ".asf"]
        self.dialog = FileDialog("Open a clip or a recipe", self._folder, suffixes, self.open)

    def save(self, then: Callable[[], None] = _nothing, ask: bool = False) -> None:
        editor, path = self._editor, self._editor.document.path

        def write(path: Path) -> None:
            editor.save(path)
            then()

        if path and not ask:
            try:
                return write(path)
            except InputError as error:
                editor.fail(str(error))
        name = path.name if path else f"{editor.document.recipe.clip.stem}-recipe.toml"
        self.dialog = FileDialog("Save the recipe", self._folder, [".toml"], write, name)

    def ask_to_export(self) -> None:
        if self._editor.driving:
            self._format = next(form for form in FORMATS if form.needs_family)
        elif self._format.needs_family and self._editor.family is None:
            self._format = FORMATS[0]
        name = self._editor.document.recipe.clip.stem + self._format.ending
        self.dialog = dialog = FileDialog("Export", self._folder, [self._format.suffix], self._export, name)
        dialog.extras = lambda: self._format_row(dialog)

    def _export(self, path: Path) -> None:
        self._editor.document.check_target(path)
        if self._format.write:
            self._editor.export(path, self._format, self._tolerance / 1000)
        else:
            self._shoot(path)

    def _format_row(self, dialog: FileDialog) -> None:
        widgets.label("Format")
        if imgui.begin_combo("##format", self._format.label, imgui.ComboFlags_.height_largest):
            for form in FORMATS:
                missing = form.needs_family and self._editor.family is None
                flags = imgui.SelectableFlags_.disabled if missing else 0
                if imgui.selectable(form.label + " (build one first)" * missing, form is self._format, flags)[
                    0
                ]:
                    self._use_format(dialog, form)
            imgui.end_combo()
        if self._format.keyed:
            widgets.label("Tolerance")
            flags = imgui.SliderFlags_.logarithmic | imgui.SliderFlags_.always_clamp
            _, self._tolerance = imgui.slider_float("##mm", self._tolerance, *_TOLERANCES, "%.1f mm", flags)
        if self._editor.blending and self._format.label.startswith(("Motion", "Keys")):
            widgets.aside("This is the blend in the view. For the edit itself, export from step 1.")

    def _use_format(self, dialog: FileDialog, form: Format) -> None:
        name, old = dialog.name, self._format
        if name.endswith(old.ending):
            dialog.name = name.removesuffix(old.ending) + form.ending
        else:
            dialog.name = name.removesuffix(old.suffix) + form.suffix
        self._format, dialog.suffixes = form, [form.suffix]

    def draw(self, size: tuple[float, float]) -> None:
        if self.showing and not imgui.is_popup_open("files"):
            imgui.open_popup("files")
        imgui.set_next_window_pos((size[0] / 2, size[1] / 2), 0, (0.5, 0.5))
        if not imgui.begin_popup_modal("files", flags=_MODAL)[0]:
            return
        if imgui.is_key_pressed(imgui.Key.escape, False):
            self.dialog = self.question = None
        if self.question:
            self._ask(self.question)
        elif dialog := self.dialog:
            dialog.draw()
            if dialog.done:
                self.dialog, self._last_folder = None, dialog.folder
        if not self.showing:
            imgui.close_current_popup()
        imgui.end_popup()

    def _ask(self, action: Callable[[], None]) -> None:
        widgets.heading("Save your work first?")
        widgets.text(f"Your changes to {self._editor.document.name} are not saved.", wrap=380)
        imgui.dummy((0, 4))
        for name, fill, answer in (
            ("Save", theme.FORCE, lambda: self.save(action)),
            ("Discard", (), action),
            ("Cancel", (), _nothing),
        ):
            if widgets.button(f"{name}##question", fill=fill, width=120):
                self.dialog = self.question = None
                answer()
            imgui.same_line()
