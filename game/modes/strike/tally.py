"""Counting the balls on target, and celebrating them."""

import numpy as np

from game.modes.strike.aiming import Aim
from game.modes.strike.rally import Verdict
from game.modes.venue import Venue
from game.render import palette

BULLSEYE = 0.4  # of the target's radius
_STREAK_BONUS = 10  # points for each ball on target in a row before this one
_ABOVE = np.array([0.0, 0.6, 0.0])


class Tally:
    def __init__(self, venue: Venue) -> None:
        self._venue = venue
        self.hits = self._streak = 0

    def award(self, verdict: Verdict, aim: Aim) -> int:
        """Announces the verdict, and returns its points."""
        venue, on_target = self._venue, aim.miss <= 1
        points = verdict.points + _STREAK_BONUS * self._streak * on_target
        self.hits, self._streak = self.hits + on_target, (self._streak + 1) * on_target
        words = f"{verdict.words} +{points}" if points else verdict.words
        venue.call_out(words, aim.shot + _ABOVE, palette.GOLD if points else palette.MIST)
        venue.sound("point" if points else "miss", semitones=self._streak)
        if aim.miss <= BULLSEYE:
            venue.sound("cheer")
            venue.dust.confetti(aim.shot)
        return points
