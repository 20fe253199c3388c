"""The two kinds of movement on a trampoline: a baked flight, and the glide from one state to another."""

from typing import NamedTuple

import numpy as np

from game.modes.trampoline.skills import Skill
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.momentum import GRAVITY
from solver.body.splines import hermite_weights

_DOWN = np.array([0.0, -GRAVITY, 0.0])


class State(NamedTuple):
    """The centre of mass (3,) and the local rotations (joints, 4), each with its rate of change."""

    centre: Floats
    velocity: Floats
    rotations: Floats
    rates: Floats


class Glide(NamedTuple):
    """Cubic Hermite in every component, so it meets both states with their velocities."""

    start: State
    end: State
    duration: float

    def at(self, time: float) -> tuple[Floats, Floats]:
        start, end = self.start, self.end
        a, b, c, d = hermite_weights(time / self.duration, self.duration)
        signs = np.copysign(1.0, (start.rotations * end.rotations).sum(-1, keepdims=True))
        rotations = a * start.rotations + b * start.rates + signs * (c * end.rotations + d * end.rates)
        return a * start.centre + b * start.velocity + c * end.centre + d * end.velocity, rot.normalise(
            rotations
        )


class Flight(NamedTuple):
    """A skill, facing `heading` at take-off and stretched over `duration`, on its parabola."""

    skill: Skill
    heading: float
    centre: Floats
    velocity: Floats
    duration: float

    def at(self, time: float) -> tuple[Floats, Floats]:
        samples = len(self.skill.baked.rotations)
        step = self.duration / (samples - 1)
        sample = min(int(time / step), samples - 2)
        return Glide(self.state(sample), self.state(sample + 1), step).at(time - sample * step)

    def state(self, sample: int) -> State:
        """At one of the baked samples; −1 is the landing."""
        baked = self.skill.baked.rotations
        sample, step = sample % len(baked), self.duration / (len(baked) - 1)
        first = min(max(sample - 1, 0), len(baked) - 3)
        rates = np.gradient(baked[first : first + 3], step, axis=0, edge_order=2)[sample - first]
        time = sample * step
        centre = self.centre + time * (self.velocity + time * _DOWN / 2)
        return State(
            centre, self.velocity + time * _DOWN, *facing(self.heading, np.array([baked[sample], rates]))
        )


def facing(heading: float, rotations: Floats) -> Floats:
    """Poses (..., joints, 4), or their rates, turned about the vertical."""
    turned = rotations.copy()
    turned[..., 0, :] = rot.multiply(rot.yaw(heading), rotations[..., 0, :])
    return turned
