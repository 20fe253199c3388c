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
    scale,
    slerp,
    sub,
    unit,
    vec_at,
    yaw,
)
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.body.kinematics import pose_to_world
from solver.control.pose.posing import centre_of, plant
from solver.control.pose.rig import Posture, Rig
from solver.control.runner.floor import clamp, leaning, outward
from solver.control.runner.limbs.figure import Figure, raised_toes
from solver.control.runner.limbs.memory import body_turn, floor_vector_in, vector_in
from solver.control.runner.moves.channels import (
    COM,
    ELBOWS,
    FOOT_TILT,
    GAZE,
    HEADING,
    PITCH,
    POINT,
    ROTATIONS,
    SPIN,
    SPLAY,
    TOE_PITCH,
    TUCK,
    YAW,
    foot_at,
)

_HIP, _ANKLE, _BALL = 0, 2, 3  # columns of a rig's legs
_KNEE_FOLLOWS = 0.64  # share of a foot's turn that the whole leg makes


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
def _swivel(rig: Rig, pose: Posture, side: int, angle: float) -> None:
    """Turn a posed knee about the line from the ankle to the hip."""
    if abs(angle) < 1e-5:
        return
    hip = vec_at(pose.positions, rig.legs[side, _HIP])
    joint = rig.legs[side, _ANKLE]
    x, y, z = scale(unit(sub(hip, vec_at(pose.positions, joint))), 0.5 * angle)
    turn = normalise((x, y, z, 1.0))
    while joint != rig.legs[side, _HIP]:
        joint = rig.parents[joint]
        put(pose.world, joint, multiply(turn, quat_at(pose.world, joint)))
        put(pose.positions, joint, add(hip, rotate(turn, sub(vec_at(pose.positions, joint), hip))))


@formula
def pose_runner(figure: Figure, row: Floats, pose: Posture) -> None:
    rig = figure.rig
    positions, world, local = pose
    for joint in range(len(local)):
        c = ROTATIONS + 4 * joint
        put(local, joint, normalise((row[c], row[c + 1], row[c + 2], row[c + 3])))
    for index in range(len(figure.hangers)):
        hanger = figure.hangers[index]
        if row[TUCK + hanger.side] > 1e-3:
            drawn_in = slerp(_quaternion(hanger.rotation), _quaternion(hanger.bent), row[ELBOWS])
            share = min(row[TUCK + hanger.side], 1.0)
            put(local, hanger.joint, slerp(quat_at(local, hanger.joint), drawn_in, share))
    for index in range(len(figure.turners)):
        turner = figure.turners[index]
        _turn_joint(local, turner.joint, turner.up, turner.share * row[GAZE])
    for side in range(2):
        twist = clamp(row[foot_at(side) + YAW] - row[HEADING] - row[SPIN + 1], -1.2, 1.2)
        toe_out = 0.1 - 0.2 * side
        _turn_joint(
            local,
            rig.legs[side, _HIP],
            figure.legs[side].up,
            _KNEE_FOLLOWS * (twist - toe_out),
        )
    put(local, rig.hips, multiply(body_turn(row), quat_at(local, rig.hips)))
    pose_to_world(rig.parents, rig.offsets, (0.0, 0.0, 0.0), local, positions, world)
    for side in range(2):
        _swivel(rig, pose, side, outward(side) * row[SPLAY + side])
    left = _set_foot(figure, row, pose, 0)
    right = _set_foot(figure, row, pose, 1)
    root = sub(vector_in(row, COM), centre_of(rig, pose))
    root = add(root, plant(rig, pose, (sub(left, root), sub(right, root)), (1.0, 1.0), False))
    pose_to_world(rig.parents, rig.offsets, root, local, positions, world)
