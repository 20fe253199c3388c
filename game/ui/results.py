"""The score of a finished round, among the best ones."""

from game.input.navigation import Gesture
from game.render import palette
from game.render.flat.overlay import Overlay
from game.round import Round
from game.ui.prompts import Prompter
from game.ui.screen import Host, Row, Screen, shade_left

DEAF = 0.8  # seconds, so that a player still pressing buttons does not skip it


class Results(Screen):
    """place: the score's row in the table, if it earned one."""

    def __init__(self, host: Host, played: Round, place: int | None) -> None:
        rows = [
            Row("Play again", lambda: host.play(played.name)),
            Row("Other games", host.show_title),
        ]
        super().__init__(host, rows)
        self._played, self._place = played, place
        played.venue.sound("finish")
        if place == 0:
            played.venue.dust.confetti(played.mode.figures()[0].positions[0])

    def handle(self, gesture: Gesture, dt: float) -> str | None:
        return super().handle(gesture if self.age > DEAF else Gesture(), dt)

    def go_back(self) -> None:
        self.host.show_title()

    def draw(self, overlay: Overlay, prompter: Prompter) -> None:
        mode, top = self._played.mode, (overlay.height - 720) / 2
        shade_left(overlay, 416)
        overlay.text(mode.outcome, (62, top + 48), 44, style="title")
        counted = round(mode.score * min(self.age / DEAF, 1.0))
        overlay.text(str(counted), (58, top + 96), 120, palette.GOLD, style="title")
        overlay.text("A new best!" if self._place == 0 else mode.status, (62, top + 224), 24, style="bold")
        for place, entry in enumerate(self.host.scores.table(self._played.name)):
            y, colour = top + 304 + 36 * place, palette.GOLD if place == self._place else palette.MIST
            overlay.text(str(place + 1), (62, y), 22, colour, (0, 0.5))
            overlay.text(str(entry.score), (190, y), 24, colour, (1, 0.5), "bold")
            day = "You" if place == self._place else f"{entry.day.day} {entry.day:%b}"
            overlay.text(day, (222, y), 20, colour, (0, 0.5))
        self.draw_rows(overlay, (44, top + 508, 290, 52), 26)
        prompter.draw([("along", "Choose"), ("accept", "Go")], (64, overlay.height - 38), 18)
