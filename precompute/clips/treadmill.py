"""The travel of a clip that was made in place, from its planted feet, which slide back as on a treadmill."""

from typing import NamedTuple

import numpy as np

from precompute.clips.soles import foot_points, sole_heights
from precompute.clips.splicing import LEVEL, com_of, shifted
from solver.body.arrays import Bools, Floats, runs
from solver.body.body import Body
from solver.body.motion import Motion
from solver.spacetime.clip.curves import on_ground

# In leg lengths, and leg lengths a second.
_DOWN = 0.03, 0.08, 0.16  # tried in turn, as a cartoon's feet only brush the floor
_SLOWEST = 0.25
_LEAST_SLIDE = 0.2
_MOST_WANDER = 1.6  # of the hips, in a clip that is in place


class Travel(NamedTuple):
    """`speed` is the mean in m/s if `steady`, else the greatest."""

    motion: Motion
    speed: float
    steady: bool


def recover_travel(body: Body, motion: Motion) -> Travel | None:
    """None unless the hips stay where they are while the planted feet slide one way."""
    positions, leg = motion.world()[0], body.leg_length
    hips = positions[:, body.humanoid.hips] * LEVEL
    if len(motion) < 4 or np.linalg.norm(np.ptp(hips, axis=0)) > _MOST_WANDER * leg:
        return None
    if (np.diff(com_of(body, motion)[:, 1], 2) < 0).all():  # one free flight, in which no foot is planted
        return None
    for slack in _DOWN:
        belts, down = _belts(body, positions, motion.fps, slack)
        if down.sum() >= 2:
            break
    else:
        return None
    usual = np.median(belts[down], axis=0)
    near = np.linalg.norm(belts[down] - usual, axis=1) < 0.4 * np.linalg.norm(usual)
    steady = bool(np.linalg.norm(usual) > _SLOWEST * leg and near.mean() > 0.55)
    if steady:
        belt = np.tile(belts[down][near].mean(0), (len(belts), 1))
    else:
        belt = _changing_belt(belts, down, np.diff(com_of(body, motion), axis=0) * LEVEL * motion.fps)
    slides = belt[down.any(1)] / motion.fps
    slide, travel = np.linalg.norm(slides.sum(0)), np.vstack([np.zeros(3), belt.cumsum(0) / motion.fps])
    one_way = slide > 0.7 * np.linalg.norm(slides, axis=1).sum() and slide > _LEAST_SLIDE * leg
    if not one_way or np.linalg.norm(hips[-1] - hips[0]) > 0.4 * np.linalg.norm(travel[-1]):
        return None
    return Travel(shifted(motion, travel), float(np.linalg.norm(belt, axis=1).max()), steady)


def _belts(body: Body, positions: Floats, fps: float, slack: float) -> tuple[Floats, Bools]:
    """Between frames, the travel (steps, foot, 3) in m/s that would stop each foot, and which are down."""
    heights = sole_heights(body, positions)
    heights = (heights - np.percentile(heights.min(1), 5, axis=0)) / body.leg_length
    heights = np.maximum(heights[:-1], heights[1:])
    velocities = np.diff(foot_points(body, positions), axis=0) * LEVEL * fps
    on_heel = heights[..., 0] > heights[..., 1] + slack / 2
    return -np.where(on_heel[..., None], velocities[:, :, 1], velocities[:, :, 0]), heights.min(2) < slack


def _changing_belt(belts: Floats, down: Bools, drift: Floats) -> Floats:
    """The stiller foot's on the ground. In the air the centre of mass, which has this `drift`, coasts."""
    stiller = np.where(down, np.linalg.norm(belts, axis=2), np.inf).argmin(1)
    belt, grounded = belts[np.arange(len(belts)), stiller], on_ground(down)
    for first, last in runs(~grounded):
        ends = [step for step in (first - 1, last + 1) if 0 <= step < len(belt)]
        belt[first : last + 1] = (belt[ends] + drift[ends]).mean(0) - drift[first : last + 1]
    return np.asarray(belt)
