"""The ground force pushes, stays in a friction cone and acts under the feet.

Without these the free control points absorb any jolt, and the solver returns its first guess.
They are penalties, not hard constraints, so that a superhuman edit is solved and then flagged.

With force f and torque τ about the centre of mass c, per kilogram, every row is
    axis·(τ + (c − point) × f) + push·f_y + cone·|f_xz| − limit.
"""

from collections.abc import Iterator

import numpy as np

from solver.body.algebra import Vec, add, cross, dot, sub
from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, lean_kernel
from solver.body.momentum import GRAVITY
from solver.body.t_pose import UP
from solver.spacetime.clip.curves import on_ground
from solver.spacetime.clip.footprints import flat_foot
from solver.spacetime.clip.prefit import WIDTH
from solver.spacetime.clip.seed import Seed
from solver.spacetime.terms.terms import (
    AT_MOST,
    SOFT,
    Layout,
    RowTable,
    Section,
    Term,
    acceleration_slopes,
    linear_term,
    make_term,
    windows,
)

FRICTION = 0.65
CONE_TIP = 0.3  # m/s² by which the cone's tip is rounded, so that it has a slope there
HUMAN_PEAK = 5.0  # body weights; real hops peak near 3
_PEAK = HUMAN_PEAK * GRAVITY
_FIRM = 1.7 * GRAVITY
_EDGES = 8
_ROWS_A_NODE = 5 + _EDGES
_PUSH_WEIGHT, _PEAK_WEIGHT, _CONE_WEIGHT = 0.5, 0.2, 0.3  # per m/s²
_PRESSURE_WEIGHT, _TWIST_WEIGHT = 0.5, 0.3  # per m²/s²
_TORQUE_WEIGHT = 0.12  # per m²/s²
_TWIST_ARM = 0.3  # m: the torque about the vertical that friction gives, over the vertical force


def ground_force(seed: Seed, layout: Layout) -> Iterator[Term]:
    """Its numbers are axis, point, push, cone and limit; gravity; and the slopes of f and of τ."""
    times = seed.nodes.times
    grounded = on_ground(seed.nodes.contacts)
    t = 1 + np.flatnonzero(grounded[1:-1])
    table, weights = np.zeros((len(t), _ROWS_A_NODE, 9)), np.full(_ROWS_A_NODE, _PRESSURE_WEIGHT)
    weights[:5] = _PUSH_WEIGHT, _PEAK_WEIGHT, _CONE_WEIGHT, _TWIST_WEIGHT, _TWIST_WEIGHT
    table[:, :5, 6:] = (
        [-1, 0, 0],
        [1, 0, _PEAK],
        [-FRICTION, 1, CONE_TIP],
        [-_TWIST_ARM, 0, 0],
        [-_TWIST_ARM, 0, 0],
    )
    table[~(grounded[t - 1] & grounded[t + 1]), 1, 8] /= 2  # half of such a node's time is spent in the air
    # Friction and pressure are ratios to the vertical force, so a small force gets less slack.
    weights = np.tile(weights, (len(t), 1))
    weights[:, 2:] *= _lightness(seed, t)
    centre, normals, reach = support(seed)
    table[:, 3:5, 1], table[:, 3:5, 3:6] = (1, -1), centre[t, None]
    table[:, 5:, :3] = normals[t, :, ::-1] * [-1, 0, 1]  # normal × up
    table[:, 5:, 3:6] = centre[t, None] + normals[t] * reach[t, :, None]
    controls, torque = _torque(seed, t)
    columns: Ints = np.c_[
        windows(layout.com, 3)[t - 1].reshape(len(t), -1), layout.controls[controls].reshape(len(t), -1)
    ]
    shared = np.c_[seed.gravity[t], acceleration_slopes(times)[t - 1], torque.reshape(len(t), -1)]
    yield make_term(
        "ground force", AT_MOST, t, weights, columns[:, None].repeat(_ROWS_A_NODE, 1), table, shared[:, None]
    )


def shifted(table: RowTable, shifts: Floats) -> RowTable:
    """The same rows, with the footprints at each node moved by `shifts` (nodes, 3)."""
    numbers = table.numbers.copy()
    numbers[:, 3:6] += shifts[table.nodes]
    return RowTable(table.nodes, numbers)


def never_pulling(seed: Seed, layout: Layout) -> Iterator[Term]:
    """Nor does the floor pull between nodes: a spline's slope stays within that of its control polygon."""
    pieces = []
    for component, first, _, knots, columns, fall in seed.curves.splines:
        if component == 1:
            rate = 3 / (knots[4:-1] - knots[1:-4])
            least = seed.gravity[first] + rate * np.diff(fall @ seed.falls)
            pieces.append((np.full(len(rate), first), windows(columns, 2), np.outer(rate, [1, -1]), least))
    nodes, controls, slopes, least = map(np.concatenate, zip(*pieces, strict=True))
    yield linear_term(
        "ground force", AT_MOST, nodes, _PUSH_WEIGHT / 3, layout.controls[controls], slopes, least
    )


