"""One jump in the forms in which games keep it."""

from dataclasses import replace

import numpy as np

from precompute.clips.splicing import LEVEL, sampled, shifted
from solver.body.body import Body
from solver.body.motion import Motion
from solver.spacetime.clip.stages import Span

SLOW = 0.75  # of its speed, at which a floaty jump is played
_AROUND = 24  # frames kept on either side of the flight


def at_30_fps(motion: Motion, flight: Span) -> tuple[Motion, Span]:
    """The flight and what lies around it."""
    (takeoff, touchdown), step = flight, motion.fps / 30
    before = min(int(takeoff / step), _AROUND)
    frames = np.arange(takeoff - before * step, min(len(motion) - 1, touchdown + _AROUND * step), step)
    return replace(sampled(motion, frames), fps=30.0), (before, before + round((touchdown - takeoff) / step))


def cuts_of(body: Body, motion: Motion, flight: Span) -> dict[str, dict[str, Motion]]:
    """For each form, the animations of its file by name."""
    takeoff, touchdown = flight
    middle = (takeoff + touchdown) // 2
    hips = motion.world()[0][:, body.humanoid.hips]
    pinned = shifted(motion, -hips * LEVEL)
    in_place = shifted(motion, -np.linspace(hips[0], hips[-1], len(motion)) * LEVEL)
    arc = np.zeros_like(hips)
    aloft = hips[takeoff : touchdown + 1, 1]
    arc[takeoff : touchdown + 1, 1] = aloft - np.linspace(aloft[0], aloft[-1], len(aloft))
    flat = shifted(pinned, -arc)
    singles = {
        "hips pinned": pinned,
        "in place": in_place,
        "flat": flat,
        "from take-off": motion[takeoff:],
        "to touchdown": motion[: touchdown + 1],
        "first half": motion[: middle + 2],
        "flight only": motion[takeoff : touchdown + 1],
        "pinned, from take-off": pinned[takeoff:],
        "flat, from take-off": flat[takeoff:],
        "push-off only": motion[: takeoff + 1],
        "landing only": motion[touchdown:],
        "floaty": sampled(in_place, np.arange(0, len(motion) - 1, SLOW)),
    }
    parts = {
        "Jump_Start": flat[: middle + 1],
        "Jump_Loop": sampled(flat, np.full(30, float(middle))),
        "Jump_Land": flat[touchdown - 2 :],
    }
    return {form: {"Jump": cut} for form, cut in singles.items()} | {"in parts": parts}
