"""From key poses to a motion whose feet stay planted and whose flights are free falls."""

import numpy as np
from scipy.interpolate import PchipInterpolator
from scipy.ndimage import gaussian_filter1d

from precompute.character.keyposes.balance import height_path, level_path
from precompute.character.keyposes.script import FPS, HEELS, Script
from precompute.character.keyposes.vocabulary import angle_columns, pose
from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats
from solver.body.body import Body
from solver.body.kinematics import forward_kinematics, local_rotations
from solver.body.momentum import centre_of_mass
from solver.body.motion import Motion
from solver.body.splines import hermite_weights, smoothstep
from solver.body.t_pose import FORWARD, LEFT
from solver.body.trajectory import Trajectory
from solver.control.pose.playback import to_motion

_ROUNDING = 0.9  # frames over which the corners of the curves' accelerations are rounded
_PLACE_FADE, _SPEED_FADE = 12, 2  # frames in which a foot that has left the ground rejoins its pose
_MID_FOOT = 0.075  # leg lengths behind the ball at which a flat foot bears the weight
_ON_THE_BALL = np.radians(15)  # of heel lift, from which the ball bears all of it


def animate(body: Body, script: Script) -> Motion:
    """The body jumps on the spot, the balls of its feet either side of the origin, on the floor y = 0."""
    angles = _curves(script)
    count, balls = len(angles), [leg.ball for leg in body.humanoid.legs]
    grounded = np.ones(count, bool)
    for takeoff, touchdown in script.flights:
        grounded[takeoff + 1 : touchdown] = False
    headings = _foot_headings(angles, script)
    rotations = with_feet(body, pose(body, angles), headings, angles[:, HEELS])
    positions, world = forward_kinematics(body.skeleton, np.zeros(3), rotations)
    feet = positions[:, balls] - centre_of_mass(body.mass, positions, world)[:, None]
    footprints = (feet[0] - feet[0].mean(0)) * [1, 0, 1] + [0, body.sole_depth, 0]
    heights = height_path(body.sole_depth - feet[..., 1].mean(1), _sets_height(script), grounded)
    flat = 1 - smoothstep((angles[:, HEELS].mean(1) / _ON_THE_BALL).clip(0, 1))
    behind = -_MID_FOOT * body.leg_length * rot.rotate(rot.yaw(headings[0].mean()), FORWARD)[::2]
    com = np.insert(level_path(heights, np.outer(flat, behind)), 1, heights, axis=1)
    footholds = _planted(com[:, None] + feet, footprints, script)
    rotations = with_toes(body, rotations, angles[:, HEELS], footholds[..., 1] - body.sole_depth)
    return _reaching(body, com, rotations, footholds)


def _curves(script: Script) -> Floats:
    """(frames, angles). Each angle passes through the keys that name it, and never overshoots them."""
    frames, curves = np.arange(script.frames[-1] + 1), []
    for values in script.angles.T:
        at, named = script.frames[~np.isnan(values)], values[~np.isnan(values)]
        held = PchipInterpolator(np.r_[-1, at, frames[-1] + 1], np.r_[named[0], named, named[-1]])
        curves.append(held(frames))
    angles = np.stack(curves, axis=1)
    away = smoothstep((np.minimum(frames, frames[::-1]) / 5).clip(0, 1))[:, None]
    return np.asarray(angles + away * (gaussian_filter1d(angles, _ROUNDING, axis=0, mode="nearest") - angles))


def _sets_height(script: Script) -> Bools:
    """(frames,): the take-offs, the touchdowns and the keys that name a knee."""
    kneed = script.frames[~np.isnan(script.angles[:, angle_columns("knee")]).all(1)]
    return np.isin(np.arange(script.frames[-1] + 1), np.r_[kneed, np.ravel(script.flights)])


def _foot_headings(angles: Floats, script: Script) -> Floats:
    """(frames, 2), radians about +Y: as in the first pose whenever the feet are down."""
    posed = angles[:, angle_columns("turn")] + angles[:, angle_columns("hip_twist")] * [1, -1]
    return _planted(posed, posed[0], script)


def _planted(posed: Floats, planted: Floats, script: Script) -> Floats:
    """`planted` on the ground and `posed` (frames, ...) in the air, with no jump in value or speed."""
    values, gap = np.broadcast_to(planted, posed.shape).copy(), planted - posed
    for takeoff, touchdown in script.flights:
        air, length = np.arange(takeoff + 1, touchdown), touchdown - takeoff
        values[air] = posed[air]
        for edge, way in ((takeoff, 1), (touchdown, -1)):
            place = hermite_weights((abs(air - edge) / min(_PLACE_FADE, length)).clip(0, 1), 1.0)[0]
            speed = hermite_weights((abs(air - edge) / _SPEED_FADE).clip(0, 1), _SPEED_FADE)[1]
            values[air] += np.multiply.outer(place, gap[edge])
            values[air] += np.multiply.outer(speed, gap[edge + way] - gap[edge])
    return values


def with_feet(body: Body, rotations: Floats, headings: Floats, heels: Floats) -> Floats:
    """Each foot at its heading and pitch (frames, 2) in the world, whatever the leg above it does."""
    ankles, turned = [leg.ankle for leg in body.humanoid.legs], rotations.copy()
    world = forward_kinematics(body.skeleton, np.zeros(3), rotations)[1]
    feet = rot.multiply(rot.yaw(headings), rot.exp(heels[..., None] * LEFT))
    world[:, ankles] = rot.multiply(feet, body.t_pose_world[1][ankles])
    turned[:, ankles] = local_rotations(body.skeleton, world)[:, ankles]
    return turned


def with_toes(body: Body, rotations: Floats, heels: Floats, clearance: Floats) -> Floats:
    """Toes lie flat on the floor, and straighten as the foot rises by `clearance` (frames, 2)."""
    bent = rotations.copy()
    bends = heels.clip(0, np.radians(70)) * (
        1 - smoothstep((clearance / (0.14 * body.leg_length)).clip(0, 1))
    )
    for leg, bend in zip(body.humanoid.legs, bends.T, strict=True):
        hinge = body.in_joint_frame(body.skeleton.parents[leg.ball], LEFT)
        bent[:, leg.ball] = rot.multiply(rot.exp(np.outer(-bend, hinge)), body.t_pose[leg.ball])
    return bent


def _reaching(body: Body, com: Floats, rotations: Floats, footholds: Floats) -> Motion:
    """Playback's leg IK does the rest. It holds planted feet, so every frame is called planted."""
    count = len(com)
    trajectory = Trajectory(
        times=np.arange(count) / FPS,
        com=com,
        com_velocity=np.gradient(com, 1 / FPS, axis=0),
        heading=np.zeros(count),
        rotations=rotations,
        footholds=footholds,
        anchors=np.zeros((1, 3)),
        turns=np.zeros(1),
        gravity=np.zeros(0),
        contacts=np.ones((count, 2), bool),
        stages=np.array([[0, count - 1]]),
    )
    return to_motion(body, trajectory, FPS, steady_spin=False)
