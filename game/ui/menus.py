"""The pause menu, and the rows that a kiosk hides."""

from game.render import palette
from game.render.flat.overlay import Overlay
from game.ui.prompts import Prompter
from game.ui.remapping import Remapping
from game.ui.screen import Host, Row, Screen, shade_left
from game.ui.tuning import Tuning


def operator_rows(host: Host) -> list[Row]:
    if host.options.kiosk:
        return []
    return [
        Row("Tuning", lambda: host.open(Tuning(host, host.mode))),
        Row("Controls", lambda: host.open(Remapping(host))),
        Row("Quit", host.quit),
    ]


class PauseMenu(Screen):
    pauses = True

    def __init__(self, host: Host, mode: str) -> None:
        rows = [
            Row("Carry on", host.close_screen),
            Row("Start again", lambda: host.play(mode)),
            Row("Other games", host.show_title),
        ]
        super().__init__(host, rows + operator_rows(host))

    def draw(self, overlay: Overlay, prompter: Prompter) -> None:
        shade_left(overlay, 360)
        top = overlay.height / 2 - 26 * len(self.rows) - 70
        overlay.text("Paused", (62, top), 56, palette.CREAM, style="title")
        self.draw_rows(overlay, (44, top + 84, 290, 52), 26)
        prompts = [
            ("accept", "Choose"),
            ("explain", "How it works"),
            ("orbit_left", ""),
            ("orbit_right", "Look around"),
        ]
        prompter.draw(prompts, (64, overlay.height - 38), 18)
