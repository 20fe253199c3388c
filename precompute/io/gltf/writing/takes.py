"""One exported animation, with its travel and turning moved onto a root bone on the floor."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from precompute.io.gltf.container.curve import Curve
from precompute.io.gltf.writing.figure import Figure
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.motion import Motion

_FLOOR = np.array([1.0, 0.0, 1.0])
_UPRIGHT = np.cos(np.radians(60) / 2) ** 2


class Take(NamedTuple):
    """`travel` and `turn` move the root bone. The rest are local, one curve for each joint."""

    name: str
    travel: Curve
    turn: Curve
    translations: Sequence[Curve]
    rotations: Sequence[Curve]


class KeyCurves(NamedTuple):
    """A motion as sparse keys, with `Motion`'s meanings. `fps` is the rate to read it back at.

    rotations, translations: one curve of (keys, joints, 4 or 3).
    """

    fps: float
    root_positions: Curve
    rotations: Curve
    translations: Curve | None = None


def take_of_motion(name: str, figure: Figure, motion: Motion) -> Take:
    """The root bone stays under the hips and faces their way, so the hips only rise, sink and tilt on it."""
    positions, world = motion.world()
    hips, times = figure.hips, motion.times
    travel = positions[:, hips] * _FLOOR
    turn = rot.yaw(_headings(rot.multiply(world[:, hips], rot.inverse(figure.mesh.bind_rotations[hips]))))
    bones = motion.skeleton.offsets if motion.translations is None else motion.translations
    translations, rotations = np.array(np.broadcast_to(bones, positions.shape)), motion.rotations.copy()
    translations[:, 0] = rot.rotate(rot.inverse(turn), motion.root_positions - travel)
    rotations[:, 0] = rot.multiply(rot.inverse(turn), rotations[:, 0])
    joints = _per_joint(Curve(times, translations)), _per_joint(Curve(times, rotations))
    return Take(name, Curve(times, travel), Curve(times, turn), *joints)


def take_of_keys(name: str, figure: Figure, keys: KeyCurves) -> Take:
    """The root bone travels but does not turn: a turn cannot be split off without changing the curves."""
    root, start = keys.root_positions, keys.root_positions.times[:1]
    bones = _per_joint(keys.translations or Curve(start, figure.skeleton.offsets[None]))
    translations = [_masked(root, 1 - _FLOOR), *bones[1:]]
    turn = Curve(start, rot.identity(1))
    return Take(name, _masked(root, _FLOOR), turn, translations, _per_joint(keys.rotations))


def _headings(turns: Floats) -> Floats:
    """Unwrapped twists (frames,) about +Y. A somersault has none when upside down, so that is bridged."""
    upright = np.flatnonzero(turns[:, 1] ** 2 + turns[:, 3] ** 2 > _UPRIGHT)
    if len(upright) == 0:
        return np.zeros(len(turns))
    twists = np.unwrap(2 * np.arctan2(turns[upright, 1], turns[upright, 3]))
    twists -= 2 * np.pi * np.round(twists[0] / (2 * np.pi))
    return np.asarray(np.interp(np.arange(len(turns)), upright, twists))


def _per_joint(curve: Curve) -> list[Curve]:
    return [curve.column(joint) for joint in range(curve.values.shape[1])]


def _masked(curve: Curve, mask: Floats) -> Curve:
    return curve._replace(
        values=curve.values * mask, rates=None if curve.rates is None else curve.rates * mask
    )
