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
from solver.control.family.track import vec_from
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
_PUSH_WEIGHT = 0.5  # per m/s²
_PEAK_WEIGHT = 0.2
_CONE_WEIGHT = 0.3
_PRESSURE_WEIGHT = 0.5  # per m²/s²
_TWIST_WEIGHT = 0.3
_TORQUE_WEIGHT = 0.12  # per m²/s²
_TWIST_ARM = 0.3  # m: the torque about the vertical that friction gives, over the vertical force

# A node's rows; one for each edge of the support follows.
_PUSH_ROW, _PEAK_ROW, _CONE_ROW, _TWIST_LEFT, _TWIST_RIGHT, _FIRST_EDGE = range(6)
_ROWS_A_NODE = _FIRST_EDGE + _EDGES
# Where each part of a row's numbers starts.
AXIS = 0
POINT = 3
PUSH = 6
CONE = 7
LIMIT = 8
WEIGHT = 9  # gravity
FORCE_SLOPES = 10
TORQUE_SLOPES = 13
# A row's columns are each component of c at three nodes, and then the torque's control points.
COM_COLUMNS = 9


def ground_force(seed: Seed, layout: Layout) -> Iterator[Term]:
    times = seed.nodes.times
    grounded = on_ground(seed.nodes.contacts)
    t = 1 + np.flatnonzero(grounded[1:-1])
    centre, normals, reach = support(seed)
    table = np.zeros((len(t), _ROWS_A_NODE, WEIGHT))
    weights = np.empty((len(t), _ROWS_A_NODE))

    table[:, _PUSH_ROW, PUSH] = -1
    weights[:, _PUSH_ROW] = _PUSH_WEIGHT

    table[:, _PEAK_ROW, PUSH] = 1
    # Half of the time of a node beside a flight is spent in the air.
    table[:, _PEAK_ROW, LIMIT] = np.where(grounded[t - 1] & grounded[t + 1], _PEAK, _PEAK / 2)
    weights[:, _PEAK_ROW] = _PEAK_WEIGHT

    table[:, _CONE_ROW, PUSH] = -FRICTION
    table[:, _CONE_ROW, CONE] = 1
    table[:, _CONE_ROW, LIMIT] = CONE_TIP
    weights[:, _CONE_ROW] = _CONE_WEIGHT

    twists = slice(_TWIST_LEFT, _TWIST_RIGHT + 1)
    table[:, twists, AXIS:POINT] = UP, -UP
    table[:, twists, POINT:PUSH] = centre[t, None]
    table[:, twists, PUSH] = -_TWIST_ARM
    weights[:, twists] = _TWIST_WEIGHT

    table[:, _FIRST_EDGE:, AXIS:POINT] = normals[t, :, ::-1] * [-1, 0, 1]  # normal × up
    table[:, _FIRST_EDGE:, POINT:PUSH] = centre[t, None] + normals[t] * reach[t, :, None]
    weights[:, _FIRST_EDGE:] = _PRESSURE_WEIGHT

    # Friction and pressure are ratios to the vertical force, so a small force gets less slack.
    weights[:, _CONE_ROW:] *= _lightness(seed, t)
    controls, torque = _torque(seed, t)
    com = windows(layout.com, 3)[t - 1]
    columns = np.hstack([com.reshape(len(t), -1), layout.controls[controls].reshape(len(t), -1)])
    shared = np.hstack([seed.gravity[t, None], acceleration_slopes(times)[t - 1], torque.reshape(len(t), -1)])
    yield make_term(
        "ground force", AT_MOST, t, weights, columns[:, None].repeat(_ROWS_A_NODE, 1), table, shared[:, None]
    )


def shifted(table: RowTable, shifts: Floats) -> RowTable:
    """The same rows, with the footprints at each node moved by `shifts` (nodes, 3)."""
    numbers = table.numbers.copy()
    numbers[:, POINT:PUSH] += shifts[table.nodes]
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
    weights = _TORQUE_WEIGHT * _lightness(seed, t) ** 2
    fitted = (slopes * seed.curves.controls[controls]).sum(-1)
    yield linear_term("smoothness", SOFT, t, weights, layout.controls[controls], slopes, fitted)


