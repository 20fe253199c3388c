"""Keys as glTF curves, which an engine replays exactly as `Keys.recover` does."""

from dataclasses import replace

import numpy as np

from precompute.io.gltf.container.curve import Curve
from precompute.io.gltf.writing import takes
from precompute.io.gltf.writing.figure import Figure
from solver.body.arrays import Floats
from solver.body.motion import Motion
from solver.keyframes.channels import poses_at
from solver.keyframes.extract import Extractor
from solver.keyframes.keys import Keys


def as_curves(keys: Keys) -> takes.KeyCurves:
    if len(keys) == 1 < keys.length:  # an animation lasts until its last key
        held = poses_at(keys.poses, np.zeros(2, np.int64))
        keys = replace(keys, frames=np.array([0, keys.length - 1]), poses=held)
    poses, times = keys.poses, keys.frames / keys.poses.fps
    root_rates, turn_rates, offset_rates = keys.rates() if keys.smooth else (None, None, None)

    def curve(values: Floats, rates: Floats | None) -> Curve:
        return Curve(times, values, None if rates is None else np.stack([rates, rates], axis=1))

    offsets = None if poses.translations is None else curve(poses.translations, offset_rates)
    root, turns = curve(poses.root_positions, root_rates), curve(poses.rotations, turn_rates)
    return takes.KeyCurves(poses.fps, root, turns, offsets)


def take_within(name: str, figure: Figure, motion: Motion, tolerance: float | None) -> takes.Take:
    """Every frame or, given a `tolerance` in metres, only the keys that it needs."""
    if tolerance is None:
        return takes.take_of_motion(name, figure, motion)
    return takes.take_of_keys(name, figure, as_curves(Extractor(motion).by_tolerance(tolerance)))
