"""Between trajectories and the channels of a track."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats, Ints, dense
from solver.body.splines import smoothstep
from solver.body.trajectory import Trajectory
from solver.control.family.track import (
    COM,
    EDGE,
    FEET,
    GRIP,
    HEADING,
    MARK_COLUMNS,
    ROTATIONS,
    STEP,
    TAKE_OFF,
    TOUCHDOWN,
    VELOCITY,
    Span,
    Track,
    set_rates,
)

# Nodes from a contact to where its grip has gone.
_QUICKEST_RELEASE = 3
_SLOWEST_RELEASE = 7


def marks_of(trajectory: Trajectory) -> Ints:
    marks = np.zeros((len(trajectory.contacts), MARK_COLUMNS), np.int8)
    marks[:, :EDGE] = trajectory.contacts
    first, last = trajectory.stages.T
    marks[first[first > 0], EDGE] = TOUCHDOWN
    marks[last[last < len(marks) - 1], EDGE] = TAKE_OFF
    return marks


def _grip(contacts: Bools) -> Floats:
    """(nodes, 2): 1 up to a node away from a contact, then easing off, to be gone by the middle of a flight.

    A quick release would jerk the legs by the error of the blend, and with them the angular momentum.
    """
    nodes = np.arange(len(contacts), dtype=float)[:, None]
    since = nodes - np.maximum.accumulate(np.where(contacts, nodes, -np.inf))
    until = np.minimum.accumulate(np.where(contacts, nodes, np.inf)[::-1])[::-1] - nodes
    release = np.clip(np.floor((since + until - 1) / 2), _QUICKEST_RELEASE, _SLOWEST_RELEASE)
    return np.asarray(smoothstep(np.clip((release - np.minimum(since, until)) / (release - 1), 0.0, 1.0)))


def pack(trajectory: Trajectory, dtype: type = np.float64) -> Floats:
    """(..., nodes, channels), for one trajectory or for the samples of a family."""
    shape = trajectory.times.shape
    rotations = trajectory.rotations.reshape(*shape, -1)
    values: Floats = np.empty((*shape, ROTATIONS + rotations.shape[-1]), dtype)
    values[..., COM:HEADING] = trajectory.com
    values[..., HEADING] = trajectory.heading
    values[..., FEET:GRIP] = trajectory.footholds.reshape(*shape, 6)
    values[..., GRIP:VELOCITY] = _grip(trajectory.contacts)
    values[..., VELOCITY:STEP] = trajectory.com_velocity
    values[..., STEP] = np.diff(trajectory.times, prepend=0.0)
    values[..., ROTATIONS:] = rotations
    return values


def unpack(track: Track, like: Trajectory) -> Trajectory:
    """The track's nodes, with the stages of `like`."""
    values = track.values
    return like._replace(
        times=track.times,
        com=values[:, COM:HEADING],
        com_velocity=track.rates[:, COM:HEADING],
        heading=values[:, HEADING],
        rotations=rot.normalise(values[:, ROTATIONS:].reshape(len(values), -1, 4)),
        footholds=values[:, FEET:GRIP].reshape(-1, 2, 3),
    )


def track_of(trajectory: Trajectory) -> Track:
    values = pack(trajectory._replace(rotations=rot.continuous(trajectory.rotations)))
    track = Track(dense(trajectory.times), values, np.empty_like(values), marks_of(trajectory))
    track.rates[:, COM:HEADING] = trajectory.com_velocity
    set_rates(track, Span(0, len(values) - 1), values.shape[1] - 1)
    return track
