"""Choosing which key or button does what."""

from game.input.controls import Action
from game.input.labels import input_label
from game.input.navigation import Gesture
from game.render import palette
from game.render.flat.overlay import Overlay
from game.ui.prompts import Prompter
from game.ui.screen import Host, Row, Screen

_MEANINGS = {
    Action.HOP: "Jump, join",
    Action.TRICK1: "First trick",
    Action.TRICK2: "Second trick, go back",
    Action.TRICK3: "Third trick",
    Action.EXPLAIN: "How it works",
    Action.COMPARE: "Compare",
    Action.SLOW: "Slow motion",
    Action.PAUSE: "Pause",
    Action.ORBIT_LEFT: "Camera left",
    Action.ORBIT_RIGHT: "Camera right",
    Action.UP: "Forwards",
    Action.DOWN: "Backwards",
    Action.LEFT: "Left",
    Action.RIGHT: "Right",
}
_PATIENCE = 5.0  # seconds; every button can be bound, so none is free to cancel
_KEY_COLUMN, _PAD_COLUMN = 236, 340


class Remapping(Screen):
    def __init__(self, host: Host) -> None:
        rows = [Row(meaning, self._listen) for meaning in _MEANINGS.values()]
        super().__init__(host, [*rows, Row("Restore defaults", self._restore), Row("Done", self.go_back)])
        self._waited = 0.0

    def handle(self, gesture: Gesture, dt: float) -> str | None:
        if not self.takes_every_button:
            return super().handle(gesture, dt)
        self._waited += dt
        self.takes_every_button = self._waited < _PATIENCE and not gesture.struck and not gesture.clicked
        if not gesture.struck:
            return None
        device, name = gesture.struck
        device.bindings(self.host.settings).bind(list(_MEANINGS)[self.selected], name)
        self.host.save_settings()
        return "select"

    def draw(self, overlay: Overlay, prompter: Prompter) -> None:
        settings, style = self.host.settings, prompter.device.style.replace("keyboard", "xbox")
        overlay.panel((16, 16, 428, 688))
        overlay.text("Controls", (40, 30), 36, style="title")
        overlay.text("Keys", (_KEY_COLUMN, 52), 16, palette.MIST)
        overlay.text("Pad", (_PAD_COLUMN, 52), 16, palette.MIST)
        self.draw_rows(overlay, (28, 82, 404, 35), 17)
        for index, action in enumerate(_MEANINGS):
            y = self.boxes[index][1] + 17.5
            if self.takes_every_button and index == self.selected:
                overlay.text("Press a key or button", (_KEY_COLUMN, y), 17, palette.INK, (0, 0.5))
                continue
            overlay.button(
                input_label("keyboard", settings.keys.inputs[action]), (_KEY_COLUMN, y), 26, palette.CREAM
            )
            overlay.button(input_label(style, settings.pad.inputs[action]), (_PAD_COLUMN, y), 26)
        prompter.draw([("accept", "Change"), ("back", "Done")], (40, 672), 17)

    def _listen(self) -> None:
        self.takes_every_button, self._waited = True, 0.0

    def _restore(self) -> None:
        self.host.settings.restore_bindings()
        self.host.save_settings()
