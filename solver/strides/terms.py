"""The rows of a move's least squares. Each belongs to a node, and is divided by the miss that costs one unit.

With c the centre of mass, L the angular momentum about it and F = c″ − g the ground force, per kilogram:
in flight F = 0 and L′ = 0; on the ground L′ = (p − c) × F, with p under the feet.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.body.arrays import Floats
from solver.body.momentum import GRAVITY
from solver.body.t_pose import FORWARD, UP
from solver.control.runner.moves.channels import SPANS
from solver.control.runner.moves.roles import FIRST_PRESSURE, LAST_PRESSURE, WALK_DOUBLE
from solver.strides.draft import Draft, bearing, node_times
from solver.strides.freedoms import Poser, Shape

BEFORE, AFTER = 1, 2  # how many nodes either side a node's rows depend on

_SLIP = 0.01  # m/s of a planted foot
_SINK = 0.0005  # m
_FALL = 0.1  # m/s² off free fall
_AIR_TORQUE = 0.12  # m²/s²
_GROUND_TORQUE = 0.45  # m²/s²: the centre of pressure has a few centimetres of room
_TWIST = 2.0  # m²/s², which friction can give
_JERK = 20.0  # m/s³ in a walk
_JERK_FOR_FLIGHT = 900.0  # more, for each second of the longest flight
_PULL = 0.3  # m/s²
_WOBBLE = 500.0  # 1/s²: a change's acceleration that costs as much as the change
_CLEARANCE = 0.02  # m under a swinging foot
_FIRM_ENDS = 12.0  # times as stiff: a one-off move must meet its neighbours
_DRIFT = 0.3  # m/s of a one-off move's speed as it starts


class Terms:
    """Arrays have a leading batch axis, then one entry for each node; a loop leaves out its last."""

    def __init__(self, draft: Draft, poser: Poser, leg_length: float) -> None:
        self.draft = draft
        self.count = count = len(poser.rotations)
        self.weights = poser.weights
        self.gives = np.array([freedom.give for freedom in poser.freedoms])
        steps = np.diff(node_times(draft.durations))
        self.steps = np.resize(steps, count) if draft.loops else np.r_[steps, steps[-1]]
        self.spans = (self.steps + np.roll(self.steps, 1)) / 2
        self.travel = draft.speed * draft.durations.sum() * FORWARD

        flights = [
            seconds for beat, seconds in zip(draft.beats, draft.durations, strict=True) if not any(beat.bears)
        ]
        self.jerk = _JERK + _JERK_FOR_FLIGHT * max(flights, default=0.0)

        nodes = np.arange(count)
        self.has_next = draft.loops | (nodes < count - 1)
        self.inner = self.has_next & (draft.loops | (nodes > 0))
        self.planted = np.resize(bearing(draft), (count, 2)) & self.has_next[:, None]
        self.touching = self.planted | np.roll(self.planted, 1, axis=0)
        loaded = self.planted.any(axis=1)
        self.grounded = self.inner & loaded & np.roll(loaded, 1)
        self.flying = self.inner & ~self.grounded
        # A leg may change its pace at once as its foot lands or leaves.
        legs = np.array([[freedom.leg == side for freedom in poser.freedoms] for side in range(2)])
        self.striking = (self.planted != np.roll(self.planted, 1, axis=0)) @ legs
        near = sum(np.roll(self.touching, shift, axis=0) for shift in (-1, 0, 1)) > 0
        self.clearance = np.where(near, 0.0, _CLEARANCE)
        self.shares, self.ahead = self._pressure(leg_length)

    def _pressure(self, leg_length: float) -> tuple[Floats, Floats]:
        """Each foot's share of the load (nodes, 2), and how far ahead of the balls it rests (nodes,)."""
        progress = np.arange(SPANS) / SPANS
        shares, ahead = [], []
        for beat in self.draft.beats:
            share = np.tile(np.array(beat.bears) / max(sum(beat.bears), 1), (SPANS, 1))
            if beat.role == WALK_DOUBLE:
                share[:, beat.side] = progress
                share[:, 1 - beat.side] = 1 - progress
            shares.append(share)
            ahead.append(np.interp(progress, (0, 1), (FIRST_PRESSURE[beat.role], LAST_PRESSURE[beat.role])))
        by_node = np.resize(np.concatenate(shares), (self.count, 2))
        return by_node, leg_length * np.resize(np.concatenate(ahead), self.count)

    def _rate(self, values: Floats, travel: Floats | float = 0.0) -> Floats:
        """From each node to the next. A loop's values come round again `travel` further on."""
        following = np.roll(values, -1, axis=1)
        following[:, -1] += travel
        return np.asarray((following - values) / _along(self.steps, values))

    def _change(self, rates: Floats) -> Floats:
        """At each node, of what `_rate` gave."""
        return np.asarray((rates - np.roll(rates, 1, axis=1)) / _along(self.spans, rates))

    def rows(self, com: Floats, angles: Floats, shape: Shape) -> Floats:
        """(batch, nodes, rows), from the centres of mass (batch, nodes, 3) and the changes of pose."""
        feet = com[:, :, None] + shape.feet
        velocity = self._rate(com, self.travel)
        force = self._change(velocity) + GRAVITY * UP
        swept = self.weights @ np.cross(shape.arms, np.roll(shape.arms, -1, axis=1))
        torque = self._change(swept / self.steps[:, None])
        lever = np.einsum("nf,bnfa->bna", self.shares, shape.feet) + np.outer(self.ahead, FORWARD)
        unbalanced = (torque - np.cross(lever, force)) / (_GROUND_TORQUE, _TWIST, _GROUND_TORQUE)
        first = np.arange(self.count) == 0
        groups: list[tuple[NDArray[Any], NDArray[Any]]] = [
            (np.where(self.inner, 1.0, _FIRM_ENDS), angles / self.gives),
            (self.inner[:, None] & ~self.striking, self._change(self._rate(angles)) / (self.gives * _WOBBLE)),
            (self.planted, self._rate(feet, self.travel)[..., ::2] / _SLIP),
            (self.touching, feet[..., 1] / _SINK),
            (np.full(self.count, self.touching.any()), np.minimum(feet[..., 1] - self.clearance, 0) / 0.004),
            (self.flying, force / _FALL),
            (self.flying, torque / _AIR_TORQUE),
            (self.grounded, unbalanced),
            (self.grounded, np.minimum(force[..., 1], 0) / _PULL),
            (self.inner & np.roll(self.inner, -1), self._rate(force) / self.jerk),
            (first, com * (1, not self.touching.any(), 1)),
            (first & (not self.draft.loops), (velocity - self.draft.speed * FORWARD)[..., ::2] / _DRIFT),
        ]
        masked = [(rows * _along(mask, rows)).reshape(len(com), self.count, -1) for mask, rows in groups]
        return np.asarray(np.concatenate(masked, axis=2) * np.sqrt(self.spans)[:, None])


def _along(by_node: Floats, like: Floats) -> Floats:
    """Shaped to broadcast against `like`, whose second axis is the nodes."""
    return by_node.reshape(*by_node.shape, *[1] * (like.ndim - 1 - by_node.ndim))