def _lightness(seed: Seed, nodes: Ints) -> Floats:
    """(nodes, 1): 1 under a firm push, rising to 2.5 as the push fades."""
    return _FIRM / np.clip(seed.force[nodes, 1:2], _FIRM / 2.5, _FIRM)


def _torque(seed: Seed, t: Ints) -> tuple[Ints, Floats]:
    """The control points (nodes, 3, 2 × WIDTH) and slopes of the torque at nodes t."""
    curves = seed.curves
    times = seed.nodes.times
    controls = np.concatenate([curves.columns[t - 1, 3:], curves.columns[t, 3:]], axis=-1)
    slopes = np.concatenate([-curves.weights[t - 1, 3:], curves.weights[t, 3:]], axis=-1)
    return controls, 2 * slopes / (times[t + 1] - times[t - 1])[:, None, None]


def support(seed: Seed) -> tuple[Floats, Floats, Floats]:
    """An octagon round the planted soles: centre (nodes, 3), edge normals (nodes, 8, 3) and distances."""
    feet = seed.feet
    forwards = feet.forwards
    leg = seed.body.leg_length
    planted = seed.nodes.contacts + 1e-9
    shares = planted / planted.sum(1, keepdims=True)
    ends = np.array([[-length - 0.06 * leg, 0.07 * leg] for length in flat_foot(seed.body)[:, 2]])
    soles = feet.balls[:, :, None] + forwards[:, :, None] * ends[..., None] - seed.body.sole_depth * UP
    centre = (shares[..., None] * soles.mean(2)).sum(1)
    ahead = (shares[..., None] * forwards).sum(1)
    angles = np.arctan2(ahead[:, 0], ahead[:, 2])[:, None] + np.arange(_EDGES) * 2 * np.pi / _EDGES
    normals = np.stack([np.sin(angles), 0 * angles, np.cos(angles)], axis=-1)
    extents = ((soles - centre[:, None, None]) @ normals.swapaxes(1, 2)[:, None]).max(2)
    return centre, normals, np.where(shares[..., None] > 0.25, extents, -np.inf).max(1) + 0.04 * leg


@lean_kernel
def force_rows(numbers: Floats, x: Floats, into: Section, linearise: bool | np.bool_) -> None:
    (starts, columns, slopes), values, stiffness = into
    force = torque = com = (0.0, 0.0, 0.0)
    for row in range(len(values)):
        start = starts[row]
        given = numbers[row]
        if row % _ROWS_A_NODE == 0:
            own = columns[start:]
            com = x[own[1]], x[own[4]], x[own[7]]  # at the middle node
            force = add(_three_sums(given[FORCE_SLOPES:], 0, own, 3, x), (0.0, given[WEIGHT], 0.0))
            torque = _three_sums(given[TORQUE_SLOPES:], 2 * WIDTH, own[COM_COLUMNS:], 2 * WIDTH, x)
        axis = vec_from(given, AXIS)
        arm = sub(com, vec_from(given, POINT))
        force_x, force_y, force_z = force
        shear = np.sqrt(force_x**2 + force_z**2 + CONE_TIP**2)
        moment = dot(axis, add(torque, cross(arm, force)))
        values[row] = moment + given[PUSH] * force_y + given[CONE] * shear - given[LIMIT]
        if not linearise or stiffness[row] == 0.0:
            continue
        by_force = add(
            cross(axis, arm), (given[CONE] * force_x / shear, given[PUSH], given[CONE] * force_z / shear)
        )
        by_com = cross(force, axis)
        for c in range(3):
            for k in range(3):
                slopes[start + 3 * c + k] = by_force[c] * given[FORCE_SLOPES + k] + (
                    by_com[c] if k == 1 else 0.0
                )
            for k in range(2 * WIDTH * c, 2 * WIDTH * (c + 1)):
                slopes[start + COM_COLUMNS + k] = axis[c] * given[TORQUE_SLOPES + k]


@formula
def _three_sums(slopes: Floats, stride: int, columns: Ints, width: int, x: Floats) -> Vec:
    """A vector whose components each sum `width` unknowns; their slopes lie `stride` apart."""
    a = b = c = 0.0
    for k in range(width):
        a += slopes[k] * x[columns[k]]
        b += slopes[stride + k] * x[columns[width + k]]
        c += slopes[2 * stride + k] * x[columns[2 * width + k]]
    return a, b, c
