"""Inverse control for a motion that will be written out, spin correction included."""

import math
from collections.abc import Sequence

import numpy as np

from solver.body.motion import Motion
from solver.control.aim.descent import HIT
from solver.control.aim.inverse import Hit, Reacher
from solver.control.family.family import MotionFamily
from solver.control.pose.playback import to_motion

_MOST_ROUNDS = 10


def reach_motion(
    family: MotionFamily, joint: int, time: float, target: Sequence[float]
) -> tuple[Motion, Hit]:
    """The motion at the family's frame rate whose `joint` comes nearest to `target` at `time`.

    Steadying a flight's spin moves a joint by millimetres, so each round aims off by what it did last.
    """
    reacher = Reacher(family.body, family.grid, joint)
    hit = reacher.solve(target, time)
    shift = np.zeros(3)
    rounds = []
    for _ in range(_MOST_ROUNDS):
        trajectory = reacher.blender(hit.parameters)
        motion = to_motion(family.body, trajectory, family.fps)
        steadied, _ = motion.world()
        plain, _ = to_motion(family.body, trajectory, family.fps, steady_spin=False).world()
        moved = steadied[:, joint] - plain[:, joint]
        before = shift
        shift = np.array([np.interp(hit.time, motion.times, axis) for axis in moved.T])
        x, y, z = (shift + hit.position).tolist()
        rounds.append((motion, hit._replace(position=(x, y, z), miss=math.dist((x, y, z), target))))
        if math.dist(shift, before) < HIT:
            break
        hit = reacher.solve(np.subtract(target, shift), time, thorough=True)
    return min(rounds, key=lambda result: result[1].miss)
