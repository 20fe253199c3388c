"""Where each step puts its foot, and how high the floor is under every node."""

from functools import lru_cache
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats, Ints, runs
from solver.body.body import Body
from solver.body.t_pose import LEFT
from solver.spacetime.clip.curves import on_ground

_PIVOT = np.radians(25)  # a planted foot that turns further than this is pivoting on purpose
_TOGETHER = 0.15  # s within which two feet count as one landing or take-off


class Footprints(NamedTuple):
    """Per node and foot, in the world. Between steps they hold the nearest step's values.

    balls: (nodes, 2, 3), where the ball of the foot is planted.
    sides: (nodes, 2, 3), the foot's unit axis to the character's left; the heel lifts about it.
    rise: (nodes, 2), metres, how far the clip holds the ankle above the ball.
    flat_rise: (nodes, 2), the same with the heel on the floor.
    """

    balls: Floats
    sides: Floats
    rise: Floats
    flat_rise: Floats

    @property
    def forwards(self) -> Floats:
        """(nodes, 2, 3), level unit vectors from heel to toe."""
        return rot.unit(self.sides[..., ::-1] * [-1, 0, 1])


def flat_foot(body: Body) -> Floats:
    """(2, 3): from each ankle to its ball in the T-pose."""
    at = body.t_pose_world[0]
    return np.array([at[leg.ball] - at[leg.ankle] for leg in body.humanoid.legs])


@lru_cache(maxsize=8)
def ankle_axes(body: Body) -> Floats:
    """(2, 3): the character's left, in each ankle's frame."""
    return np.array([body.in_joint_frame(leg.ankle, LEFT) for leg in body.humanoid.legs])


def find_footprints(body: Body, contacts: Bools, positions: Floats, world: Floats) -> Footprints:
    legs = body.humanoid.legs
    balls = positions[:, [leg.ball for leg in legs]]
    rise = positions[:, [leg.ankle for leg in legs], 1] - balls[..., 1]
    sides = rot.rotate(world[:, [leg.ankle for leg in legs]], ankle_axes(body))
    flat_rise = np.tile(-flat_foot(body)[:, 1], (len(rise), 1))
    for foot in (0, 1):
        for first, last in runs(contacts[:, foot]):
            step = slice(first, last + 1)
            balls[step, foot] = np.median(balls[step, foot], axis=0)
            side = rot.unit(np.median(sides[step, foot], axis=0))
            if (sides[step, foot] @ side).min() > np.cos(_PIVOT):
                sides[step, foot] = side
        if (planted := np.flatnonzero(contacts[:, foot])).size:
            nearest = planted[
                np.round(np.interp(np.arange(len(rise)), planted, np.arange(len(planted)))).astype(int)
            ]
            balls[:, foot], sides[:, foot] = balls[nearest, foot], sides[nearest, foot]
            lowest = np.percentile(rise[planted, foot], 10)
            flat_rise[:, foot] = np.clip(lowest, 0.0, flat_rise[0, foot] + 0.02)
    return Footprints(balls, sides, rise, flat_rise)


def find_anchors(feet: Footprints, times: Floats, contacts: Bools, stages: Ints) -> Floats:
    """(stages, 3): the middle of the footprints that each stage lands on; for the first, that it leaves."""
    anchors = []
    for stage, (first, last) in enumerate(stages):
        near = np.arange(first, last + 1) if stage else np.arange(last, first - 1, -1)
        near = near[np.abs(times[near] - times[near[0]]) <= _TOGETHER]
        steps = [
            feet.balls[near[contacts[near, foot].argmax()], foot]
            for foot in (0, 1)
            if contacts[near, foot].any()
        ]
        anchors.append(np.mean(steps, axis=0))
    return np.array(anchors)


def floor_levels(feet: Footprints, contacts: Bools) -> Floats:
    """(nodes,): the height of a planted ball. Across a step up or down, the higher floor lasts longer."""
    grounded = on_ground(contacts)
    level = np.where(contacts, feet.balls[..., 1], np.inf).min(1)[grounded]
    nodes, known = np.arange(len(contacts)), np.flatnonzero(grounded)
    before = (np.searchsorted(known, nodes, side="right") - 1).clip(0)
    after = np.searchsorted(known, nodes).clip(0, len(known) - 1)
    progress, step = (
        (nodes - known[before]) / np.maximum(known[after] - known[before], 1),
        level[after] - level[before],
    )
    return np.asarray(level[before] + step * ((progress - 0.3 * (step < 0)) / 0.7).clip(0, 1))
