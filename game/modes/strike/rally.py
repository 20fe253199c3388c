"""One ball, from the machine to the contact point and on to where it was aimed."""

from typing import NamedTuple

from game.modes.strike.ball import Arc, Ball

SERVE_SECONDS = 0.85  # shorter than any jump's wind-up, so the ball leaves after the athlete has begun


class Rally(NamedTuple):
    """`serve` ends where and when `shot` starts; the shot reaches the pitch at the time `arrival`."""

    serve: Arc
    shot: Arc
    arrival: float

    @property
    def ball(self) -> Ball:
        return Ball((self.serve, self.shot))


class Verdict(NamedTuple):
    """What became of a shot. `ball` is its whole path."""

    words: str
    points: int
    ball: Ball
