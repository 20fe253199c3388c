"""A standing jump whose crouch or recovery is keyed faster than a body can fall, so that it feels prompt."""

import numpy as np

from precompute.clips.splicing import LEVEL, backwards, com_of, joined, sampled
from precompute.clips.stances import RUNNING
from solver.body.body import Body
from solver.body.momentum import GRAVITY
from solver.body.motion import Motion
from solver.spacetime.clip.stages import Span

_HASTY = 0.3  # s from standing to the take-off, under which no real jump is made
_LEAST_DIP = 0.1  # leg lengths


def unhurried(body: Body, motion: Motion, flight: Span) -> tuple[Motion, Span]:
    """With such a time on the ground slowed, and its flight. Else a solve leans the body to get it low."""
    takeoff, touchdown = flight
    before = _slowed(body, motion[: takeoff + 1])
    after = backwards(_slowed(body, backwards(motion[touchdown:])))
    added = len(before) - takeoff - 1
    return joined(before, motion[takeoff + 1 : touchdown], after), (takeoff + added, touchdown + added)


def _slowed(body: Body, ground: Motion) -> Motion:
    """`ground` ends at a take-off. If it is hasty, it now sinks as a body can that eases in and out."""
    com = com_of(body, ground)
    seconds = ground.times[-1]
    deepest = int(com[:, 1].argmin())
    dip = com[0, 1] - com[deepest, 1]
    running = np.linalg.norm((com[-1] - com[0]) * LEVEL) > RUNNING * body.leg_length * seconds
    if seconds >= _HASTY or dip < _LEAST_DIP * body.leg_length or running:
        return ground
    slowness = max(np.sqrt(6 * dip / GRAVITY) / ground.times[deepest], 1.0)
    last = len(ground) - 1
    return sampled(ground, np.linspace(0, last, round(slowness * last) + 1))
