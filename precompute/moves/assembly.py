"""From solved drafts to the rows of a move set."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.kinematics import forward_kinematics
from solver.body.momentum import centre_of_mass
from solver.control.runner.moves.channels import PITCH, POINT, ROTATIONS, SPANS, YAW, foot_at
from solver.control.runner.moves.move_set import MoveSet, Samples, check_move_set
from solver.control.runner.moves.roles import ROLES, STAND, VARIATIONS, Beat
from solver.strides.draft import Draft
from solver.strides.feet import feet_of


class Change(NamedTuple):
    """A variation, by its index in `VARIATIONS`: `varied` less `plain`.

    tempos: one for each of their leading phases; the rest go unused.
    """

    variation: int
    plain: Draft
    varied: Draft
    tempos: Floats


class _Phase(NamedTuple):
    beat: Beat
    duration: float
    rows: Floats


def assemble(body: Body, drafts: Sequence[Draft], changes: Sequence[Change]) -> MoveSet:
    """Between them the drafts must hold every role, on both sides at each of its speeds."""
    idle = next((draft for draft in drafts if draft.beats[0].role == STAND), drafts[0])
    signs = idle.rotations[0]
    found: dict[int, dict[float, dict[int, _Phase]]] = defaultdict(lambda: defaultdict(dict))
    for draft in drafts:
        for phase in _phases(body, draft, signs):
            found[phase.beat.role][draft.speed][phase.beat.side] = phase
    if missing := [role.name for index, role in enumerate(ROLES) if index not in found]:
        raise InputError(f"The move set has no {', '.join(missing)}; add the moves that hold them.")
    roles = tuple(_samples(found[role]) for role in range(len(ROLES)))
    for change in changes:
        pairs = zip(_phases(body, change.plain, signs), _phases(body, change.varied, signs), strict=True)
        for tempo, (plain, varied) in zip(change.tempos, pairs, strict=False):
            samples = roles[plain.beat.role]
            samples.tempos[change.variation] = tempo
            samples.changes[change.variation, plain.beat.side] = varied.rows - plain.rows
    moves = MoveSet(body, roles)
    check_move_set(moves)
    return moves


def _samples(by_speed: dict[float, dict[int, _Phase]]) -> Samples:
    speeds = sorted(by_speed)
    pairs = [(by_speed[speed][0], by_speed[speed][1]) for speed in speeds]
    rows = np.array([[phase.rows for phase in pair] for pair in pairs], np.float32)
    return Samples(
        np.array(speeds),
        np.array([np.mean([phase.duration for phase in pair]) for pair in pairs]),
        rows,
        np.ones(len(VARIATIONS)),
        np.zeros((len(VARIATIONS), *rows.shape[1:]), np.float32),
    )


def _phases(body: Body, draft: Draft, signs: Floats) -> Iterator[_Phase]:
    """`signs` (joints, 4) picks between q and −q, which would cancel in a blend."""
    positions, world = forward_kinematics(body.skeleton, np.zeros(3), draft.rotations)
    feet = feet_of(body, positions - centre_of_mass(body.mass, positions, world)[:, None], world)
    rotations = rot.continuous(draft.rotations)
    rotations = rotations * np.copysign(1.0, np.einsum("njk,jk->j", rotations, signs))[:, None]
    rows = np.zeros((len(rotations), ROTATIONS + rotations[0].size))
    rows[:, ROTATIONS:] = rotations.reshape(len(rotations), -1)
    for side in range(2):
        foot = foot_at(side)
        rows[:, foot + POINT : foot + POINT + 3] = feet.points[:, side]
        rows[:, foot + YAW] = feet.yaws[:, side]
        rows[:, foot + PITCH] = feet.pitches[:, side]
    for index, beat in enumerate(draft.beats):
        yield _Phase(beat, float(draft.durations[index]), rows[index * SPANS : (index + 1) * SPANS + 1])
