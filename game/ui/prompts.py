"""Button pictures with their meanings, for the device in use."""

from collections.abc import Iterable

from game.input.device import Device
from game.input.labels import control_labels
from game.render import palette
from game.render.flat.overlay import Overlay, Point
from game.storage.settings import Settings

Prompts = Iterable[tuple[str, str]]  # a control, as `control_labels` names it, and what it does


class Prompter:
    def __init__(self, overlay: Overlay, device: Device, settings: Settings) -> None:
        self._overlay, self.device, self._settings = overlay, device, settings

    def width(self, prompts: Prompts, size: float) -> float:
        return self._lay_out(prompts, (0, 0), size, drawing=False)

    def draw(self, prompts: Prompts, position: Point, size: float = 20, anchor: float = 0.0) -> None:
        """In a row centred on the height of `position`; `anchor` 1 ends it there."""
        shift = anchor * self.width(prompts, size) if anchor else 0.0
        self._lay_out(prompts, (position[0] - shift, position[1]), size, drawing=True)

    def _lay_out(self, prompts: Prompts, position: Point, size: float, drawing: bool) -> float:
        overlay, (x, y) = self._overlay, position
        colour = palette.CREAM if self.device.style == "keyboard" else None
        for control, meaning in prompts:
            labels = control_labels(control, self.device, self._settings)
            for label in labels:
                if drawing:
                    overlay.button(label, (x, y), 1.4 * size, colour)
                x += overlay.button_width(label, 1.4 * size) + 0.15 * size
            if labels and drawing:
                overlay.text(meaning, (x + 0.25 * size, y), size, palette.CREAM, (0, 0.5), "bold")
            x += overlay.measure(meaning, size, "bold") + 1.35 * size if labels else 0.0
        return x - position[0] - 1.1 * size
