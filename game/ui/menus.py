"""The pause menu, and the rows that a kiosk hides."""

from typing import TYPE_CHECKING

from game.render import palette
from game.render.overlay import Overlay
from game.ui.prompts import Prompter
from game.ui.remapping import Remapping
from game.ui.screen import Row, Screen, shade_left
from game.ui.tuning import Tuning

if TYPE_CHECKING:
    from game.director import Director


def operator_rows(director: "Director") -> list[Row]:
    if director.options.kiosk:
        return []
    return [
        Row("Tuning", lambda: director.open(Tuning(director))),
        Row("Controls", lambda: director.open(Remapping(director))),
        Row("Quit", director.quit),
    ]


class PauseMenu(Screen):
    pauses = True

    def __init__(self, director: "Director", mode: str) -> None:
        rows = [
            Row("Carry on", director.close_screen),
            Row("Start again", lambda: director.play(mode)),
            Row("Other games", director.show_title),
        ]
        super().__init__(director, rows + operator_rows(director))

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
