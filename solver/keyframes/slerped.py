"""The methods whose keys are captured poses, joined by slerp: even spacing, and the paper's clustering.

The paper leaves its threshold to the user. Here it is searched for, to meet a count or a tolerance.
"""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from solver.body.arrays import Floats, Ints
from solver.keyframes.channels import poses_at
from solver.keyframes.clustering import Clustering, Clusters
from solver.keyframes.keys import Keys, even_frames
from solver.keyframes.repair import worst_per_span
from solver.keyframes.target import Target

_NARROWEST = 1e-6


def slerped_keys(target: Target, clusters: Clusters) -> Keys:
    """A reused pose still has its own root position."""
    roots = target.motion.root_positions[clusters.frames]
    poses = replace(poses_at(target.motion, clusters.founders), root_positions=roots)
    return Keys(clusters.frames, poses, len(target), smooth=False).as_stored()


def even_by_count(target: Target, count: int) -> Keys:
    frames = even_frames(len(target), count)
    return slerped_keys(target, Clusters(frames, frames))


def even_by_tolerance(target: Target, tolerance: float) -> Keys:
    too_few, enough = min(1, len(target) - 1), len(target)
    while enough - too_few > 1:
        count = (too_few + enough) // 2
        fits = target.worst_errors(even_by_count(target, count)).max() <= tolerance
        too_few, enough = (too_few, count) if fits else (count, enough)
    return even_by_count(target, enough)


def clustered_by_count(target: Target, clustering: Clustering, count: int) -> Keys:
    """Where no threshold gives `count` exactly, the worst frames make up the number."""
    if count == 1:
        return even_by_count(target, 1)
    tried = [clustering.at(clustering.widest, count)]

    def too_many(threshold: float) -> bool:
        tried.append(clustering.at(threshold, count))
        return len(tried[-1].frames) > count

    _bisect(too_many, clustering.widest, 24)
    clusters = max((one for one in tried if len(one.frames) <= count), key=lambda one: len(one.frames))
    while (missing := count - len(clusters.frames)) > 0:
        errors = target.worst_errors(slerped_keys(target, clusters))
        errors[clusters.frames] = -np.inf
        clusters = _with_own_poses(clusters, worst_per_span(clusters.frames, errors, -1.0, missing))
    return slerped_keys(target, clusters)


def clustered_by_tolerance(target: Target, clustering: Clustering, tolerance: float) -> Keys:
    """The widest threshold found to be within `tolerance`. Distance between poses cannot see a root that
    moves alone, so where even the narrowest fails, the worst frames become keys too."""

    def errors_of(clusters: Clusters) -> Floats:
        return target.worst_errors(slerped_keys(target, clusters))

    threshold = _bisect(
        lambda width: errors_of(clustering.at(width, len(target))).max() <= tolerance, clustering.widest, 10
    )
    clusters = clustering.at(threshold, len(target))
    while True:
        errors = errors_of(clusters)
        errors[clusters.frames[clusters.frames == clusters.founders]] = 0.0  # only rounding is left there
        if not len(trouble := worst_per_span(clusters.frames, errors, max(tolerance, 0.0))):
            return slerped_keys(target, clusters)
        clusters = _with_own_poses(clusters, trouble)


def _bisect(holds: Callable[[float], bool], widest: float, steps: int) -> float:
    """The widest threshold that `holds`, supposing that all narrower ones do."""
    low, high = _NARROWEST, widest
    for _ in range(steps):
        middle = float(np.sqrt(low * high))
        low, high = (middle, high) if holds(middle) else (low, middle)
    return low


def _with_own_poses(clusters: Clusters, frames: Ints) -> Clusters:
    merged, first = np.unique(np.concatenate([frames, clusters.frames]), return_index=True)
    return Clusters(merged, np.concatenate([frames, clusters.founders])[first])
