"""Handing a flight's legs from IK back to their joint curves.

A blend's own joint curves conserve angular momentum well, but leave the feet a centimetre or two
off their footholds. Removing that error beside each contact would jerk the legs in mid-air. So
the corrections at take-off and at touchdown are carried through the whole flight instead.
"""

from solver.body.algebra import vec_at
from solver.body.arrays import Floats
from solver.body.compiled import formula
from solver.control.calling import inlined
from solver.control.family.track import GRIP, ROTATIONS, Track, ball_channel, leave_floor, sample, store
from solver.control.hop.state import AT_TAKE_OFF, AT_TOUCHDOWN, State
from solver.control.pose.posing import pose_body
from solver.control.pose.rig import Posture, Rig

_BALL = 3  # among a leg's joints


@formula
def carry(rig: Rig, state: State, track: Track, time: float, now: Floats) -> None:
    """Add the legs' corrections at `time`, in flight, to the channels `now`."""
    start = track.times[state.grounded]
    share = (time - start) / (track.times[state.last] - start)
    for part, joint in enumerate(rig.legs.flat):
        for k in range(4):
            early = state.corrections[AT_TAKE_OFF, part, k]
            late = state.corrections[AT_TOUCHDOWN, part, k]
            now[ROTATIONS + 4 * joint + k] += early + share * (late - early)


@formula
def _note_corrections(rig: Rig, row: Floats, pose: Posture, corrections: Floats) -> None:
    """What IK did to each leg joint's channels in `row` to give `pose`."""
    for part, joint in enumerate(rig.legs.flat):
        start = ROTATIONS + 4 * joint
        size = 0.0
        for k in range(4):
            size += pose.local[joint, k] * row[start + k]
        for k in range(4):
            corrections[part, k] = size * pose.local[joint, k] - row[start + k]


@inlined
def lift_off(rig: Rig, state: State, track: Track, now: Floats, pose: Posture) -> None:
    """At take-off: find the corrections, and let IK go within a node. `now` and `pose` are scratch."""
    take_off = state.grounded
    touchdown = state.last
    for node in range(take_off + 1, touchdown):
        for foot in range(2):
            track.values[node, GRIP + foot] = track.rates[node, GRIP + foot] = 0.0
    for end, edge in ((AT_TAKE_OFF, take_off), (AT_TOUCHDOWN, touchdown)):
        pose_body(rig, track.values[edge], pose)
        _note_corrections(rig, track.values[edge], pose, state.corrections[end])
    for edge, free in ((take_off, take_off + 1), (touchdown, touchdown - 1)):
        sample(track, free, track.times[free], now)
        carry(rig, state, track, track.times[free], now)
        pose_body(rig, now, pose)
        for foot in range(2):
            store(track.values[free], ball_channel(foot), vec_at(pose.positions, rig.legs[foot, _BALL]))
            if track.marks[edge, foot]:
                leave_floor(track, foot, edge, free)
