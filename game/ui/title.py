"""The first screen: the games to choose from, with the chosen one playing itself behind."""

from functools import partial

from game.courses import COURSES, course_after
from game.input.navigation import Gesture
from game.modes import MODES
from game.modes.standings import clock_text
from game.render import palette
from game.render.flat.overlay import Overlay
from game.ui.menus import operator_rows
from game.ui.prompts import Prompter
from game.ui.screen import Host, Row, Screen, shade_left

_LEFT, _WIDTH = 44, 372
_RESTED = 1.0  # seconds since the last step through the rows
_ARROWS = {-1: _LEFT + 26, 1: _LEFT + _WIDTH - 26}


class Title(Screen):
    def __init__(self, host: Host, mode: str) -> None:
        games = [Row(listing.title, partial(host.play, name)) for name, listing in MODES.items()]
        super().__init__(host, games + operator_rows(host))
        self.selected = list(MODES).index(mode)
        self._resting = 0.0

    def move(self, rows: int) -> None:
        super().move(rows)
        if self.selected < len(MODES):
            self.host.preview(list(MODES)[self.selected])

    def handle(self, gesture: Gesture, dt: float) -> str | None:
        """Left and right, or a click on an arrow, choose the course.

        In a kiosk, pushing the stick forwards from the top row is a stranger trying to run, so it plays.
        """
        if self.host.options.kiosk and self.selected == 0 and gesture.down < 0 and self._resting > _RESTED:
            gesture = Gesture(accept=True)
        self._resting = 0.0 if gesture.down else self._resting + dt
        across = gesture.across
        if gesture.clicked and gesture.pointer and self.row_at(gesture.pointer) == self.selected:
            across = next((way for way, x in _ARROWS.items() if abs(gesture.pointer[0] - x) < 18), 0)
        if not (across and self.selected == list(MODES).index("course")):
            return super().handle(gesture, dt)
        self.host.course = course_after(self.host.course, across)
        self.host.preview("course")
        return "tick"

    def go_back(self) -> None:
        """There is nothing further back, so this points at the way out, where there is one."""
        if not self.host.options.kiosk:
            self.selected = len(self.rows) - 1

    def draw(self, overlay: Overlay, prompter: Prompter) -> None:
        shade_left(overlay, _LEFT + _WIDTH)
        top = (overlay.height - 720) / 2 + (40 if self.host.options.kiosk else 22)
        width = overlay.text("HANG", (_LEFT + 14, top), 68, palette.CREAM, style="title")
        overlay.text("TIME", (_LEFT + 14 + width, top), 68, palette.GOLD, style="title")
        overlay.text("Every step obeys Newton's laws", (_LEFT + 18, top + 80), 22, palette.MIST)
        self.boxes, y = [], top + 126
        for index, row in enumerate(self.rows):
            height = 84 if index == self.selected < len(MODES) else 48 if index < len(MODES) else 33
            y += 8 * (index == len(MODES))
            self.boxes.append((_LEFT, y, _WIDTH, height))
            self._draw_row(overlay, index, row.label, y, height)
            y += height
        if self.host.options.kiosk:
            prompter.draw([("accept", "Press to play")], (_LEFT + 20, y + 54), 32)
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
        overlay.text(label, (x, y + (29 if chosen else 25)), 32, self.ink(index), (0, 0.5), "title")
        if chosen and name == "course":
            self._draw_course(overlay, y)
        elif chosen:
            overlay.text(MODES[name].goal, (x, y + 62), 19, palette.INK, (0, 0.5), "bold")
            if best := self.host.scores.best(name):
                overlay.text(f"Best {best}", (_LEFT + _WIDTH - 18, y + 30), 18, palette.INK, (1, 0.5), "bold")

    def _draw_course(self, overlay: Overlay, y: float) -> None:
        course = self.host.course
        text = f"{COURSES[course]}   {list(COURSES).index(course) + 1} of {len(COURSES)}"
        overlay.text(text, (_LEFT + _WIDTH / 2, y + 62), 19, palette.INK, (0.5, 0.5), "bold")
        for way, x in _ARROWS.items():
            overlay.line(
                [(x - 3 * way, y + 55), (x + 4 * way, y + 62), (x - 3 * way, y + 69)], palette.INK, 3
            )
        if best := self.host.times.best(self.host.table):
            corner = _LEFT + _WIDTH - 18, y + 30
            overlay.text(f"Best {clock_text(best.seconds)}", corner, 18, palette.INK, (1, 0.5), "bold")
