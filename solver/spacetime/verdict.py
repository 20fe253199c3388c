"""What a solved motion leaves unmet, and what it asks of the athlete and the floor."""

from typing import NamedTuple

import numpy as np

from solver.body.arrays import Bools, Floats, Ints
from solver.body.momentum import GRAVITY
from solver.spacetime.clip.curves import on_ground
from solver.spacetime.clip.seed import Seed
from solver.spacetime.terms.force_terms import HUMAN_PEAK, support

FLOOR_FRICTION = 1.0  # rubber on a dry floor
_TIPPING = 0.3  # m from the soles to the centre of pressure; a noisy capture shows as much
_BEARING = 0.6  # body weights, below which ratios of the force mean little
_UNITS = {"linear momentum": "m/s", "angular momentum": "m²/s per kg", "joint limits": "rad"}


def stage_name(stages: Ints, node: int) -> str:
    stage = max(int(np.searchsorted(stages[:, 0], node, side="right")) - 1, 0)
    return f"ground stage {stage}" if node <= stages[stage, 1] else f"flight {stage}"


class Residual(NamedTuple):
    """The worst row of one constraint."""

    name: str
    value: float
    tolerance: float
    node: int

    @property
    def unit(self) -> str:
        return _UNITS.get(self.name, "m")

    @property
    def broken(self) -> bool:
        return not self.value <= self.tolerance

    def describe(self, stages: Ints) -> str:
        return f"'{self.name}' is off by {self.value:.2g} {self.unit} in {stage_name(stages, self.node)}"


class Demands(NamedTuple):
    """Per node, zero in the air.

    force: vertical, in body weights at 9.81 m/s². friction: sideways over vertical force.
    overhang: metres by which the centre of pressure lies outside the soles.
    """

    force: Floats
    friction: Floats
    overhang: Floats

    @property
    def excessive(self) -> Bools:
        return (self.force > HUMAN_PEAK) | (self.friction > FLOOR_FRICTION) | (self.overhang > _TIPPING)

    def warnings(self, stages: Ints) -> list[str]:
        checks = (
            (self.force, HUMAN_PEAK, "a peak force of {:.1f} body weights, more than a person can give"),
            (self.friction, FLOOR_FRICTION, "a friction of {:.2f}, more than a floor can give"),
            (self.overhang, _TIPPING, "support {:.2f} m outside the feet, where a person would topple"),
        )
        return [
            f"{stage_name(stages, int(values.argmax())).capitalize()} needs {text.format(values.max())}."
            for values, limit, text in checks
            if values.max() > limit
        ]


def demands_of(seed: Seed, com: Floats, wrench: Floats) -> Demands:
    force, grounded = wrench[:, :3], on_ground(seed.nodes.contacts)
    bearing = np.maximum(force[:, 1], _BEARING * GRAVITY)
    centre, normals, reach = support(seed)
    moment = wrench[:, 3:] + np.cross(com - centre, force)
    outside = (normals[..., 0] * moment[:, 2:] - normals[..., 2] * moment[:, :1] - reach * force[:, 1:2]).max(
        1
    )
    shear = np.hypot(force[:, 0], force[:, 2])
    return Demands(
        grounded * force[:, 1] / GRAVITY, grounded * shear / bearing, grounded * outside.clip(0) / bearing
    )
