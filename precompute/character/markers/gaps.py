"""Filling the frames in which a marker was hidden."""

import numpy as np

from precompute.character.markers.points import cluster_poses
from solver.body import rotations as rot
from solver.body.arrays import Bools, Floats, runs

_BRIEF = 0.04  # seconds; a curve bridges such a gap better than the neighbours do
_COMPANIONS = 4
_MOST_STRETCH = 0.12  # deviation of a companion's distance, over that distance


def fill_gaps(points: Floats, fps: float) -> Floats:
    """(frames, markers, 3) without NaN; every marker must be seen at least once.

    A hidden marker rides on the visible markers that keep their distance from it best. Where there are
    too few, a cubic that does not overshoot bridges the gap.
    """
    filled, seen = points.copy(), ~np.isnan(points[..., 0])
    for marker in np.flatnonzero(~seen.all(0)):
        filled[:, marker] = _bridged(points[:, marker], seen[:, marker])
        companions = _companions(points, seen, int(marker))
        for start, last in runs(~seen[:, marker]):
            stop = last + 1
            ends = [frame for frame in (start - 1, stop) if 0 <= frame < len(points)]
            if len(ends) == 2 and stop - start <= _BRIEF * fps:
                continue
            visible = np.asarray(seen[max(0, start - 1) : stop + 1].all(0))
            carriers = [other for other in companions if visible[other]][:_COMPANIONS]
            if len(carriers) >= 3:
                filled[start:stop, marker] = _carried(points, int(marker), carriers, range(start, stop), ends)
    return filled


def _bridged(path: Floats, seen: Bools) -> Floats:
    from scipy.interpolate import PchipInterpolator

    frames = np.flatnonzero(seen)
    if len(frames) == 1:
        return np.tile(path[frames], (len(path), 1))
    curve = PchipInterpolator(frames, path[frames])
    return np.where(seen[:, None], path, curve(np.arange(len(path)).clip(frames[0], frames[-1])))


def _companions(points: Floats, seen: Bools, marker: int) -> list[int]:
    """Markers on the same part of the body, the most faithful first."""
    frames = np.flatnonzero(seen[:, marker])
    sample = points[frames[:: max(1, len(frames) // 200)]]
    distances = np.ma.masked_invalid(np.linalg.norm(sample - sample[:, [marker]], axis=2))
    mean, spread = distances.mean(0).filled(0.0), distances.std(0).filled(np.inf)
    ranked = np.argsort(spread + 0.02 * mean)
    return [int(other) for other in ranked if spread[other] < _MOST_STRETCH * mean[other]]


def _carried(points: Floats, marker: int, carriers: list[int], gap: range, ends: list[int]) -> Floats:
    """Carried from each end of the gap, and faded from one to the other so that neither end jumps."""
    paths = []
    for end in ends:
        reference = points[end, carriers]
        centres, turns = cluster_poses(points[gap.start : gap.stop, carriers], reference)
        paths.append(centres + rot.rotate(turns, points[end, marker] - reference.mean(0)))
    fade = np.linspace(0, 1, len(gap) + 2)[1:-1, None]
    return np.asarray((1 - fade) * paths[0] + fade * paths[-1])
