"""What makes an edit look like the clip. All of it is linear in the unknowns, so exactly quadratic.

One set of weights serves every clip.
"""

from collections.abc import Iterator

import numpy as np

from solver.body.arrays import Floats
from solver.spacetime.clip.curves import on_ground
from solver.spacetime.clip.seed import Seed
from solver.spacetime.terms.terms import SOFT, Layout, Term, acceleration_slopes, linear_term, windows

_SPEED_SECONDS = 0.05  # an angle's speed counts as much as the change that it makes in this time
_ACCELERATION_SECONDS = 0.075
_COM = np.array([0.5, 3.0, 0.5])  # per metre
_FORCE = 0.012  # per m/s²
_FAIRNESS = 0.2, 0.3  # per m/s and m²/s of first and second difference
_BALANCE = 3.0  # per metre
_END_COM, _END_SPEED, _END_POSE = 15.0, 4.0, 1.5  # per metre, m/s and radian


def similar_poses(layout: Layout, stiffness: Floats) -> Iterator[Term]:
    """The change of each angle."""
    nodes = np.arange(len(layout.nodes))
    yield linear_term("similarity", SOFT, nodes, stiffness, layout.angles[..., None], [1.0], 0.0)


def similar_path(seed: Seed, layout: Layout) -> Iterator[Term]:
    """The change of the centre of mass, and of the ground force."""
    times, com, nodes = seed.nodes.times, seed.nodes.com, np.arange(len(layout.nodes))
    grounded = on_ground(seed.nodes.contacts)
    yield linear_term("similarity", SOFT, nodes, _COM * grounded[:, None], layout.com[..., None], [1.0], com)
    wanted = (seed.force - np.outer(seed.gravity, [0, 1, 0]))[1:-1]
    slopes = acceleration_slopes(times)[:, None]
    yield linear_term("similarity", SOFT, nodes[1:-1], _FORCE, windows(layout.com, 3), slopes, wanted)


def smoothness(seed: Seed, layout: Layout, stiffness: Floats) -> Iterator[Term]:
    """The speed and acceleration of each angle's change, which leaves the clip's own detail alone."""
    times, nodes, weights = seed.nodes.times, np.arange(len(layout.nodes)), np.maximum(stiffness, 1.0)
    speed = np.outer(_SPEED_SECONDS / np.diff(times), [-1, 1])[:, None]
    yield linear_term("smoothness", SOFT, nodes[:-1], weights, windows(layout.angles, 2), speed, 0.0)
    acceleration = _ACCELERATION_SECONDS**2 * acceleration_slopes(times)[:, None]
    yield linear_term("smoothness", SOFT, nodes[1:-1], weights, windows(layout.angles, 3), acceleration, 0.0)


def pseudo_balance(seed: Seed, layout: Layout) -> Iterator[Term]:
    """Keeps the centre of mass, seen from above, where the clip has it over the feet.

    An inner stage is judged at its middle. The first and last are judged at the end beside the
    flight: the paper compares it with the stage's other end, which `matching_ends` holds still.
    """
    nodes = seed.stages.sum(1) // 2
    nodes[0], nodes[-1] = seed.stages[0, 1], seed.stages[-1, 0]
    columns, level = layout.com[nodes][:, ::2, None], seed.nodes.com[nodes][:, ::2]
    yield linear_term("balance", SOFT, nodes, _BALANCE, columns, [1.0], level)


def matching_ends(seed: Seed, layout: Layout) -> Iterator[Term]:
    """The clip starts and ends as it did. Otherwise the cheapest run-up is to be moving already."""
    times, com, ends = seed.nodes.times, seed.nodes.com, np.array([0, len(layout.nodes) - 1])
    yield linear_term("ends", SOFT, ends, _END_COM, layout.com[ends][..., None], [1.0], com[ends])
    yield linear_term("ends", SOFT, ends, _END_POSE, layout.angles[ends][..., None], [1.0], 0.0)
    weights, travel = _END_SPEED / np.diff(times)[[0, -1], None], np.diff(com, axis=0)[[0, -1]]
    yield linear_term("ends", SOFT, ends, weights, windows(layout.com, 2)[[0, -1]], [-1.0, 1.0], travel)


def fair_curves(seed: Seed, layout: Layout) -> Iterator[Term]:
    """Neighbouring control points change alike, or a spline could put a jolt between two nodes unseen."""
    splines = seed.curves.splines
    chained = np.concatenate([spline.columns for spline in splines])
    owners = np.repeat(np.arange(len(splines)), [len(spline.columns) for spline in splines])
    for weight, slopes in zip(_FAIRNESS, ([-1.0, 1.0], [1.0, -2.0, 1.0]), strict=True):
        points = windows(chained, len(slopes))[owners[: 1 - len(slopes)] == owners[len(slopes) - 1 :]]
        columns, fitted = layout.controls[points], seed.curves.controls[points] @ slopes
        yield linear_term("smoothness", SOFT, np.zeros(len(points), int), weight, columns, slopes, fitted)
