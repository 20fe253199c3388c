"""The first screen: the games to choose from, with the chosen one playing itself behind."""

from functools import partial

from game.modes import MODES
from game.render import palette
from game.render.overlay import Overlay
from game.ui.menus import operator_rows
from game.ui.prompts import Prompter
from game.ui.screen import Host, Row, Screen, shade_left

_LEFT, _WIDTH = 44, 372


class Title(Screen):
    def __init__(self, host: Host, mode: str) -> None:
        games = [Row(listing.title, partial(host.play, name)) for name, listing in MODES.items()]
        super().__init__(host, games + operator_rows(host))
        self.selected = list(MODES).index(mode)

    def move(self, rows: int) -> None:
        super().move(rows)
        if self.selected < len(MODES):
            self.host.preview(list(MODES)[self.selected])

    def go_back(self) -> None:
        """There is nothing further back, so this points at the way out, where there is one."""
        if not self.host.options.kiosk:
            self.selected = len(self.rows) - 1

    def draw(self, overlay: Overlay, prompter: Prompter) -> None:
        shade_left(overlay, _LEFT + _WIDTH)
        top = (overlay.height - 720) / 2 + (64 if self.host.options.kiosk else 30)
        width = overlay.text("HANG", (_LEFT + 14, top), 68, palette.CREAM, style="title")
        overlay.text("TIME", (_LEFT + 14 + width, top), 68, palette.GOLD, style="title")
        overlay.text("Every jump obeys Newton's laws", (_LEFT + 18, top + 80), 22, palette.MIST)
        self.boxes, y = [], top + 142
        for index, row in enumerate(self.rows):
            height = 84 if index == self.selected < len(MODES) else 54 if index < len(MODES) else 38
            y += 12 * (index == len(MODES))
            self.boxes.append((_LEFT, y, _WIDTH, height))
            self._draw_row(overlay, index, row.label, y, height)
            y += height
        if self.host.options.kiosk:
            prompter.draw([("accept", "Press to play")], (_LEFT + 20, y + 70), 32)
        prompts = [("along", "Choose"), ("accept", "Play"), ("explain", "How it works")]
        prompter.draw(prompts, (_LEFT + 20, overlay.height - 38), 18)

    def _draw_row(self, overlay: Overlay, index: int, label: str, y: float, height: float) -> None:
        x, chosen = _LEFT + 20, index == self.selected
        if chosen:
            overlay.panel((_LEFT, y, _WIDTH, height), palette.GOLD)
        if index >= len(MODES):
            overlay.text(
                label, (x, y + height / 2), 21, palette.INK if chosen else palette.MIST, (0, 0.5), "bold"
            )
            return
        name = list(MODES)[index]
        overlay.text(label, (x, y + 29), 34, self.ink(index), (0, 0.5), "title")
        if chosen:
            overlay.text(MODES[name].goal, (x, y + 62), 19, palette.INK, (0, 0.5), "bold")
            if best := self.host.scores.best(name):
                overlay.text(f"Best {best}", (_LEFT + _WIDTH - 18, y + 30), 18, palette.INK, (1, 0.5), "bold")
