"""Bone tips that an exporter has made a hundred times too long, by scaling them twice."""

from dataclasses import replace

import numpy as np

from precompute.io.formats.reading import Reading

_FEWEST = 12  # inner joints; a smaller skeleton is no body, and may have any proportions
_USUAL_TIP = 0.05  # of the body's size


def with_short_tips(reading: Reading) -> Reading:
    """Such tips would hide the body's shape and size. They keep their direction."""
    motion, skeleton = reading.motion, reading.motion.skeleton
    lengths = np.linalg.norm(skeleton.offsets, axis=1)
    inner = np.zeros(len(skeleton), bool)
    inner[skeleton.parents[1:][~skeleton.end_sites[1:]]] = True
    if inner.sum() < _FEWEST or not len(motion):
        return reading
    size = np.linalg.norm(np.ptp(motion[:1].world()[0][0, inner], axis=0))
    if not 0 < 1.5 * size < lengths[~inner].max():
        return reading
    factors = np.where(~inner & (lengths > 0.3 * size), _USUAL_TIP * size / lengths.clip(1e-12), 1.0)[:, None]
    shortened = replace(
        motion,
        skeleton=replace(skeleton, offsets=skeleton.offsets * factors),
        translations=None if motion.translations is None else motion.translations * factors,
    )
    said = "Shortened the bone tips that were longer than the whole body."
    return reading._replace(motion=shortened, notes=(*reading.notes, said))
