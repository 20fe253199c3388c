"""Bounce, choose a skill, time the push, and score by difficulty."""

import math
from collections import deque
from collections.abc import Mapping, Sequence

from game.input.controls import Action, Controls, tap
from game.modes.base import Figure, Mode
from game.modes.trampoline import hud
from game.modes.trampoline.apparatus import Apparatus
from game.modes.trampoline.gymnast import BED_HEIGHT, Gymnast, Phase, support
from game.modes.trampoline.skills import (
    BOUNCE,
    GROUP_TITLES,
    GROUPS,
    LOWEST_SPEED,
    TO_FEET,
    TOP_SPEED,
    Skill,
    after_tap,
)
from game.modes.trampoline.traces import Traces
from game.modes.venue import Venue
from game.render import palette
from game.render.flat.overlay import Overlay
from game.render.scene import Scene, Vector

_SECONDS = 50.0
_FIRST_SPEED = 7.5  # m/s
_PERFECT, _EARLIEST = 0.06, 0.4  # seconds from touchdown
_FRESH_AFTER = 6  # skills
_TAP_GAP = 0.15  # seconds between the autopilot's taps


class Trampoline(Mode):
    prompts = ((Action.HOP, "Push as you land"), *GROUP_TITLES.items())
    lesson = (
        "Each skill was solved from a few key poses so that nothing pushes in the air:"
        " angular momentum stays level, and a tuck alone speeds up the spin."
    )

    def __init__(self, venue: Venue) -> None:
        super().__init__(venue)
        self.gymnast, self.chosen = Gymnast(_FIRST_SPEED), BOUNCE
        self.time_left: float = _SECONDS
        self.status = "Tap a skill, then push as you land"
        self.landed: list[Skill] = []
        self._apparatus, self._traces = Apparatus(), Traces()
        self._push: float | None = None  # the quality of this contact's push, 0 to 1
        self._execution = self._since_tap = 0.0
        self._recent: deque[Skill] = deque(maxlen=_FRESH_AFTER)
        camera = venue.camera
        camera.yaw, camera.pitch, camera.distance = math.radians(-72), math.radians(-6), 12.6
        camera.pitch_limits = camera.pitch, camera.pitch_limits[1]

    def step(self, dt: float, controls: Mapping[int, Controls]) -> None:
        self._obey(controls[0])
        self.time_left = max(self.time_left - dt, 0.0)
        self._since_tap += dt
        while dt > 0:
            piece = min(dt, self.gymnast.time_left)
            self.gymnast.advance(piece)
            self._traces.step(piece, self.gymnast, self.gymnast.flight.skill not in (BOUNCE, TO_FEET))
            dt -= piece
            if self.gymnast.time_left <= 0:
                {Phase.FLYING: self._touch_down, Phase.SINKING: self._push_off, Phase.RISING: self._take_off}[
                    self.gymnast.phase
                ]()

    def figures(self) -> Sequence[Figure]:
        positions, rotations, _ = self.gymnast.posture
        return [Figure(self.gymnast.body, positions, rotations, self.gymnast.phase is Phase.FLYING)]

    def focus(self) -> Vector:
        """Nearly still, so that the bed stays in view; and to the left, where the traces drift."""
        x, _, z = -1.5 * self.venue.camera.axes[0]
        return x, 2.3 + 0.39 * self.gymnast.posture.centre[1], z

    def autopilot(self) -> Controls:
        if self._push is None and self._until_touchdown < 0.025:
            return tap(Action.HOP)
        offered = [
            (skill, button)
            for button, group in GROUPS.items()
            for skill in group
            if skill.least_speed <= self._next_speed(1.0)
        ]
        wanted, button = max(offered, key=lambda pair: (pair[0] not in self._recent, pair[0].difficulty))
        ready = self.gymnast.phase is Phase.FLYING and self._since_tap > _TAP_GAP
        return tap(button) if ready and self.chosen != wanted else Controls()

    def draw(self, scene: Scene) -> None:
        flying = self.gymnast.phase is Phase.FLYING
        self._apparatus.draw(
            scene, None if flying else support(self.gymnast.posture.positions), self.gymnast.time
        )
        self._traces.draw(scene, self.gymnast, self.venue.camera.axes[0])

    def draw_hud(self, overlay: Overlay) -> None:
        hud.draw_skills(overlay, self.chosen, self._next_speed(1.0))
        hud.draw_timing(overlay, self._until_touchdown, self._push is not None)

    @property
    def _until_touchdown(self) -> float:
        """Negative while sinking into the bed."""
        if self.gymnast.phase is Phase.RISING:
            return math.inf
        return self.gymnast.time_left if self.gymnast.phase is Phase.FLYING else -self.gymnast.time

    def _next_speed(self, quality: float) -> float:
        """Each bounce goes part of the way to the speed that such pushes would keep up."""
        speed, kept_up = float(self.gymnast.flight.velocity[1]), LOWEST_SPEED + 6 * quality
        return min(speed + (kept_up - speed) * (0.5 if kept_up > speed else 0.3), TOP_SPEED)

    def _obey(self, controls: Controls) -> None:
        for button in GROUPS:
            if button in controls.pressed:
                self.chosen, self._since_tap = after_tap(button, self.chosen), 0.0
                self.venue.sound("select", 0.6)
        # Only the first press counts, so hammering the button makes an early push.
        if Action.HOP in controls.pressed and self._push is None and self._until_touchdown < _EARLIEST:
            miss = abs(self._until_touchdown)
            self._push = min(1.0, (_EARLIEST - miss) / (_EARLIEST - _PERFECT)) ** 1.5
            word = "Perfect" if miss <= _PERFECT else "Early" if self._until_touchdown > 0 else "Late"
            self.venue.call_out(
                word, (0, BED_HEIGHT + 0.6, -1.5), palette.MINT if miss <= _PERFECT else palette.CREAM
            )

    def _touch_down(self) -> None:
        skill, speed = self.gymnast.flight.skill, float(self.gymnast.flight.velocity[1])
        self.gymnast.touch_down()
        self.venue.sound("bounce", speed / TOP_SPEED, -7)
        self.venue.rumble(speed / TOP_SPEED)
        if skill not in (BOUNCE, TO_FEET) and not self.outcome:
            self._award(skill)
        if not self.time_left and not self.outcome:
            self.outcome, self.status = "Time's up", f"{len(self.landed)} skills landed"

    def _award(self, skill: Skill) -> None:
        repeated = self._recent.count(skill) > 1
        points = 5 * round(20 * skill.difficulty * (1 + self._execution) * (0.5 if repeated else 1))
        self.score += points
        self.landed.append(skill)
        self.status = f"{skill.title}{' again: half points' if repeated else ''}"
        self.venue.call_out(f"+{points}", (0, BED_HEIGHT + 2.4, 0))
        self.venue.sound("perfect" if self._execution == 1 else "point", 0.6)
        if skill.difficulty >= 1 and self._execution == 1 and not repeated:
            self.venue.dust.confetti((0, BED_HEIGHT + 2, 0))
            self.venue.sound("cheer", 0.5)

    def _push_off(self) -> None:
        self._execution, self._push = self._push or 0.0, None
        speed, skill = self._next_speed(self._execution), BOUNCE
        if self.gymnast.inverted:
            skill, speed = TO_FEET, min(speed, 8.0)
        elif self.chosen.least_speed > speed:
            self.status = f"{self.chosen.title} needs more height"
            self.venue.sound("miss", 0.5)
        elif self.chosen != BOUNCE and not self.outcome:
            skill, self.chosen, self.status = self.chosen, BOUNCE, self.chosen.title
            self._recent.append(skill)
        self.gymnast.push_off(skill, speed)

    def _take_off(self) -> None:
        self.gymnast.take_off()
        self.venue.sound("jump", 0.5)
