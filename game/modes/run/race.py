"""Course: against the clock and the ghost of the best run, or against up to three others."""

import math
from collections.abc import Mapping, Sequence

from game.courses import COURSES
from game.courses.course import MEDALS, bundled_course
from game.input.controls import Action, Controls
from game.modes.base import Hint
from game.modes.run import hud
from game.modes.run.pilot import Pilot
from game.modes.run.places import above
from game.modes.run.player import Player
from game.modes.run.racer import Racer
from game.modes.run.running import Running
from game.modes.standings import Finisher, Standings, clock_text
from game.modes.venue import Venue
from game.render import palette
from game.render.flat.overlay import Overlay
from game.render.panes import Pane
from game.render.scene import Character, Ground, Scene
from game.storage.scores import Scores

_COUNTDOWN = 3.0  # seconds, where several race
_LAST_CALL = 20.0  # seconds that the others have once one has finished
_HINT_TIME = 1.5  # seconds before an edge
_PRESS_WITHIN = 2.8  # metres
_GHOST_OPACITY = 0.45
_FACING_THE_WINNER = math.radians(155)


class Race(Running):
    """A run earns no time if the capsule was used, or the tuning changed, on the way."""

    def __init__(self, venue: Venue) -> None:
        super().__init__(venue)
        self.course = bundled_course(venue.course)
        self.racers: dict[int, Racer] = {}
        self.pilot = Pilot(self.course.route)
        self.countdown = 0.0
        self._last_call: float | None = None
        self._line_up([0])

    def step(self, dt: float, controls: Mapping[int, Controls]) -> None:
        if not self.outcome and controls.keys() != self.racers.keys():
            self._seat(controls)
        self._count_down(dt)
        if not self.racers[0].started:
            self._choose_table()
        self._ranked &= self._table == self.venue.table and not self.venue.warp
        for number, racer in self.racers.items():
            if racer.step(dt, Controls() if self.countdown > 0 else controls.get(number, Controls())):
                self._cheer(racer)
            if self.course.theme.ground is Ground.WATER:
                self.splash_if_wet(racer.player, self.course.theme.floor)
        if not self.outcome:
            self._end_if_over(dt)

    def autopilot(self) -> Controls:
        return self.pilot.controls(self.racers[0].player, self.racers[0].place)

    def enter_score(self, scores: Scores, name: str) -> int | None:
        winner = self._in_order()[0]
        if not (winner.finished and self._ranked and self.venue.times):
            return None
        return self.venue.times.add(self._table, winner.splits, winner.recorder.ghost())

    def panes(self) -> Mapping[int, Pane]:
        """When it is over, the winner has the whole screen."""
        return {0: Pane(self._in_order()[0].player.chase.camera)} if self.outcome else super().panes()

    def swing_of(self, player: Player, aside: float) -> float:
        return _FACING_THE_WINNER if self.racers[player.number].finished else super().swing_of(player, aside)

    def hints(self) -> Sequence[Hint]:
        """Pictures of the stick until it is used, and of the button before each jump of the first course."""
        hints = []
        for number, racer in () if self.outcome else self.racers.items():
            player = racer.player
            speed = math.hypot(player.velocity[0], player.velocity[2])
            if not racer.started and self.countdown <= 0:
                hints.append(Hint("move", above(player.footing, 2.5), number))
            elif self.course.name == next(iter(COURSES)) and not player.jumping and player.down_for is None:
                line, along, *_ = racer.place
                jump = line.next_jump(along)
                if jump and (left := (jump.edge - along - _PRESS_WITHIN) / max(speed, 2.0)) < _HINT_TIME:
                    hints.append(
                        Hint(Action.HOP, above(player.footing, 2.5), number, max(left, 0) / _HINT_TIME)
                    )
        return hints

    def draw(self, scene: Scene) -> None:
        scene.ground = self.course.theme.ground
        scene.ground_height = self.course.theme.floor
        scene.level = self.course.mesh
        super().draw(scene)
        racer = self.racers[0]
        if self._ghost and racer.started and len(self.racers) == 1 and racer.clock < self._ghost.duration:
            positions, rotations = self._ghost.at(racer.clock)
            apart = math.dist(positions[0], racer.player.figure.positions[0])
            opacity = _GHOST_OPACITY * min(apart, 1.0)  # or it would speckle the runner
            scene.characters.append(
                Character(racer.player.figure.body, positions, rotations, palette.WHITE, opacity)
            )

    def draw_hud(self, overlay: Overlay) -> None:
        if self.outcome and len(self.racers) > 1:
            return
        super().draw_hud(overlay)
        gates = self.course.gates
        ticks = [(gate - gates[0]) / (gates[-1] - gates[0]) for gate in gates]
        dots = [(racer.share, racer.player.colour) for racer in self.racers.values()]
        order = self._in_order()
        for number, pane in self.panes().items():
            racer = self.racers[number]
            box = pane.box(overlay.size)
            if len(self.racers) == 1:
                hud.draw_clock(
                    overlay, box, COURSES[self.course.name], racer.clock, palette.GOLD, ticks, dots
                )
                hud.draw_targets(overlay, self._targets(racer.clock))
            else:
                title = f"Player {number + 1}"
                hud.draw_clock(overlay, box, title, racer.clock, racer.player.colour, ticks, dots)
                if racer.started:
                    hud.draw_rank(overlay, box, order.index(racer), racer.player.colour)
        if self.countdown > 0:
            hud.draw_countdown(overlay, self.countdown)
        elif self._last_call is not None and not self.outcome:
            hud.draw_countdown(overlay, self._last_call, small=True)

    def _line_up(self, numbers: Sequence[int]) -> None:
        for number in numbers:
            self.racers[number] = Racer(self.venue, self.course, number)
            self.players[number] = self.racers[number].player
        if 0 in numbers:
            self._table = ""
            self._choose_table()

    def _choose_table(self) -> None:
        self._ranked = True
        if self._table != self.venue.table:
            self._table = self.venue.table
            times = self.venue.times
            self._best = times and times.best(self._table)
            self._ghost = times and times.ghost(self._table, self.players[0].figure.body.skeleton)

    def _seat(self, controls: Mapping[int, Controls]) -> None:
        """Until someone has reached a checkpoint, a newcomer makes all start again together."""
        joining = self.seat_players(controls)
        self.racers = {number: racer for number, racer in self.racers.items() if number in self.players}
        if joining and not any(racer.splits for racer in self.racers.values()):
            self._line_up(sorted(controls))
            self.countdown = _COUNTDOWN + 1e-6
        else:
            self._line_up(joining)

    def _count_down(self, dt: float) -> None:
        if self.countdown <= 0:
            return
        before = math.ceil(self.countdown)
        self.countdown -= dt
        if self.countdown <= 0:
            self.venue.sound("beep", 1.0, 12)
            for racer in self.racers.values():
                racer.started = True
        elif math.ceil(self.countdown) < before:
            self.venue.sound("beep")

    def _cheer(self, racer: Racer) -> None:
        venue = self.venue
        player = racer.player
        venue.rumble(0.4, player.number)
        if racer.finished:
            venue.sound("cheer", 0.7)
            for ahead in (2.0, 4.0):
                venue.dust.confetti(self.course.route.main.point(racer.place.progress + ahead))
            return
        gate = len(racer.splits) - 1
        venue.sound("point", 0.8, (0, 2, 4, 7, 9)[gate % 5])
        text, colour = "Checkpoint", palette.MINT
        if self._best and len(self._best.splits) > gate:
            behind = racer.splits[gate] - self._best.splits[gate]
            text, colour = f"{behind:+.2f}".replace("-", "−"), palette.CORAL if behind > 0 else palette.MINT
        venue.call_out(
            text, above(self.course.route.main.point(racer.place.progress + 9), 2.6), colour, player.number
        )

    def _end_if_over(self, dt: float) -> None:
        finished = [racer.finished for racer in self.racers.values()]
        if any(finished):
            self._last_call = _LAST_CALL if self._last_call is None else self._last_call - dt
            if all(finished) or self._last_call <= 0:
                self._end()

    def _end(self) -> None:
        order = self._in_order()
        winner = order[0]
        medal = self.course.medal(winner.clock) if self._ranked else None
        finishers = [
            Finisher(racer.player.number, racer.clock if racer.finished else None) for racer in order
        ]
        better = [
            target for target in zip(MEDALS, self.course.medals, strict=True) if target[1] < winner.clock
        ]
        self.standings = Standings(
            self._table, finishers, medal, better[-1] if better else None, self._ranked
        )
        alone = f"{medal.capitalize()} medal!" if medal else "Finished!"
        self.outcome = alone if len(order) == 1 else f"Player {winner.player.number + 1} wins!"

    def _in_order(self) -> list[Racer]:
        return sorted(
            self.racers.values(), key=lambda racer: (0, racer.clock) if racer.finished else (1, -racer.share)
        )

    def _targets(self, clock: float) -> list[tuple[str, str | None]]:
        """Lines of text, each with its medal: the best that can still be won, and the time to beat."""
        if not self._ranked:
            return [("Practice run", None)]
        lines: list[tuple[str, str | None]] = []
        if medal := self.course.medal(clock):
            lines.append((clock_text(self.course.medals[MEDALS.index(medal)], 0), medal))
        if self._best:
            lines.append((f"Best {clock_text(self._best.seconds)}", None))
        return lines
