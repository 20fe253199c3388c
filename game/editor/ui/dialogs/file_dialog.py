"""A file chooser of our own, which needs nothing from the desktop."""

import os
from collections.abc import Callable, Collection
from pathlib import Path

from imgui_bundle import imgui

from game.editor.ui import icons, theme, widgets
from game.render import palette
from solver.body.errors import InputError

_WIDTH, _LIST_HEIGHT = 640, 260


class FileDialog:
    """Chooses a file to read or, given a suggested `name`, one to write. `accept` may raise `InputError`.

    extras: lays out more controls above the name.
    """

    def __init__(
        self,
        verb: str,
        folder: Path,
        suffixes: Collection[str],
        accept: Callable[[Path], None],
        name: str = "",
    ) -> None:
        self.verb, self.suffixes, self.name = verb, suffixes, widgets.printable(name)
        self.extras: Callable[[], None] = lambda: None
        self.folder, self.problem, self.done = Path.cwd(), "", False
        self._accept, self._writing, self._focus = accept, bool(name), True
        self._entries: list[tuple[bool, Path]] = []
        self._to_replace: Path | None = None
        self.visit(folder)

    def visit(self, folder: Path) -> None:
        try:
            with os.scandir(folder) as found:
                entries = [
                    (os.path.isdir(e), Path(e).absolute()) for e in found if not e.name.startswith(".")
                ]
        except OSError as error:
            self.problem = f"Cannot look in {folder}: {error.strerror}."
            return
        self._entries = sorted(entries, key=lambda entry: (not entry[0], entry[1].name.casefold()))
        self.folder, self.problem = Path(os.path.abspath(folder)), ""

    def draw(self) -> None:
        widgets.heading(self.verb)
        for name, hint, folder in (
            (f"{icons.UP}##up", "Up one folder", self.folder.parent),
            (f"{icons.HOME}##home", "Your home folder", Path.home()),
        ):
            if widgets.button(name, hint):
                self.visit(folder)
            imgui.same_line()
        shown = str(self.folder)
        widgets.text(shown if len(shown) < 64 else f"…{shown[-62:]}", palette.MIST)
        self._list()
        self.extras()
        self._name_row()

    def _list(self) -> None:
        shown = [
            (is_folder, p) for is_folder, p in self._entries if is_folder or p.suffix.lower() in self.suffixes
        ]
        imgui.push_style_color(imgui.Col_.child_bg, theme.vec(theme.WELL))
        imgui.begin_child("files", (_WIDTH, _LIST_HEIGHT), imgui.ChildFlags_.always_use_window_padding)
        if not shown:
            widgets.aside(f"No folders here, and no files ending in {', '.join(self.suffixes)}.")
        clipper = imgui.ListClipper()
        clipper.begin(len(shown))
        while clipper.step():
            for row in range(clipper.display_start, clipper.display_end):
                self._row(row, *shown[row])
        imgui.end_child()
        imgui.pop_style_color()

    def _row(self, row: int, is_folder: bool, path: Path) -> None:
        name = widgets.printable(path.name)
        if imgui.selectable(f"##file {row}", name == self.name, imgui.SelectableFlags_.allow_double_click)[0]:
            twice = imgui.is_mouse_double_clicked(0)
            if not is_folder:
                self.name, self.problem = name, ""
            if twice:
                self._choose(path)
        imgui.same_line(16)
        widgets.text(icons.FOLDER if is_folder else icons.FILE, palette.GOLD if is_folder else palette.MIST)
        imgui.same_line(40)
        widgets.text(name)

    def _name_row(self) -> None:
        widgets.label("Name")
        if self._focus:
            imgui.set_keyboard_focus_here()
        flags = imgui.InputTextFlags_.enter_returns_true | imgui.InputTextFlags_.auto_select_all
        hint = "Pick a file above, or type or paste its path"
        entered, typed = imgui.input_text_with_hint("##name", hint, self.name, flags)
        if typed != self.name:
            self.name, self.problem = typed, ""
        self._focus = entered
        replacing = self._to_replace is not None and self._to_replace == self._typed_path()
        if self.problem or replacing:
            question = f"{self._typed_path().name} is there already. Replace it?"
            widgets.text(self.problem or question, palette.GOLD, _WIDTH)
        verb, named = "Replace" if replacing else self.verb.split()[0], bool(self.name.strip())
        if widgets.button(f"{verb}###accept", enabled=named, fill=theme.FORCE, width=120) or (
            entered and named
        ):
            self._choose(self._typed_path())
        imgui.same_line()
        self.done |= widgets.button("Cancel", width=120)

    def _typed_path(self) -> Path:
        path = self.folder / os.path.expanduser(self.name.strip().strip("\"'"))
        bare = self._writing and not os.path.isdir(path) and path.suffix.lower() not in self.suffixes
        return Path(f"{path}{next(iter(self.suffixes))}") if bare else path

    def _choose(self, path: Path) -> None:
        if os.path.isdir(path):
            self.name = "" if path == self._typed_path() else self.name
            self.visit(path)
        elif not self._writing and not os.path.exists(path):
            self.problem = f"There is no {path}; check the name."
        elif self._writing and os.path.exists(path) and path != self._to_replace:
            self._to_replace = path
        else:
            try:
                self._accept(path)
                self.folder, self.done = path.parent, True
            except InputError as error:
                self.problem = str(error)
