"""A move set: for every role, samples of its poses at several speeds, and variations that add to them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from solver.body.arrays import Floats
from solver.body.body import Body
from solver.control.family.validation import check_body, require
from solver.control.runner.moves.channels import FEET, ROTATIONS, SPANS
from solver.control.runner.moves.roles import ROLES, VARIATIONS

ATHLETE_LEG = 0.86  # metres; the planner works on a body scaled to this leg
MOST_SPEEDS = 16
_SHORTEST, _LONGEST = 0.01, 60.0  # seconds of a phase
_FARTHEST = 5.0  # leg lengths from the centre of mass to a foot


class Samples(NamedTuple):
    """One role, in metres and seconds at 9.81 m/s². An axis of 2 is the phase's side: left, right.

    speeds: (samples,), increasing. durations: (samples,). rows: (samples, 2, SPANS + 1, channels).
    tempos: (variations,), the factor by which each of `VARIATIONS` changes the duration.
    changes: (variations, 2, SPANS + 1, channels), what each adds to a row.
    """

    speeds: Floats
    durations: Floats
    rows: Floats
    tempos: Floats
    changes: Floats


@dataclass(frozen=True, eq=False)
class MoveSet:
    """`roles` are in the order of `ROLES`."""

    body: Body
    roles: tuple[Samples, ...]

    @property
    def size(self) -> float:
        """The body's scale beside the athlete's."""
        return self.body.leg_length / ATHLETE_LEG


def check_move_set(moves: MoveSet) -> None:
    """Kernels trust their indices and divide by durations, so nothing unchecked may reach them."""
    check_body(moves.body)
    require(0.01 < moves.size < 100, "its legs have no usable length")
    require(len(moves.roles) == len(ROLES), "a role is missing")
    joints = len(moves.body.skeleton)
    sample = 2, SPANS + 1, ROTATIONS + 4 * joints
    for role, samples in zip(ROLES, moves.roles, strict=True):
        name = role.name
        count = len(samples.speeds)
        require(0 < count <= MOST_SPEEDS, f"{name} needs from 1 to {MOST_SPEEDS} speeds")
        shapes = (count,), (count,), (count, *sample), (len(VARIATIONS),), (len(VARIATIONS), *sample)
        require(tuple(array.shape for array in samples) == shapes, f"the arrays of {name} disagree")
        require(all(np.isfinite(array).all() for array in samples), f"{name} holds an unusable number")
        require((np.diff(samples.speeds) > 0).all(), f"the speeds of {name} do not increase")
        timely = (samples.durations >= _SHORTEST) & (samples.durations <= _LONGEST)
        require(
            timely.all() and (np.abs(samples.tempos - 1.1) <= 0.9).all(), f"{name} has an unusable timing"
        )
        quaternions = samples.rows[..., ROTATIONS:].reshape(-1, 4)
        require(
            (np.abs(np.linalg.norm(quaternions, axis=1) - 1) < 0.01).all(), f"{name} holds a bad rotation"
        )
        farthest = max(np.abs(samples.rows[..., FEET:]).max(), np.abs(samples.changes).max())
        require(farthest < _FARTHEST * max(moves.body.leg_length, 1.0), f"{name} holds a foot out of reach")
