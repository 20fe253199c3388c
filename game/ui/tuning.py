"""The tuning panel. The game goes on beside it, so every change can be felt at once."""

from functools import partial

from game.input.navigation import Gesture
from game.modes import MODES
from game.render import palette
from game.render.flat.overlay import Overlay
from game.storage.settings import HOPPING, RUNNING, TUNABLE, Choice, Slider
from game.ui.prompts import Prompter
from game.ui.screen import Host, Row, Screen

_TRACK_LEFT, _TRACK_WIDTH = 222, 120
_SAVE_DELAY = 0.5  # seconds, so that a drag writes once


class Tuning(Screen):
    """It offers what applies to the game that is on."""

    live = True

    def __init__(self, host: Host, mode: str) -> None:
        hidden = HOPPING if MODES[mode].runs else RUNNING
        self._names = [name for name in TUNABLE if name not in hidden]
        rows = [Row(TUNABLE[name].label, partial(self._cycle, name)) for name in self._names]
        rows += [Row("Restore defaults", host.settings.restore_tuning), Row("Done", self.go_back)]
        super().__init__(host, rows)
        self._saved, self._saved_at = host.settings.fields(), 0.0
        self._sliding = False

    def handle(self, gesture: Gesture, dt: float) -> str | None:
        self._sliding &= gesture.dragging
        sound = super().handle(gesture._replace(pointer=None) if self._sliding else gesture, dt)
        if self.selected < len(self._names):
            sound = self._adjust(self._names[self.selected], gesture) or sound
        if self.age - self._saved_at > _SAVE_DELAY:
            self._save()
        return sound

    def go_back(self) -> None:
        self._save()
        super().go_back()

    def draw(self, overlay: Overlay, prompter: Prompter) -> None:
        overlay.panel((16, 16, 428, 128 + 35 * len(self.rows)))
        overlay.text("Tuning", (40, 30), 36, style="title")
        self.draw_rows(overlay, (28, 82, 404, 35), 17)
        for index, name in enumerate(self._names):
            self._draw_value(overlay, index, name, self.boxes[index][1] + 17.5)
        prompter.draw([("arrows", "Change"), ("back", "Done")], (40, 112 + 35 * len(self.rows)), 17)

    def _adjust(self, name: str, gesture: Gesture) -> str | None:
        settings, knob = self.host.settings, TUNABLE[name]
        if gesture.pointer and isinstance(knob, Slider):
            share = (gesture.pointer[0] - _TRACK_LEFT) / _TRACK_WIDTH
            self._sliding |= gesture.clicked and share > -0.1 and self.row_at(gesture.pointer) is not None
            if self._sliding:
                settings.set(name, round((knob.low + share * (knob.high - knob.low)) / knob.step) * knob.step)
        if gesture.across:
            settings.nudge(name, gesture.across)
        return "tick" if gesture.across else None

    def _cycle(self, name: str) -> None:
        if isinstance(TUNABLE[name], Choice):
            self.host.settings.nudge(name, 1)

    def _save(self) -> None:
        if (fields := self.host.settings.fields()) != self._saved:
            self._saved, self._saved_at = fields, self.age
            self.host.save_settings()

    def _draw_value(self, overlay: Overlay, index: int, name: str, y: float) -> None:
        knob, value, ink = TUNABLE[name], getattr(self.host.settings, name), self.ink(index)
        if isinstance(knob, Slider):
            filled = _TRACK_WIDTH * (value - knob.low) / (knob.high - knob.low)
            overlay.panel((_TRACK_LEFT, y - 2, _TRACK_WIDTH, 4), palette.faded(ink, 0.25), 2)
            overlay.panel((_TRACK_LEFT, y - 2, filled, 4), ink, 2)
            overlay.circle((_TRACK_LEFT + filled, y), 7, ink)
        shown = knob.shown.format(value) if isinstance(knob, Slider) else value.capitalize()
        overlay.text(shown, (422, y), 17, ink, (1, 0.5))
