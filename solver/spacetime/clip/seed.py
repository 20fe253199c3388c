"""The prepared clip: a capture filtered, resampled to nodes and annotated for the solver."""

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats, Ints, runs
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.kinematics import forward_kinematics
from solver.body.momentum import GRAVITY, angular_momentum, centre_of_mass
from solver.body.motion import Motion
from solver.body.t_pose import LEFT
from solver.body.trajectory import Trajectory
from solver.spacetime.clip.curves import interpolate, interpolate_rotations, low_pass, on_ground
from solver.spacetime.clip.footprints import Footprints, find_anchors, find_footprints, floor_levels
from solver.spacetime.clip.freedoms import Room
from solver.spacetime.clip.prefit import MomentumCurves, prefit
from solver.spacetime.clip.stages import Staging

NODE_RATE = 30.0  # Hz
_CUTOFF = 10.0  # Hz


class Nodes(NamedTuple):
    """Poses at the solver's nodes, with the fields that `Trajectory` describes."""

    times: Floats
    com: Floats
    heading: Floats
    rotations: Floats
    contacts: Bools

    @classmethod
    def of(cls, trajectory: Trajectory) -> "Nodes":
        return cls(*(getattr(trajectory, name) for name in cls._fields))


@dataclass(frozen=True, eq=False)
class Seed:
    """A motion for the solver to stay close to: a prepared clip, or one that an edit has roughly moved.

    stages, anchors, turns: as in `Trajectory`. gravity: (nodes,), m/s².
    momentum: (steps, 6), the clip's own linear and angular momentum per kilogram.
    force: (nodes, 3), m/s², the ground force per kilogram to stay close to.
    """

    body: Body
    nodes: Nodes
    feet: Footprints
    stages: Ints
    anchors: Floats
    turns: Floats
    gravity: Floats
    momentum: Floats
    force: Floats
    curves: MomentumCurves
    room: Room

    @property
    def flights(self) -> Ints:
        """(flights, 2), each one's take-off and touchdown node."""
        return self.stages.ravel()[1:-1].reshape(-1, 2)

    @cached_property
    def floor(self) -> Floats:
        """(nodes,): the height of a planted ball."""
        return floor_levels(self.feet, self.nodes.contacts)

    @cached_property
    def falls(self) -> Floats:
        """What the curves' `fall` multiplies."""
        return self.curves.falls(self.nodes.times, self.gravity)


def prepare(body: Body, motion: Motion, staging: Staging, gravity: float = GRAVITY) -> Seed:
    """`motion` is rigid. Every take-off and touchdown becomes a node."""
    if not staging.flights:
        raise InputError("There is no jump in these frames: both feet never leave the ground and land again.")
    supports = runs(on_ground(staging.contacts))
    edges = np.unique([0, *np.ravel(supports), len(motion) - 1])
    pieces = [
        np.linspace(a, b, max(round((b - a) / motion.fps * NODE_RATE), _fewest_steps(staging, a, b)) + 1)[:-1]
        for a, b in pairwise(edges)
    ]
    frames = np.concatenate([*pieces, edges[-1:]])
    times = frames / motion.fps
    com = low_pass(centre_of_mass(body.mass, *motion.world()), motion.fps, _CUTOFF)
    rotations = low_pass(rot.continuous(motion.rotations), motion.fps, _CUTOFF)
    contacts = staging.contacts[np.round(frames).astype(int)]
    contacts &= np.any([(a <= frames) & (frames <= b) for a, b in supports], axis=0)[:, None]
    nodes = Nodes(
        times,
        interpolate(motion.times, com, times),
        np.zeros(len(times)),
        interpolate_rotations(motion.times, rotations, times),
        contacts,
    )
    return seed_from_nodes(body, nodes, np.searchsorted(frames, staging.stages), gravity)


def _fewest_steps(staging: Staging, first: int, last: int) -> int:
    """A flight needs a node inside it, and a stance needs room for a spline tied at both ends."""
    at_an_end = first == 0 or last == len(staging.contacts) - 1
    return 4 if on_ground(staging.contacts[first : last + 1]).all() and not at_an_end else 2


def seed_from_nodes(
    body: Body, nodes: Nodes, stages: Ints, gravity: float, feet: Footprints | None = None
) -> Seed:
    """Measure the nodes' momentum and pre-fit it. Without `feet`, they stand where the nodes put them."""
    positions, world = place(body, nodes)
    feet = find_footprints(body, nodes.contacts, positions, world) if feet is None else feet
    steps, grounded = np.diff(nodes.times), on_ground(nodes.contacts)
    momentum = np.c_[
        np.diff(nodes.com, axis=0) / steps[:, None], angular_momentum(body.mass, positions, world, steps)
    ]
    gravities = np.full(len(nodes.times), gravity)
    curves = prefit(nodes.times, ~(grounded[:-1] & grounded[1:]), momentum, gravities)
    fitted = curves.means(curves.controls, curves.falls(nodes.times, gravities))
    anchors = find_anchors(feet, nodes.times, nodes.contacts, stages)
    force = ground_force(fitted, nodes.times, gravities)[:, :3]
    turns, room = np.zeros(len(stages)), Room.of(body, nodes.rotations)
    return Seed(body, nodes, feet, stages, anchors, turns, gravities, momentum, force, curves, room)


def place(body: Body, nodes: Nodes) -> tuple[Floats, Floats]:
    """World joint positions (nodes, joints, 3) and rotations (nodes, joints, 4)."""
    hips, rotations = body.humanoid.hips, nodes.rotations.copy()
    rotations[:, hips] = rot.multiply(rot.yaw(nodes.heading), rotations[:, hips])
    positions, world = forward_kinematics(body.skeleton, np.zeros(3), rotations)
    return positions + (nodes.com - centre_of_mass(body.mass, positions, world))[:, None], world


def facing(body: Body, rotations: Floats) -> Floats:
    """Where the hips face (...) in local poses (..., joints, 4): radians about +Y, 0 along +Z."""
    hips = body.humanoid.hips
    left = rot.rotate(rotations[..., hips, :], body.in_joint_frame(hips, LEFT))
    return np.asarray(np.arctan2(-left[..., 2], left[..., 0]))


def ground_force(momentum: Floats, times: Floats, gravity: Floats) -> Floats:
    """(nodes, 6): force and torque about the centre of mass, per kilogram, from each step's momentum."""
    wrench = np.diff(momentum, axis=0) / (0.5 * (times[2:] - times[:-2]))[:, None]
    wrench[:, 1] += gravity[1:-1]
    return np.concatenate([wrench[:1], wrench, wrench[-1:]])