def gentle_torque(seed: Seed, layout: Layout) -> Iterator[Term]:
    """The torque changes little where the feet carry little.

    Otherwise a hard push is squared with the centre of pressure by a whip of the trunk in the last step.
    """
    t = 1 + np.flatnonzero(on_ground(seed.nodes.contacts)[1:-1])
    controls, slopes = _torque(seed, t)
    weights, fitted = (
        _TORQUE_WEIGHT * _lightness(seed, t) ** 2,
        (slopes * seed.curves.controls[controls]).sum(-1),
    )
    yield linear_term("smoothness", SOFT, t, weights, layout.controls[controls], slopes, fitted)


def _lightness(seed: Seed, nodes: Ints) -> Floats:
    """(nodes, 1): 1 under a firm push, rising to 2.5 as the push fades."""
    return _FIRM / np.clip(seed.force[nodes, 1:2], _FIRM / 2.5, _FIRM)


def _torque(seed: Seed, t: Ints) -> tuple[Ints, Floats]:
    """The control points (nodes, 3, 2 × WIDTH) and slopes of the torque at nodes t."""
    curves, times = seed.curves, seed.nodes.times
    controls = np.concatenate([curves.columns[t - 1, 3:], curves.columns[t, 3:]], axis=-1)
    slopes = np.concatenate([-curves.weights[t - 1, 3:], curves.weights[t, 3:]], axis=-1)
    return controls, 2 * slopes / (times[t + 1] - times[t - 1])[:, None, None]


def support(seed: Seed) -> tuple[Floats, Floats, Floats]:
    """An octagon round the planted soles: centre (nodes, 3), edge normals (nodes, 8, 3) and distances."""
    feet, leg, planted = seed.feet, seed.body.leg_length, seed.nodes.contacts
    forwards, shares = feet.forwards, (planted + 1e-9) / (planted + 1e-9).sum(1, keepdims=True)
    ends = np.array([[-length - 0.06 * leg, 0.07 * leg] for length in flat_foot(seed.body)[:, 2]])
    soles = feet.balls[:, :, None] + forwards[:, :, None] * ends[..., None] - seed.body.sole_depth * UP
    centre, ahead = (shares[..., None] * soles.mean(2)).sum(1), (shares[..., None] * forwards).sum(1)
    angles = np.arctan2(ahead[:, 0], ahead[:, 2])[:, None] + np.arange(_EDGES) * 2 * np.pi / _EDGES
    normals = np.stack([np.sin(angles), 0 * angles, np.cos(angles)], axis=-1)
    extents = ((soles - centre[:, None, None]) @ normals.swapaxes(1, 2)[:, None]).max(2)
    return centre, normals, np.where(shares[..., None] > 0.25, extents, -np.inf).max(1) + 0.04 * leg


@lean_kernel
def force_rows(numbers: Floats, x: Floats, into: Section, linearise: bool | np.bool_) -> None:
    (starts, columns, slopes), values, stiffness = into
    force = torque = com = (0.0, 0.0, 0.0)
    for row in range(len(values)):
        start, given = starts[row], numbers[row]
        if row % _ROWS_A_NODE == 0:
            own = columns[start:]
            com = x[own[1]], x[own[4]], x[own[7]]
            force = add(_three_sums(given[10:], 0, own, 3, x), (0.0, given[9], 0.0))
            torque = _three_sums(given[13:], 2 * WIDTH, own[9:], 2 * WIDTH, x)
        axis, arm = (given[0], given[1], given[2]), sub(com, (given[3], given[4], given[5]))
        shear = np.sqrt(force[0] ** 2 + force[2] ** 2 + CONE_TIP**2)
        values[row] = (
            dot(axis, add(torque, cross(arm, force))) + given[6] * force[1] + given[7] * shear - given[8]
        )
        if not linearise or stiffness[row] == 0.0:
            continue
        by_force = add(cross(axis, arm), (given[7] * force[0] / shear, given[6], given[7] * force[2] / shear))
        by_com = cross(force, axis)
        for c in range(3):
            for k in range(3):
                slopes[start + 3 * c + k] = by_force[c] * given[10 + k] + (by_com[c] if k == 1 else 0.0)
            for k in range(2 * WIDTH * c, 2 * WIDTH * (c + 1)):
                slopes[start + 9 + k] = axis[c] * given[13 + k]


@formula
def _three_sums(slopes: Floats, stride: int, columns: Ints, width: int, x: Floats) -> Vec:
    """A vector whose components each sum `width` unknowns; their slopes lie `stride` apart."""
    a = b = c = 0.0
    for k in range(width):
        a += slopes[k] * x[columns[k]]
        b += slopes[stride + k] * x[columns[width + k]]
        c += slopes[2 * stride + k] * x[columns[2 * width + k]]
    return a, b, c
