"""Opening, saving and exporting: the dialogs, and the question before work is discarded."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from imgui_bundle import imgui

from game.editor.editor import Editor
from game.editor.ui import theme, widgets
from game.editor.ui.dialogs.exporter import Exporter
from game.editor.ui.dialogs.file_dialog import FileDialog
from precompute.io.formats.motion_files import READERS
from solver.body.errors import InputError

_MODAL = imgui.WindowFlags_.no_title_bar | imgui.WindowFlags_.always_auto_resize | imgui.WindowFlags_.no_move


def _nothing() -> None:
    pass


class Files:
    """`shoot` writes a picture or a video of the view. question: what waits for leave to discard the work."""

    def __init__(self, editor: Editor, shoot: Callable[[Path], None]) -> None:
        self._editor, self._exporter = editor, Exporter(editor, shoot)
        self.dialog: FileDialog | None = None
        self.question: Callable[[], None] | None = None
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
        self._last_folder = path.parent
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
        self.dialog = self._exporter.dialog(self._folder)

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
            ("Save", theme.FORCE, partial(self.save, action)),
            ("Discard", (), action),
            ("Cancel", (), _nothing),
        ):
            if widgets.button(f"{name}##question", fill=fill, width=120):
                self.dialog = self.question = None
                answer()
            imgui.same_line()
