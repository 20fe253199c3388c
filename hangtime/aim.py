"""The public face of inverse control."""

from collections.abc import Sequence

from hangtime.family import Family
from solver.body.arrays import Floats
from solver.control.aim.inverse import Hit, Reacher


class Aim:
    """Finds the motion of a family that puts the named joint on a target."""

    def __init__(self, family: Family, joint: str) -> None:
        body = family._solved.body
        self._reacher = Reacher(body, family._solved.grid, body.skeleton.index(joint))

    def at(self, target: Sequence[float] | Floats, time: float) -> Hit:
        """`target` is (x, y, z) in the family's world, `time` seconds into the motion.

        Each call starts from the last answer, so it can follow a moving target every frame.
        """
        return self._reacher.solve(target, time)
