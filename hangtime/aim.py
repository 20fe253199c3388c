"""The public face of inverse control."""

from collections.abc import Sequence

from hangtime.arguments import instance, number_of, numbers_of
from hangtime.family import Family, solved_of
from solver.body.arrays import Floats
from solver.control.aim.inverse import Hit, Reacher


class Aim:
    """Finds the motion of a family that puts the named joint on a target."""

    def __init__(self, family: Family, joint: str) -> None:
        body = solved_of(family).body
        joint = instance(joint, str, "give one of the family's joint_names")
        self._reacher = Reacher(body, family._solved.grid, body.skeleton.index(joint))

    def at(self, target: Sequence[float] | Floats, time: float) -> Hit:
        """`target` is (x, y, z) in the family's world, `time` seconds into the motion.

        Each call starts from the last answer, so it can follow a moving target every frame.
        """
        return self._reacher.solve(numbers_of(target, "target").ravel(), number_of(time, "time"))
