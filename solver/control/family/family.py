"""Families: solved motions on a grid of parameters."""

from dataclasses import dataclass
from typing import NamedTuple

from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.trajectory import Trajectory


class Axis(NamedTuple):
    """One parameter. `values` (samples,) increase, in `unit`: "m", or "deg" as on the command line."""

    name: str
    unit: str
    values: Floats


class SampleGrid(NamedTuple):
    """Motions with the same nodes and contacts; `samples` has one leading axis for each of `axes`.

    orbits: (stage, pivot) pairs. That ground stage's anchor swings about the pivot stage's anchor
        as it turns, so it blends along the arc and not along the chord.
    """

    axes: tuple[Axis, ...]
    samples: Trajectory
    orbits: tuple[tuple[int, int], ...] = ()


class Chain(NamedTuple):
    """What a controller needs to join jumps without knowing the next one.

    A jump is (x, z, turn). It turns by `turn` and travels by yaw(turn / 2)·(x, 0, z) in the frame
    of the stage that it leaves. Measuring from the mid-flight heading halves the angle between
    the displacements that get blended. At heading 0 the character faces +Z; the floor is y = 0.

    hops: axes (x, z, turn): stand, jump, stand. Stage 0 is at the origin, unturned. Every sample
        starts and ends at rest in the same standing pose. Its flight is the jump's only flight.
    links: axes (x1, z1, turn1, x2, z2, turn2): the stance between two jumps, at the origin,
        unturned. The `LINK_OVERLAP` nodes before touchdown, and touchdown itself, are those of
        hop 1; take-off and the `LINK_OVERLAP` nodes after it are those of hop 2.
    """

    hops: SampleGrid
    links: SampleGrid


LINK_OVERLAP = 2


@dataclass(frozen=True, eq=False)
class MotionFamily:
    """`fps` is the source clip's frame rate, at which samples are written.

    A chain family's `grid` holds the paper's two-jump motions: stand, jump, jump, stand, over
    (d1x, d1z, d2x, d2z), in the same frame as its `chain`.
    """

    body: Body
    fps: float
    grid: SampleGrid
    chain: Chain | None = None
