"""From a row of channels to a posed body, by the same leg IK as every other motion."""

from solver.body.algebra import (
    Quat,
    Vec,
    add,
    exp,
    inverse,
    multiply,
    normalise,
    put,
    quat_at,
    rotate,
    slerp,
    sub,
    vec_at,
    yaw,
)
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.kinematics import pose_to_world
from solver.control.pose.posing import centre_of, plant
from solver.control.pose.rig import Posture
from solver.control.runner.floor import clamp, leaning, outward
from solver.control.runner.limbs.figure import Figure, raised_toes
from solver.control.runner.limbs.memory import body_turn, floor_vector_in, vector_in
from solver.control.runner.limbs.parting import NO_PARTING, Parting, part_legs, splay
from solver.control.runner.moves.channels import (
    COM,
    FOOT_TILT,
    GAZE,
    HEADING,
    PITCH,
    POINT,
    ROTATIONS,
    SPIN,
    TOE_PITCH,
    TUCK,
    YAW,
    foot_at,
)

_HIP, _ANKLE, _BALL = 0, 2, 3  # columns of a rig's legs
_KNEE_FOLLOWS = 0.75  # share of a foot's turn that the whole leg makes


@formula
def _turn_joint(local: Floats, joint: int, up: Floats, angle: float) -> None:
    if abs(angle) > 1e-9:
        turn = normalise((0.5 * angle * up[0], 0.5 * angle * up[1], 0.5 * angle * up[2], 1.0))
        put(local, joint, multiply(turn, quat_at(local, joint)))


@formula
def _quaternion(field: Floats) -> Quat:
    return field[0], field[1], field[2], field[3]


@formula
def _pitched(level: Quat, pitch: float) -> Quat:
    return multiply(level, exp((pitch, 0.0, 0.0)))


@formula
def _set_foot(figure: Figure, row: Floats, pose: Posture, side: int) -> Vec:
    """Give the foot and its toes their rotations in the world; returns where the ball belongs."""
    foot = foot_at(side)
    leg = figure.legs[side]
    ankle = figure.rig.legs[side, _ANKLE]
    ball = figure.rig.legs[side, _BALL]
    level = multiply(leaning(floor_vector_in(row, foot + FOOT_TILT)), yaw(row[foot + YAW]))
    wanted = multiply(_pitched(level, row[foot + PITCH]), _quaternion(leg.ankle))
    change = multiply(wanted, inverse(quat_at(pose.world, ankle)))
    origin = vec_at(pose.positions, ankle)
    put(pose.positions, ball, add(origin, rotate(change, sub(vec_at(pose.positions, ball), origin))))
    joint = ball
    while joint != ankle:
        joint = figure.rig.parents[joint]
        put(pose.world, joint, multiply(change, quat_at(pose.world, joint)))
    put(pose.world, ball, multiply(_pitched(level, row[foot + TOE_PITCH]), _quaternion(leg.ball)))
    if row[foot + PITCH] >= 0.0:
        return add(vector_in(row, foot + POINT), (0.0, leg.sole, 0.0))
    up, ahead = raised_toes(row[foot + PITCH], leg.heel, leg.sole)
    lift = rotate(level, (0.0, up - leg.sole, ahead))
    return add(vector_in(row, foot + POINT), add(lift, (0.0, leg.sole, 0.0)))


@formula
def _pose(figure: Figure, row: Floats, pose: Posture, parting: Parting) -> None:
    rig = figure.rig
    positions, world, local = pose
    for joint in range(len(local)):
        c = ROTATIONS + 4 * joint
        put(local, joint, normalise((row[c], row[c + 1], row[c + 2], row[c + 3])))
    for index in range(len(figure.hangers)):
        hanger = figure.hangers[index]
        if row[TUCK + hanger.side] > 1e-3:
            hanging = slerp(
                quat_at(local, hanger.joint), _quaternion(hanger.rotation), min(row[TUCK + hanger.side], 1.0)
            )
            put(local, hanger.joint, hanging)
    for index in range(len(figure.turners)):
        turner = figure.turners[index]
        _turn_joint(local, turner.joint, turner.up, turner.share * row[GAZE])
    splayed = splay(row)
    for side in range(2):
        twist = clamp(row[foot_at(side) + YAW] - row[HEADING] - row[SPIN + 1], -1.2, 1.2)
        toe_out = 0.1 - 0.2 * side
        _turn_joint(
            local,
            rig.legs[side, _HIP],
            figure.legs[side].up,
            _KNEE_FOLLOWS * (twist - toe_out) + parting.twists[side] + outward(side) * splayed,
        )
    put(local, rig.hips, multiply(body_turn(row), quat_at(local, rig.hips)))
    pose_to_world(rig.parents, rig.offsets, (0.0, 0.0, 0.0), local, positions, world)
    left = add(_set_foot(figure, row, pose, 0), parting.shifts[0])
    right = add(_set_foot(figure, row, pose, 1), parting.shifts[1])
    root = sub(vector_in(row, COM), centre_of(rig, pose))
    root = add(root, plant(rig, pose, (sub(left, root), sub(right, root)), (1.0, 1.0), False))
    pose_to_world(rig.parents, rig.offsets, root, local, positions, world)


@formula
def pose_runner(figure: Figure, row: Floats, pose: Posture) -> None:
    """Legs that come too near are posed a second time, further apart."""
    parting = NO_PARTING
    for attempt in range(2):
        _pose(figure, row, pose, parting)
        if attempt == 0:
            parting = part_legs(figure.rig, row, pose.positions)
            if not parting.is_needed:
                return
