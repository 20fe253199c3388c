"""Filtering and resampling of curves whose first axis is time. SciPy would slow every start."""

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats
from solver.body.splines import hermite_weights


def low_pass(values: Floats, fps: float, cutoff: float) -> Floats:
    """Zero-phase windowed-sinc filter. The ends are reflected through themselves, which keeps their slope."""
    if cutoff >= fps / 2 or len(values) < 3:
        return values
    reach = int(np.ceil(1.5 * fps / cutoff))
    lags = np.arange(-reach, reach + 1)
    taps = np.sinc(2 * cutoff / fps * lags) * np.cos(0.5 * np.pi * lags / (reach + 1)) ** 2
    padded = np.pad(values, [(reach, reach)] + [(0, 0)] * (values.ndim - 1), "reflect", reflect_type="odd")
    return np.asarray(
        np.lib.stride_tricks.sliding_window_view(padded, len(taps), axis=0) @ (taps / taps.sum())
    )


def interpolate(times: Floats, values: Floats, at: Floats) -> Floats:
    """The smooth cubic through `values` (times, ...), evaluated `at` other times within their range."""
    rates = np.gradient(values, times, axis=0)
    k = np.clip(np.searchsorted(times, at, side="right") - 1, 0, len(times) - 2)
    step = times[k + 1] - times[k]
    weights = np.reshape(hermite_weights((at - times[k]) / step, step), (4, -1) + (1,) * (values.ndim - 1))
    return np.asarray((weights * np.stack([values[k], rates[k], values[k + 1], rates[k + 1]])).sum(0))


def interpolate_rotations(times: Floats, rotations: Floats, at: Floats) -> Floats:
    return rot.normalise(interpolate(times, rot.continuous(rotations), at))


def on_ground(contacts: Bools) -> Bools:
    """(frames,): whether either foot is planted."""
    return contacts[:, 0] | contacts[:, 1]
