"""What the data files hold. The library reads them straight into C structs of the same names."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from solver.body.arrays import Floats, Ints
from solver.control.pose.retarget import RetargetPlan
from solver.control.pose.rig import Posture
from solver.control.runner.stepping import Troupe, World

Bytes = NDArray[np.uint8]


class Workspace(NamedTuple):
    """All that belongs to one character.

    pose: of the body that the moves were solved for. skin_pose: of the user's character.
    """

    troupe: Troupe
    pose: Posture
    skin_pose: Posture
    footprints: Floats
    arc: Floats


class Kit(NamedTuple):
    """One set of moves for one skeleton.

    world: on the endless floor. blank: what each new character starts as a copy of.
    parents, names: of the exported skeleton; each name is UTF-8 and ends in a zero.
    saved_leaves: which leaves of a workspace make up a saved state. saved_prefix: how one begins.
    longest_part: seconds; a longer step is taken in parts.
    """

    world: World
    blank: Workspace
    skin: RetargetPlan
    has_skin: bool
    parents: Ints
    names: Bytes
    saved_leaves: Ints
    saved_prefix: Bytes
    longest_part: float


class LevelData(NamedTuple):
    """vertices: (n, 3) float64. triangles: (m, 3) int32. Files in this layout are released: keep it."""

    vertices: Floats
    triangles: Ints
    start: tuple[float, float, float]
    start_heading: float
