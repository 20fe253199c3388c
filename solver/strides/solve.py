"""Solving a draft: the least change to its poses that plants the feet and obeys the momentum equations."""

from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import spsolve

from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.t_pose import FORWARD, UP
from solver.strides.draft import Draft, node_times
from solver.strides.freedoms import Poser, Shape
from solver.strides.terms import AFTER, BEFORE, Terms

_COM = 3  # a node's first unknowns; the changes of pose follow
_COLOURS = BEFORE + 1 + AFTER  # nodes this far apart share no row, so one nudge serves them all
_NUDGE = 1e-6
_MOST_ITERATIONS = 12
_SETTLED = 1e-2  # share of the cost that an iteration must save for another to follow


class Solved(NamedTuple):
    """com: (nodes, 3), the path of the centre of mass over the floor y = 0."""

    draft: Draft
    com: Floats


def solve_move(body: Body, draft: Draft) -> Solved:
    """Gauss-Newton, with the step halved until it helps."""
    poser = Poser(body, draft.rotations[:-1] if draft.loops else draft.rotations)
    terms = Terms(draft, poser, body.leg_length)
    unknowns = _first_guess(draft, poser)
    cost = _cost(poser, terms, unknowns)
    for _ in range(_MOST_ITERATIONS):
        rows, jacobian = _linearise(poser, terms, unknowns)
        normal = jacobian.T @ jacobian + 1e-6 * sparse.identity(unknowns.size)
        step = spsolve(normal.tocsc(), -jacobian.T @ rows).reshape(unknowns.shape)
        before = cost
        for share in (1.0, 0.5, 0.25, 0.1):
            if (trial := _cost(poser, terms, unknowns + share * step)) < cost:
                unknowns = unknowns + share * step
                cost = trial
                break
        if before - cost <= _SETTLED * before:
            break
    rotations = poser.turned(unknowns[:, _COM:])
    com = unknowns[:, :_COM]
    if draft.loops:
        rotations = np.concatenate([rotations, rotations[:1]])
        com = np.concatenate([com, com[:1] + terms.travel])
    return Solved(draft._replace(rotations=rotations), com)


def _first_guess(draft: Draft, poser: Poser) -> Floats:
    """(nodes, unknowns): the poses as they are, gliding along on the lower foot."""
    angles = np.zeros((len(poser.rotations), len(poser.freedoms)))
    heights = -poser.shape(angles).feet[..., 1].min(axis=1)
    times = node_times(draft.durations)[: len(angles)]
    return np.hstack([np.outer(draft.speed * times, FORWARD) + np.outer(heights, UP), angles])


def _cost(poser: Poser, terms: Terms, unknowns: Floats) -> float:
    angles = unknowns[None, :, _COM:]
    return float(np.square(terms.rows(unknowns[None, :, :_COM], angles, poser.shape(angles))).sum())


def _linearise(poser: Poser, terms: Terms, unknowns: Floats) -> tuple[Floats, sparse.csr_array]:
    """The rows and their Jacobian, by nudging one unknown of every fourth node at a time."""
    count, width = unknowns.shape
    nudged = unknowns + _NUDGE * np.eye(width + 1, width)[:, None]  # the last is not nudged
    shapes = poser.shape(nudged[..., _COM:])
    nodes = np.arange(count)
    entries, row_indices, column_indices = [], [], []
    for colour in range(_COLOURS):
        chosen = nodes % _COLOURS == colour
        values = np.where(chosen[:, None], nudged, unknowns)
        shape = Shape(*(np.where(chosen[:, None, None], part, part[-1]) for part in shapes))
        rows = terms.rows(values[..., :_COM], values[..., _COM:], shape)
        slopes = (rows[:-1] - rows[-1]) / _NUDGE
        unknown, node, row = np.nonzero(slopes)
        source = node - BEFORE + (colour - node + BEFORE) % _COLOURS
        entries.append(slopes[unknown, node, row])
        row_indices.append(node * rows.shape[2] + row)
        column_indices.append(source % count * width + unknown)
    places = np.concatenate(row_indices), np.concatenate(column_indices)
    return rows[-1].ravel(), sparse.csr_array(
        (np.concatenate(entries), places), (rows[-1].size, unknowns.size)
    )
