"""Working out a file's unit and up axis from the body in it."""

import math
from collections.abc import Iterable

import numpy as np

from precompute.character.rig.shape import Shape
from precompute.io.formats.axes import UP_AXES
from precompute.io.formats.reading import Reading, ReadOptions
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.humanoid import Humanoid
from solver.body.kinematics import forward_kinematics
from solver.body.motion import Motion

UNITS = {"m": 1.0, "dm": 0.1, "cmu": 0.0254 / 0.45, "in": 0.0254, "cm": 0.01, "mm": 0.001}
_UNIT_NAMES = dict(
    zip(
        UNITS.values(),
        ("metres", "decimetres", "CMU units", "inches", "centimetres", "millimetres"),
        strict=True,
    )
)
_USUAL_LEG = 0.85  # metres from hip to ankle
_HUMAN_LEGS = (0.5, 1.15)
_POSSIBLE_LEGS = (0.15, 3.0)  # of any character, a cartoon included
_TUMBLING = 0.55  # a mean direction shorter than this is a somersault's, which points nowhere


def calibrate(
    reading: Reading, humanoid: Humanoid | None, options: ReadOptions
) -> tuple[float, str, tuple[str, ...]]:
    """Metres per unit and the up axis, and a sentence for each that neither the user nor the file gave."""
    shape, notes = Shape(reading.motion), []
    unit, up = options.unit or reading.unit, options.up or reading.up
    leg = None if humanoid is None else _leg_length(shape, humanoid)
    if unit and leg and not options.unit and not _POSSIBLE_LEGS[0] < leg * unit < _POSSIBLE_LEGS[1]:
        notes.append(f"The file's own unit would make the legs {leg * unit:.3g} m long.")
        unit = None
    if unit is None:
        unit, reason = _guess_unit(shape, leg)
        size = _UNIT_NAMES.get(unit, "a scale of its own")
        notes.append(f"Assumed {size} ({unit:.5g} m per unit), {reason}; --unit overrides it.")
    if up is None:
        up = "y" if humanoid is None else _guess_up(shape, humanoid)
        notes.append(f"Assumed that {up.upper()} is up; --up overrides it.")
    return unit, up, tuple(notes)


def depth_underground(motion: Motion, humanoid: Humanoid) -> float:
    """Metres by which the floor lies below 0, if the body is mostly sunk to its thighs or deeper; else 0.

    That is how a file looks whose root positions count from the root's rest place.
    """
    shape = Shape(motion)
    lowest = shape.at[:, [joint for leg in humanoid.legs for joint in leg]][..., 1].min(1)
    sunk = max(lowest[0], np.median(lowest)) < -0.6 * _leg_length(shape, humanoid)
    return float(-np.percentile(lowest, 20)) if sunk else 0.0


def _nearest(units: Iterable[float], wanted: float) -> float:
    return min(units, key=lambda unit: abs(math.log(unit / wanted)))


def _leg_length(shape: Shape, humanoid: Humanoid) -> float:
    return sum(shape.distance(*leg[:2]) + shape.distance(*leg[1:3]) for leg in humanoid.legs) / 2


def _guess_unit(shape: Shape, leg: float | None) -> tuple[float, str]:
    if leg is None:
        size = float(np.median(np.ptp(shape.at, axis=1).max(1)))
        unit = _nearest(UNITS.values(), 1.6 / size) if size > 1e-9 else UNITS["cm"]
        return unit, f"which makes the skeleton {size * unit:.2f} m across"
    wanted = _USUAL_LEG / max(leg, 1e-9)
    likely = [unit for unit in UNITS.values() if _HUMAN_LEGS[0] <= leg * unit <= _HUMAN_LEGS[1]]
    unit = _nearest(likely, wanted) if likely else float(f"{wanted:.3g}")
    return unit, f"which makes the legs {leg * unit:.2f} m long"


def _guess_up(shape: Shape, humanoid: Humanoid) -> str:
    """The way that the body mostly points, unless it is lying on the floor that its rest pose implies."""
    skeleton = shape.skeleton
    rest = forward_kinematics(skeleton, np.zeros(3), rot.identity(1, len(skeleton)))[0]
    moving, resting = (nearest_axis(_headwards(at, humanoid).mean(0)) for at in (shape.at, rest))
    if np.linalg.norm(_headwards(shape.at, humanoid).mean(0)) < _TUMBLING:
        moving = resting
    body = shape.at[:, skeleton.subtree(humanoid.hips)]
    return min((moving, resting, "y"), key=lambda axis: _floor_error(body, axis, axis == moving))


def _floor_error(body: Floats, axis: str, favoured: bool) -> float:
    """How far the body's lowest point strays from zero, if `axis` is up."""
    lowest = float(np.median(np.abs((body @ UP_AXES[axis]).min(1))))
    size = float(np.median(np.ptp(body, axis=1).max(1)))
    return min(lowest, 0.06 * size) - 0.02 * size if favoured else lowest


def _headwards(at: Floats, humanoid: Humanoid) -> Floats:
    shoulders = at[:, [arm.shoulder for arm in humanoid.arms]].mean(1)
    return rot.unit(shoulders - at[:, [leg.ankle for leg in humanoid.legs]].mean(1))


def nearest_axis(direction: Floats) -> str:
    return max(("y", *UP_AXES), key=lambda axis: float(direction @ UP_AXES[axis]))
