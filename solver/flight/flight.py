"""A flight: joint curves about a centre of mass that falls freely."""

from dataclasses import dataclass

import numpy as np

from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.dynamics import Loads, free_flight_loads
from solver.body.kinematics import forward_kinematics
from solver.body.momentum import centre_of_mass
from solver.body.motion import Motion
from solver.flight.curves import Curves
from solver.flight.key_poses import Launch
from solver.flight.turns import Turns, attitudes, measure_turns

_CHECK_RATE = 1000  # samples a second: several times the optimiser's, and at other instants


@dataclass(frozen=True, eq=False)
class Flight:
    """`key_times` (keys,) are when it passes the key poses, seconds from take-off."""

    body: Body
    curves: Curves
    launch: Launch
    key_times: Floats

    @property
    def duration(self) -> float:
        return float(self.key_times[-1])

    def root_positions(self, times: Floats, rotations: Floats) -> Floats:
        """(times, 3): where the root must be for these poses' centre of mass to lie on the parabola."""
        posed = forward_kinematics(self.body.skeleton, np.zeros(3), rotations)
        return self.launch.path(times) - centre_of_mass(self.body.mass, *posed)

    def motion(self, fps: float) -> Motion:
        """From take-off to the last frame that does not pass the landing."""
        times = np.arange(int(self.duration * fps + 1e-6) + 1) / fps
        rotations = self.curves.rotations(times)
        return Motion(self.body.skeleton, fps, self.root_positions(times, rotations), rotations)

    def loads(self, times: Floats) -> Loads:
        return free_flight_loads(self.body.skeleton, self.body.mass, self.curves.state(times))

    def fine_times(self) -> Floats:
        """The middles of equal steps of about a millisecond."""
        steps = round(self.duration * _CHECK_RATE) + 1
        return (np.arange(steps) + 0.5) * self.duration / steps

    def mean_force(self) -> float:
        """The paper's measure: the RMS of the root's three forces (N) and three torques (N m)."""
        forces, torques = self.loads(self.fine_times())
        return float(np.sqrt(np.mean(np.square([forces[:, 0], torques[:, 0]]))))

    def turns(self) -> Turns:
        """Measured at each key."""
        times = np.union1d(self.fine_times()[::5], self.key_times)
        axis, somersaults, twists = measure_turns(attitudes(self.body, self.curves.rotations(times)))
        at_keys = np.searchsorted(times, self.key_times)
        return Turns(axis, somersaults[at_keys], twists[at_keys])
