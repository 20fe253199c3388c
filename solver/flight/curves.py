"""Cumulative cubic B-spline quaternion curves (Kim, Kim and Shin, 1995).

q(t) = c₀ · Π exp(bₖ(t) Ωₖ), where Ωₖ = log(cₖ₋₁⁻¹ cₖ) and bₖ sums the B-spline basis from k on.
The curve has unit length, two continuous derivatives and local support, on any knots. Only
neighbouring control points must be less than half a turn apart, so it carries any number of turns.
"""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.algebra import (
    add,
    cross,
    dot,
    exp,
    inverse,
    multiply,
    norm,
    put,
    quat_at,
    rotate,
    scale,
    vec_at,
)
from solver.body.arrays import Floats, Ints, dense
from solver.body.compiled import lean_kernel
from solver.body.dynamics import JointState
from solver.body.splines import sparse_basis


class Curves(NamedTuple):
    """One curve per joint on shared clamped `knots`. controls: (points, joints, 4). steps: their Ω."""

    knots: Floats
    controls: Floats
    steps: Floats

    @classmethod
    def of(cls, knots: Floats, controls: Floats) -> "Curves":
        return cls(
            knots, dense(controls), dense(rot.log(rot.multiply(rot.inverse(controls[:-1]), controls[1:])))
        )

    def state(self, times: Floats) -> JointState:
        """Rotations, with their exact first and second derivatives, at `times` (times,)."""
        shape = len(times), self.controls.shape[1]
        state = JointState(np.empty((*shape, 4)), np.empty((*shape, 3)), np.empty((*shape, 3)))
        (first, value), (_, rate), (_, change) = (self._cumulative(times, order) for order in range(3))
        _evaluate(self.controls, self.steps, first, np.stack([value, rate, change], -1), state)
        return state

    def rotations(self, times: Floats) -> Floats:
        return self.state(times).rotations

    def influence(self, times: Floats, joints: Ints) -> tuple[Ints, Floats]:
        """Each time's first control point (times,), and matrices W (times, len(joints), 4, 3, 3).

        Turning the four control points by small dₖ turns the curve by Σ Wₖ dₖ, all in the parent's frame.
        """
        first, weights = self._cumulative(times, 0)
        matrices = np.empty((len(times), len(joints), 4, 3, 3))
        _influence(self.controls, self.steps, first, weights, dense(joints, np.int64), matrices)
        return first, matrices

    def _cumulative(self, times: Floats, derivative: int) -> tuple[Ints, Floats]:
        first, weights = sparse_basis(self.knots, times, derivative)
        return first, weights @ np.tri(4, 3, -1)


@lean_kernel
def _evaluate(controls: Floats, steps: Floats, first: Ints, basis: Floats, state: JointState) -> None:
    for t in range(len(first)):
        for joint in range(controls.shape[1]):
            rotation = quat_at(controls[first[t]], joint)
            velocity = acceleration = (0.0, 0.0, 0.0)
            for k in range(3):
                step = vec_at(steps[first[t] + k], joint)
                if dot(step, step) > 0.0:
                    part, own = exp(scale(step, basis[t, k, 0])), scale(step, basis[t, k, 1])
                    rotation = multiply(rotation, part)
                    velocity = add(rotate(inverse(part), velocity), own)
                    acceleration = add(rotate(inverse(part), acceleration), scale(step, basis[t, k, 2]))
                    acceleration = add(acceleration, cross(velocity, own))
            put(state.rotations[t], joint, rotation)
            put(state.velocities[t], joint, velocity)
            put(state.accelerations[t], joint, acceleration)


@lean_kernel
def _influence(
    controls: Floats, steps: Floats, first: Ints, basis: Floats, joints: Ints, out: Floats
) -> None:
    """A change of Ωₖ passes into exp(b Ωₖ) scaled by b along Ωₖ, and across it as a chord of the arc."""
    for t in range(len(first)):
        for slot in range(len(joints)):
            before, matrices = quat_at(controls[first[t]], joints[slot]), out[t, slot]
            for row in range(3):
                for column in range(3):
                    matrices[0, row, column] = 1.0 if row == column else 0.0
            for k in range(3):
                step, share = vec_at(steps[first[t] + k], joints[slot]), basis[t, k]
                angle = norm(step)
                chord, axis = np.sin(0.5 * share * angle) / np.sin(0.5 * angle), scale(step, 1.0 / angle)
                back = inverse(quat_at(controls[first[t] + k], joints[slot]))
                onwards = multiply(before, exp(scale(step, 0.5 * (share - 1.0))))
                for column in range(3):
                    turn = rotate(back, (1.0 * (column == 0), 1.0 * (column == 1), 1.0 * (column == 2)))
                    turn = rotate(
                        onwards, add(scale(turn, chord), scale(axis, (share - chord) * dot(axis, turn)))
                    )
                    for row in range(3):
                        matrices[k + 1, row, column] = turn[row]
                        matrices[k, row, column] -= turn[row]
                before = multiply(before, exp(scale(step, share)))
