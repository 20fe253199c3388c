"""The controller's step in vectorised NumPy: the baseline for the kernels.

It samples the same plan, places the root from the centre of mass and solves both legs at once. It
is spared the planning, the soft reach and the rounds that restore the centre of mass after IK.
"""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.splines import hermite_weights
from solver.control.family.track import COM, FEET, GRIP, HEADING, ROTATIONS, VELOCITY, Track
from solver.control.pose.rig import Rig

_EYE = np.eye(3)
_SKEW = np.swapaxes(np.cross(_EYE[:, None], _EYE), 1, 2)  # v · _SKEW is the matrix of v ×
_UNITS = np.eye(4)
# A rotation matrix is linear in q qᵀ: R v = q v q*.
_SANDWICH = rot.multiply(rot.multiply(_UNITS[:, None, None], _UNITS[:3]), rot.inverse(_UNITS)[:, None])
_MATRIX_OF_OUTER = np.swapaxes(_SANDWICH[..., :3], 2, 3).reshape(16, 9)


def _skew(vectors: Floats) -> Floats:
    return np.asarray(vectors @ _SKEW.reshape(3, 9)).reshape(-1, 3, 3)


def _dots(a: Floats, b: Floats) -> Floats:
    return np.asarray(np.swapaxes(a, 1, 2) @ b)


class NumpyPoser:
    def __init__(self, rig: Rig) -> None:
        self.rig, joints = rig, len(rig.parents)
        self.rest = np.tile(np.eye(4), (joints + 1, 1, 1))  # the last is the world
        self.rest[1:joints, :3, 3] = rig.offsets[1:]
        self.ancestors = [np.r_[joints, rig.parents[1:], joints]]
        while (further := self.ancestors[-1][self.ancestors[-1]]).min() < joints:
            self.ancestors.append(further)

    def _forward(self, local: Floats) -> Floats:
        """World transforms by pointer doubling: one matrix product for each doubling of the tree's depth."""
        for above in self.ancestors:
            local = local[above] @ local
        return local[:-1]

    def positions(self, plan: Track, clock: float) -> Floats:
        node = min(int(plan.times.searchsorted(clock, "right")), len(plan.times) - 1) - 1
        step = plan.times[node + 1] - plan.times[node]
        a, b, c, d = hermite_weights((clock - plan.times[node]) / step, step)
        now = (a, c) @ plan.values[node : node + 2] + (b, d) @ plan.rates[node : node + 2]
        q, local = now[ROTATIONS:].reshape(-1, 4), self.rest.copy()
        outer = (q[:, :, None] * q[:, None, :]).reshape(-1, 16)
        local[:-1, :3, :3] = (outer @ _MATRIX_OF_OUTER / outer[:, ::5].sum(1)[:, None]).reshape(-1, 3, 3)
        cosine, sine, hips = np.cos(now[HEADING]), np.sin(now[HEADING]), self.rig.hips
        local[hips, :3, :3] = (
            np.array([[cosine, 0, sine], [0, 1, 0], [-sine, 0, cosine]]) @ local[hips, :3, :3]
        )
        world = self._forward(local)
        at = world[:, :3, 3]
        at += now[COM:HEADING] - np.einsum("jab,jb->a", world[:, :3], self.rig.weights)
        planted = plan.marks[node, :2] & plan.marks[node + 1, :2]
        feet = np.where(
            planted[:, None], plan.values[node, FEET:GRIP].reshape(2, 3), now[FEET:GRIP].reshape(2, 3)
        )
        self._plant(world, feet, now[GRIP:VELOCITY, None])
        return at

    def _plant(self, world: Floats, feet: Floats, grips: Floats) -> None:
        legs, at = self.rig.legs, world[:, :3, 3]
        hip, knee, ankle, ball = at[legs.T]
        shift = grips * (feet - ball)
        thigh, shank, goal = (
            (knee - hip)[..., None],
            (ankle - knee)[..., None],
            (ankle + shift - hip)[..., None],
        )
        upper, lower = _dots(thigh, thigh), _dots(shank, shank)
        lever = np.sqrt(upper * lower)
        wanted = np.arccos(np.minimum((_dots(goal, goal) - upper - lower) / (2 * lever), 1.0))
        angle = wanted - np.arccos(np.minimum(_dots(thigh, shank) / lever, 1.0))
        hinge = _skew((world[legs[:, 1], :3, :3] @ self.rig.hinges[..., None])[..., 0])
        bend = _EYE + np.sin(angle) * hinge + (1 - np.cos(angle)) * (hinge @ hinge)
        bent = thigh + bend @ shank
        size = np.sqrt(_dots(bent, bent) * _dots(goal, goal))
        axis = _skew((_skew(bent[..., 0]) @ goal / size)[..., 0])
        swing = _EYE + axis + axis @ axis / (1 + _dots(bent, goal) / size)
        world[legs[:, 0], :3, :3] = swing @ world[legs[:, 0], :3, :3]
        world[legs[:, 1], :3, :3] = swing @ bend @ world[legs[:, 1], :3, :3]
        at[legs[:, 1]] = hip + (swing @ thigh)[..., 0]
        at[legs[:, 2:]] += shift[:, None]
