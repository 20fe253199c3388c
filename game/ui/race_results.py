"""The end of a course: the time, the medal, and the best times or the other racers'."""

from game.courses import COURSES, course_after
from game.input.navigation import Gesture
from game.modes.standings import RANKS, Standings, clock_text
from game.render import palette
from game.render.flat.medals import draw_medal
from game.render.flat.overlay import Overlay
from game.render.palette import Colour
from game.round import Round
from game.ui.prompts import Prompter
from game.ui.results import DEAF
from game.ui.screen import Host, Row, Screen, shade_left


class RaceResults(Screen):
    """place: the winner's row among the best times, if it earned one."""

    def __init__(self, host: Host, played: Round, standings: Standings, place: int | None) -> None:
        following = course_after(host.course, 1)

        def go_on() -> None:
            host.course = following
            host.play(played.name)

        rows = [
            Row("Run again", lambda: host.play(played.name)),
            Row(f"Next: {COURSES[following]}", go_on),
            Row("Other games", host.show_title),
        ]
        super().__init__(host, rows)
        self._outcome = played.mode.outcome
        self._standings = standings
        self._place = place
        played.venue.sound("finish")

    def handle(self, gesture: Gesture, dt: float) -> str | None:
        return super().handle(gesture if self.age > DEAF else Gesture(), dt)

    def go_back(self) -> None:
        self.host.show_title()

    def draw(self, overlay: Overlay, prompter: Prompter) -> None:
        standings = self._standings
        top = (overlay.height - 720) / 2
        shade_left(overlay, 500)
        overlay.text(self._outcome, (62, top + 40), 44, style="title")
        seconds = (standings.finishers[0].seconds or 0.0) * min(self.age / DEAF, 1.0)
        overlay.text(clock_text(seconds), (58, top + 98), 76, palette.GOLD, style="title")
        if standings.medal:
            grown = min(max(self.age / DEAF - 0.6, 0.0) * 3, 1.0)
            draw_medal(
                overlay, standings.medal, (overlay.width - 130, top + 150), 1 + 63 * grown, ribbon=True
            )
        overlay.text(self._remark(), (62, top + 188), 22, style="bold")
        for row, (rank, time, who, colour) in enumerate(self._table()):
            y = top + 262 + 36 * row
            overlay.text(rank, (62, y), 22, colour, (0, 0.5))
            overlay.text(time, (218, y), 24, colour, (1, 0.5), "bold")
            overlay.text(who, (244, y), 20, colour, (0, 0.5))
        self.draw_rows(overlay, (44, top + 468, 310, 52), 26)
        prompter.draw([("along", "Choose"), ("accept", "Go")], (64, overlay.height - 38), 18)

    def _remark(self) -> str:
        if not self._standings.ranked:
            return "A practice run earns no time"
        remarks = ["A new best!"] if self._place == 0 else []
        if self._standings.next_medal:
            medal, seconds = self._standings.next_medal
            remarks.append(f"{medal.capitalize()} takes {clock_text(seconds, 0)}")
        return "  ".join(remarks)

    def _table(self) -> list[tuple[str, str, str, Colour]]:
        if len(finishers := self._standings.finishers) > 1:
            return [
                (
                    rank,
                    clock_text(seconds) if seconds else "–",
                    f"Player {player + 1}",
                    palette.PLAYERS[player],
                )
                for rank, (player, seconds) in zip(RANKS, finishers, strict=False)
            ]
        rows = []
        for place, run in enumerate(self.host.times.table(self._standings.table)):
            is_ours = place == self._place
            who = "You" if is_ours else f"{run.day.day} {run.day:%b}"
            rows.append(
                (str(place + 1), clock_text(run.seconds), who, palette.GOLD if is_ours else palette.MIST)
            )
        return rows
