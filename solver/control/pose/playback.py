"""Playing a trajectory at any frame rate."""

from functools import lru_cache

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats, dense
from solver.body.body import Body
from solver.body.compiled import lean_kernel
from solver.body.motion import Motion
from solver.body.trajectory import Trajectory
from solver.control.family.channels import track_of
from solver.control.family.track import Track, sample, segment_at
from solver.control.pose.posing import pose_body
from solver.control.pose.rig import Posture, Rig, empty_posture, rig_of
from solver.control.pose.spin import steadying_turns

_SAME_TIME = 1e-6  # seconds
_rig_of = lru_cache(maxsize=8)(rig_of)


@lean_kernel
def _play(rig: Rig, track: Track, times: Floats, now: Floats, poses: Posture) -> None:
    for frame in range(len(times)):
        sample(track, segment_at(track.times, times[frame]), times[frame], now)
        pose_body(rig, now, Posture(poses.positions[frame], poses.world[frame], poses.local[frame]))


def poses_at(rig: Rig, track: Track, times: Floats) -> Posture:
    """The poses at `times` (frames,), which are held to the track's ends."""
    poses = empty_posture(len(times), len(rig.parents))
    held = dense(np.clip(times, track.times[0], track.times[-1]))
    _play(rig, track, held, np.empty(track.values.shape[1]), poses)
    return poses


def _flight_frames(trajectory: Trajectory, times: Floats) -> list[slice]:
    """The frames of each flight, counting any that the trajectory starts or ends in."""
    edges = trajectory.times[np.r_[0, trajectory.stages.ravel(), -1]].reshape(-1, 2)
    bounds = np.searchsorted(times, edges + np.array([-_SAME_TIME, _SAME_TIME]))
    return [slice(start, stop) for start, stop in bounds if stop - start > 2]


def to_motion(body: Body, trajectory: Trajectory, fps: float, steady_spin: bool = True) -> Motion:
    """Frames from the trajectory's start to its end.

    `steady_spin` turns the body slightly inside each flight, so that its angular momentum is
    constant between these very frames. Real-time playback goes without.
    """
    start, end = trajectory.times[[0, -1]]
    times = start + np.arange(int((end - start + _SAME_TIME) * fps) + 1) / fps
    positions, world, local = poses_at(_rig_of(body), track_of(trajectory), times)
    roots = positions[:, 0].copy()
    hips = body.humanoid.hips
    for air in _flight_frames(trajectory, times) if steady_spin else ():
        turns, com = steadying_turns(body, positions[air], world[air], 1 / fps)
        lever = positions[air, hips] - com
        roots[air] += rot.rotate(turns, lever) - lever
        local[air, hips] = rot.multiply(turns, local[air, hips])
    return Motion(body.skeleton, fps, roots, local)
