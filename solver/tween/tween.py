"""The shapes between and beyond poses of one mesh."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints, dense
from solver.tween.kernels import gather_loads, place_parts, turn_further
from solver.tween.parts import guiding_triangles, lay_out
from solver.tween.surface import Gradients, Surface, gradients, normal_equations, weld
from solver.tween.timeline import Moment, Spline, corrections, moment_at
from solver.tween.turns import end_velocities, turn_factors


class Tween:
    """`poses` (poses, vertices, 3), two or more, lie evenly from time 0 to 1. `triangles` is (triangles, 3).

    All that does not depend on time is done here, the factorisation included.
    """

    def __init__(self, poses: Floats, triangles: Ints) -> None:
        surface = weld(np.asarray(poses, float), np.asarray(triangles, np.int64))
        shape = gradients(surface)
        self._count, self._nodes, self._triangles = (
            len(poses),
            len(surface.parts),
            dense(surface.triangles, int),
        )
        self._orientations = dense(shape.orientations.swapaxes(1, 2))
        self._pulls = Spline(shape.pulls.reshape(len(poses), -1, 4).swapaxes(1, 2))
        self._layout, places = lay_out(surface, shape)
        self._places = Spline(places)
        self._factors = _factors(surface, shape, guiding_triangles(surface, self._layout))
        self._system = normal_equations(surface, shape)

    def at(self, time: float) -> Floats:
        """The vertices (vertices, 3). Outside 0..1 the deformation carries on."""
        moment, loads = moment_at(time, self._count), np.zeros((self._nodes, 3))
        orientations = self._oriented(moment)
        gather_loads(self._triangles, orientations, self._pulls.at(moment), loads)
        solved = self._system.solve(loads)
        return place_parts(self._layout, self._places.at(moment), self._triangles, orientations, solved)

    def _oriented(self, moment: Moment) -> Floats:
        factors, orientations = self._factors[moment.segment], self._orientations[moment.segment]
        shares = [moment.steady] * len(factors)
        if self._count > 2:
            shares[0], shares[-1] = moment.leaving, moment.arriving
        for factor, share in zip(factors, shares, strict=True):
            orientations, before = np.empty_like(orientations), orientations
            turn_further(before, factor, float(share), orientations)
        return np.asarray(orientations)


def _factors(surface: Surface, shape: Gradients, guides: Ints) -> list[Floats]:
    """For each segment, (factors, 4, triangles): the steady turns, between the spline's two corrections."""
    segments = [turn_factors(surface, shape, pose, guides) for pose in range(len(surface.points) - 1)]
    if len(segments) > 1:
        starts, ends = zip(*map(end_velocities, segments), strict=True)
        pairs = zip(segments, corrections(starts, ends), strict=True)
        segments = [np.array([leaving, *steady, arriving]) for steady, (leaving, arriving) in pairs]
    halves = (np.linalg.norm(turns, axis=-1, keepdims=True) / 2 for turns in segments)
    return [
        dense(np.concatenate([rot.unit(turns), half], axis=-1).swapaxes(1, 2))
        for turns, half in zip(segments, halves, strict=True)
    ]
