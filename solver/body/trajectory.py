"""A solved jump, in the form that blends well and can be played at any frame rate."""

from typing import NamedTuple

from solver.body.arrays import Bools, Floats, Ints


class Trajectory(NamedTuple):
    """Poses at nodes about 1/30 s apart. Every take-off and touchdown is a node, so steps are uneven.

    The root's place is not stored: it follows from the centre of mass. In a family, the fields
    down to `gravity` have the family's sample axes in front.

    times: (nodes,), seconds from 0.
    com, com_velocity: (nodes, 3), world. Cubic Hermite segments through them are the centre of
        mass's path, and exactly its parabola in flight.
    heading: (nodes,), radians about +Y, never wrapped, so that spins blend.
    rotations: (nodes, joints, 4), local. The hips' world rotation is yaw(heading) times theirs;
        any joints above the hips are unrotated.
    footholds: (nodes, 2, 3), world, the left and right ball of the foot; constant while planted.
    anchors: (stages, 3), world, the middle of each ground stage's footprints.
    turns: (stages,), radians, each ground stage's turn about its anchor, never wrapped.
    gravity: (flights,), m/s².
    contacts: (nodes, 2), whether each foot is planted. It is planted between two planted nodes.
    stages: (stages, 2), each ground stage's first and last node. Flight k runs from the last node
        of stage k to the first of stage k + 1.
    """

    times: Floats
    com: Floats
    com_velocity: Floats
    heading: Floats
    rotations: Floats
    footholds: Floats
    anchors: Floats
    turns: Floats
    gravity: Floats
    contacts: Bools
    stages: Ints

    @property
    def flights(self) -> Ints:
        """(flights, 2), each one's take-off and touchdown node."""
        return self.stages.ravel()[1:-1].reshape(-1, 2)
