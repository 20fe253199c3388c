"""From a move's key poses to its draft, on any body."""

import numpy as np
from scipy.interpolate import CubicSpline, PchipInterpolator

from precompute.character.keyposes.animate import with_feet
from precompute.character.keyposes.script import HEELS
from precompute.character.keyposes.vocabulary import angle_columns, mirrored, pose
from precompute.moves.script import Keys, MoveScript
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.control.runner.moves.move_set import ATHLETE_LEG
from solver.control.runner.moves.roles import GAITS, KINDS, Beat
from solver.strides.draft import Draft, node_times


def keyed_draft(body: Body, script: MoveScript, variation: str = "", mirror: bool = False) -> Draft:
    """Key poses are timed for the athlete. Another body keeps its strides, measured in leg lengths.

    variation: one of the script's to add, without its tempo. mirror: start on the right foot.
    """
    beats, loops = KINDS[script.kind]
    durations = np.resize(script.durations, len(beats))
    times = node_times(durations)
    angles = _curves(script, script.keys, times)
    if variation:
        angles += _curves(script, script.variations[variation].keys, times)
    if mirror:
        angles = mirrored(angles)
        beats = tuple(Beat(beat.role, 1 - beat.side) for beat in beats)
    headings = angles[:, angle_columns("hip_twist")] * [1, -1]
    rotations = with_feet(body, pose(body, angles), headings, angles[:, HEELS])
    slowness = float(np.sqrt(body.leg_length / ATHLETE_LEG))
    return Draft(beats, loops, script.speed * slowness, durations * slowness, rotations)


def _curves(script: MoveScript, keys: Keys, times: Floats) -> Floats:
    """(times, angles). Each angle passes through the keys that name it.

    A gait's joints swing like pendulums. Other curves, and a foot's pitch, never overshoot a key.
    """
    at, angles = keys.times, keys.angles
    period = script.durations.sum()
    if script.kind in GAITS:
        at = np.r_[at, at + period]
        angles = np.concatenate([angles, mirrored(angles)])
        period *= 2
    if KINDS[script.kind].loops:
        at = np.r_[at - period, at, at + period]
        angles = np.tile(angles, (3, 1))
    curves = np.tile(keys.held, (len(times), 1))
    for column, values in enumerate(angles.T):
        named = ~np.isnan(values)
        if named.sum() > 1:
            is_smooth = script.kind in GAITS and column not in HEELS
            curve = (CubicSpline if is_smooth else PchipInterpolator)(at[named], values[named])
            curves[:, column] += curve(np.clip(times, at[named][0], at[named][-1]))
        elif named.any():
            curves[:, column] += values[named]
    return curves
