"""A clip's trunk in a move: kept from rocking as it is solved, and from curling up."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics, local_rotations
from solver.body.t_pose import UP
from solver.strides.draft import Draft
from solver.strides.solve import solve_move

_ROUNDS = 3  # each leaves a third or so of the rocking
_MOST_CURL = np.radians(22)  # of the chest against the pelvis, and of a collarbone against the chest


def with_steady_trunk(body: Body, draft: Draft) -> Draft:
    """With its trunk and arms aimed off by what a solve does to them, so that it is solved to its own.

    A solve balances a step most cheaply by nodding the trunk, and the arms ride on that. A walk swings
    them so little that it shows. Once they are aimed off, the legs and the body's path do the balancing.
    """
    humanoid = body.humanoid
    upper = [humanoid.hips, *humanoid.spine, *(arm.shoulder for arm in humanoid.arms)]
    thighs = [leg.hip for leg in humanoid.legs]
    aimed = draft.rotations
    for _ in range(_ROUNDS):
        solved = solve_move(body, draft._replace(rotations=aimed)).draft.rotations
        back = rot.multiply(draft.rotations[:, upper], rot.inverse(solved[:, upper]))
        aimed = aimed.copy()
        aimed[:, upper] = rot.multiply(back, aimed[:, upper])
        aimed = _pointing_as(body, aimed, draft.rotations, thighs)
    return draft._replace(rotations=aimed)


def with_straighter_back(body: Body, rotations: Floats) -> Floats:
    """Local poses (poses, joints, 4) whose pelvis tilts in place of a deep curl of the spine.

    The trunk's mass is only known for a straight back. Curled by 60 degrees, two fair guesses at it put
    the centre of mass 2 cm apart, and a flight can be free fall for only one of them.
    The hips still point at the shoulders, and the head and the limbs point as they did.
    """
    humanoid, spine = body.humanoid, list(body.humanoid.spine)
    positions, world = forward_kinematics(body.skeleton, np.zeros(3), rotations)
    pelvis, chest = (
        rot.rotate(world[:, joint], body.in_joint_frame(joint, UP))
        for joint in (humanoid.hips, humanoid.chest)
    )
    curls = np.arccos((pelvis * chest).sum(1).clip(-1, 1))
    straighter = rotations.copy()
    straighter[:, spine] = rot.slerp(body.t_pose[spine], rotations[:, spine], _kept(curls)[:, None])
    for arm in humanoid.arms:  # shoulders that reach forwards round the back too
        if (collar := body.skeleton.parents[arm.shoulder]) != humanoid.chest:
            shrugs = rot.angle_between(body.t_pose[collar], rotations[:, collar])
            straighter[:, collar] = rot.slerp(body.t_pose[collar], rotations[:, collar], _kept(shrugs))
    moved = forward_kinematics(body.skeleton, np.zeros(3), straighter)[0]
    tilt = rot.swing(_trunk_line(body, moved), _trunk_line(body, positions))
    straighter[:, humanoid.hips] = rot.multiply(tilt, straighter[:, humanoid.hips])
    ends = [humanoid.head, *(limb[0] for limb in (*humanoid.legs, *humanoid.arms))]
    return _pointing_as(body, straighter, rotations, ends)


def _kept(angles: Floats) -> Floats:
    """The share of each that stays within the limit. That has no corner, which would be a jolt."""
    return np.asarray((1 + (angles / _MOST_CURL) ** 4) ** -0.25)


def _trunk_line(body: Body, positions: Floats) -> Floats:
    """(poses, 3), from between the hip joints to between the shoulders."""
    hips = positions[:, [leg.hip for leg in body.humanoid.legs]].mean(1)
    return np.asarray(positions[:, [arm.shoulder for arm in body.humanoid.arms]].mean(1) - hips)


def _pointing_as(body: Body, rotations: Floats, model: Floats, joints: list[int]) -> Floats:
    """`rotations`, with `joints` turned as the poses of `model` have them in the world."""
    world = forward_kinematics(body.skeleton, np.zeros(3), rotations)[1]
    world[:, joints] = forward_kinematics(body.skeleton, np.zeros(3), model)[1][:, joints]
    pointed = rotations.copy()
    pointed[:, joints] = local_rotations(body.skeleton, world)[:, joints]
    return pointed
