"""Mass properties: de Leva's (1996) segments fitted to a skeleton."""

from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.humanoid import Humanoid
from solver.body.t_pose import FORWARD, LEFT, UP


class SegmentShape(NamedTuple):
    """share: of the body's mass. centre: along the segment from its first end, as a share of its length.

    radii: of gyration about the sagittal, transverse and long axes, as shares of the length.
    """

    share: float
    centre: float
    radii: tuple[float, float, float]


# Adult males. Limbs are per side; the head and trunk run top-down.
DE_LEVA = {
    "head": SegmentShape(0.0694, 0.5002, (0.303, 0.315, 0.261)),
    "upper_trunk": SegmentShape(0.1596, 0.5066, (0.505, 0.320, 0.465)),
    "middle_trunk": SegmentShape(0.1633, 0.4502, (0.482, 0.383, 0.468)),
    "lower_trunk": SegmentShape(0.1117, 0.6115, (0.615, 0.551, 0.587)),
    "upper_arm": SegmentShape(0.0271, 0.5772, (0.285, 0.269, 0.158)),
    "forearm": SegmentShape(0.0162, 0.4574, (0.276, 0.265, 0.121)),
    "hand": SegmentShape(0.0061, 0.3624, (0.288, 0.235, 0.184)),
    "thigh": SegmentShape(0.1416, 0.4095, (0.329, 0.329, 0.149)),
    "shank": SegmentShape(0.0433, 0.4395, (0.251, 0.246, 0.102)),
    "foot": SegmentShape(0.0137, 0.4415, (0.257, 0.245, 0.124)),
}
REFERENCE_MASS = 73.0  # kg, de Leva's mean
# Heights above the hip joints, in units of the hip-to-shoulder distance (515 mm in de Leva's subject).
# Rigs often have zero-length spine and neck bones, so their own lengths are not used.
_TRUNK_LEVELS = {"lower_trunk": (0.283, 0.0), "middle_trunk": (0.703, 0.283), "upper_trunk": (1.173, 0.703)}
_HEAD_LENGTH = 0.472


class Segment(NamedTuple):
    """A body part carried by `joint`. `start` and `end` (3,) are its ends in the T-pose, world, metres."""

    name: str
    joint: int
    start: Floats
    end: Floats


class MassModel(NamedTuple):
    """Each joint's rigid body, in that joint's frame; most joints carry nothing.

    masses: (joints,), kg. centres: (joints, 3), metres. inertias: (joints, 3, 3), kg m², about the centre.
    """

    masses: Floats
    centres: Floats
    inertias: Floats


def segments(humanoid: Humanoid, at: Floats) -> Iterator[Segment]:
    """The body's parts, from T-pose joint positions `at` (joints, 3)."""
    hips = at[[leg.hip for leg in humanoid.legs]].mean(0)
    trunk = at[[arm.shoulder for arm in humanoid.arms]].mean(0) - hips
    for name, (top, bottom) in _TRUNK_LEVELS.items():
        middle = hips[1] + trunk[1] * (top + bottom) / 2
        below = [joint for joint in humanoid.spine if at[joint, 1] < middle and name != "lower_trunk"]
        yield Segment(name, [humanoid.hips, *below][-1], hips + top * trunk, hips + bottom * trunk)
    head = _HEAD_LENGTH * np.linalg.norm(trunk) * UP
    centre = at[humanoid.head] + 0.25 * head
    centre[1] = max(centre[1], hips[1] + 1.25 * trunk[1])
    yield Segment("head", humanoid.head, centre + head / 2, centre - head / 2)
    for shoulder, elbow, wrist in humanoid.arms:
        yield Segment("upper_arm", shoulder, at[shoulder], at[elbow])
        yield Segment("forearm", elbow, at[elbow], at[wrist])
        yield Segment("hand", wrist, at[wrist], at[wrist] + 0.7 * (at[wrist] - at[elbow]))
    for hip, knee, ankle, ball in humanoid.legs:
        yield Segment("thigh", hip, at[hip], at[knee])
        yield Segment("shank", knee, at[knee], at[ankle])
        length = 0.3 * np.linalg.norm(at[hip] - at[ankle])
        heel = at[ankle] + 0.5 * (at[ball] - at[ankle]) * UP - 0.22 * length * FORWARD
        yield Segment("foot", ankle, heel, heel + length * FORWARD)


def fit_masses(
    parts: Iterable[Segment], at: Floats, world: Floats, kilograms: Mapping[str, float] | None = None
) -> MassModel:
    """Lump `parts` onto their joints, whose T-pose positions are `at` and rotations `world`.

    `kilograms` replaces the mass of the named segments (per side for limbs).
    """
    masses, moments, spreads = np.zeros(len(at)), np.zeros((len(at), 3)), np.zeros((len(at), 3, 3))
    for name, joint, start, end in parts:
        shape, bone = DE_LEVA[name], end - start
        mass = (kilograms or {}).get(name, shape.share * REFERENCE_MASS)
        long = rot.unit(bone)
        sagittal = rot.unit(np.cross(long, LEFT if abs(long[0]) < 0.7 else UP))
        joint_from_world = rot.inverse(world[joint])
        axes = rot.rotate(joint_from_world, [sagittal, np.cross(long, sagittal), long])
        centre = rot.rotate(joint_from_world, start + shape.centre * bone - at[joint])
        inertia = axes.T @ np.diag(np.square(shape.radii) * (bone @ bone)) @ axes
        masses[joint] += mass
        moments[joint] += mass * centre
        spreads[joint] += mass * (second_moments(inertia) + np.outer(centre, centre))
    centres = moments / np.maximum(masses, 1e-12)[:, None]
    spreads -= moments[:, :, None] * centres[:, None, :]
    return MassModel(
        masses, centres, np.trace(spreads, axis1=1, axis2=2)[:, None, None] * np.eye(3) - spreads
    )


def second_moments(inertias: Floats) -> Floats:
    """Σ m r rᵀ (..., 3, 3) of bodies with these inertia tensors."""
    traces = np.trace(inertias, axis1=-2, axis2=-1)
    return np.asarray(0.5 * np.asarray(traces)[..., None, None] * np.eye(3) - inertias)
