"""Working out a file's unit and up axis from the body in it."""

import math
from collections.abc import Iterable

import numpy as np

from precompute.character.rig.shape import Shape
from precompute.io.formats.axes import UP_AXES, to_file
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
_STUBBY = 1.25  # trunk over leg; a person has 0.8
_CARTOON_HEIGHTS = (0.7, 1.9)  # metres from ankle to head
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
        unit, reason = (humanoid and _cartoon_unit(shape, humanoid)) or _guess_unit(shape, leg)
        size = _UNIT_NAMES.get(unit, "a scale of its own")
        notes.append(f"Assumed {size} ({unit:.5g} m per unit), {reason}; --unit overrides it.")
    if up and humanoid and not options.up and _stands_otherwise(shape, humanoid, up):
        notes.append(f"With the file's own {up.upper()} up, the body would lie half under the floor.")
        up = None
    if up is None:
        up = "y" if humanoid is None else _guess_up(shape, humanoid)
        notes.append(f"Assumed that {up.upper()} is up; --up overrides it.")
    return unit, up, tuple(notes)


def flags_to_read_back(motion: Motion, humanoid: Humanoid | None) -> str:
    """Those that a BVH of `motion` needs, since it holds no unit and no up axis; often none."""
    style = motion.skeleton.style
    unit, up, _ = calibrate(Reading(to_file(motion)), humanoid, ReadOptions())
    name = next((name for name, size in UNITS.items() if size == style.metres_per_unit), None)
    flags = [] if up == style.up_axis else [f"--up={style.up_axis}"]
    if not math.isclose(unit, style.metres_per_unit, rel_tol=0.01):
        flags.insert(0, f"--unit {name or format(style.metres_per_unit, '.5g')}")
    return " ".join(flags)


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
    return (
        sum(shape.distance(leg.hip, leg.knee) + shape.distance(leg.knee, leg.ankle) for leg in humanoid.legs)
        / 2
    )


def _cartoon_unit(shape: Shape, humanoid: Humanoid) -> tuple[float, str] | None:
    """For a body whose legs are far shorter than its trunk, and so are no measure of its size."""
    leg, trunk = _leg_length(shape, humanoid), shape.distance(humanoid.legs[0].hip, humanoid.head)
    if trunk <= _STUBBY * leg:
        return None
    unit = _nearest(UNITS.values(), np.sqrt(np.prod(_CARTOON_HEIGHTS)) / (leg + trunk))
    height = (leg + trunk) * unit
    likely = _CARTOON_HEIGHTS[0] <= height <= _CARTOON_HEIGHTS[1]
    return (unit, f"which makes the body {height:.2f} m from ankle to head") if likely else None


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
    moving = nearest_axis(_headwards(shape.at, humanoid).mean(0))
    resting = nearest_axis(_rest_headwards(shape, humanoid))
    if np.linalg.norm(_headwards(shape.at, humanoid).mean(0)) < _TUMBLING:
        moving = resting
    body = shape.at[:, skeleton.subtree(humanoid.hips)]
    return min((moving, resting, "y"), key=lambda axis: _floor_error(body, axis, axis == moving))


def _stands_otherwise(shape: Shape, humanoid: Humanoid, up: str) -> bool:
    """Whether it stands on a floor along another axis. One that only lies down stays above its floor."""
    axis = nearest_axis(_headwards(shape.at, humanoid).mean(0))
    body, leg = shape.at[:, shape.skeleton.subtree(humanoid.hips)], _leg_length(shape, humanoid)
    on_that_floor = abs(np.percentile((body @ UP_AXES[axis]).min(1), 10)) < 0.15 * leg
    in_this_one = (body @ UP_AXES[up]).min() < -0.15 * leg
    rests_so = nearest_axis(_rest_headwards(shape, humanoid)) == axis
    return bool(axis != up and rests_so and on_that_floor and in_this_one)


def _rest_headwards(shape: Shape, humanoid: Humanoid) -> Floats:
    rest = forward_kinematics(shape.skeleton, np.zeros(3), rot.identity(1, len(shape.skeleton)))[0]
    return np.asarray(_headwards(rest, humanoid)[0])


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
