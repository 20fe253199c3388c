"""Bodies described in TOML: a height, a mass, and any segment's own mass and inertia."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.character.keyposes.character import bundled_body
from precompute.io.bundled import bundled_files, bundled_or_own
from precompute.io.formats.text.toml_table import Table, read_table
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.mass import DE_LEVA, REFERENCE_MASS, fit_masses, segments
from solver.body.t_pose import UP

_SINGLE = ("head", "upper_trunk", "middle_trunk", "lower_trunk")


class Physique(NamedTuple):
    """
    height: metres. kilograms: of every segment in `DE_LEVA`, per side.
    gyration: for some segments, squared radii (3,) about the left, long and forward axes, in heights².
    """

    name: str
    height: float
    kilograms: dict[str, float]
    gyration: dict[str, Floats]


def read_physique(name: str | Path) -> Physique:
    """A bundled body by its name, or a TOML file."""
    table = read_table(bundled_or_own(name, "bodies", "body"))
    table.only("based_on", "height", "mass", "segments")
    base = _base(table)
    height = table.number("height", base.height, within=(0.5, 2.8))
    kilograms, gyration = dict(base.kilograms), dict(base.gyration)
    named = table.table("segments").only(*DE_LEVA).tables()
    for segment, fields in named.items():
        fields.only("mass", "inertia")
        kilograms[segment] = fields.positive("mass", kilograms[segment])
        if "inertia" in fields:
            gyration[segment] = _inertia(fields) / kilograms[segment] / height**2
    if "mass" in table:
        kilograms |= _share_the_rest(table, kilograms, [s for s in named if "mass" in named[s]])
    return Physique(table.path.stem, height, kilograms, gyration)


def build_body(physique: Physique, rig: Body | None = None) -> Body:
    """The physique's masses on a capture's `rig`, or else on the bundled athlete scaled to its height."""
    if rig is None:
        rig = bundled_body()
        offsets = rig.skeleton.offsets * physique.height / _bundled_height()
        rig = replace(rig, skeleton=replace(rig.skeleton, offsets=offsets))
    body = rig.with_masses(physique.kilograms)
    (at, world), inertias = body.t_pose_world, body.mass.inertias.copy()
    for part in segments(body.humanoid, at):
        if part.name in physique.gyration:
            bone = part.end - part.start
            along = rot.swing(UP, bone * np.copysign(1.0, bone[1]))
            axes = rot.to_matrix(rot.multiply(rot.inverse(world[part.joint]), along))
            moments = physique.kilograms[part.name] * physique.gyration[part.name] * physique.height**2
            inertias += -fit_masses([part], at, world, physique.kilograms).inertias
            inertias[part.joint] += axes * moments @ axes.T
    return replace(body, mass=body.mass._replace(inertias=inertias))


def _bundled_height() -> float:
    body = bundled_body()
    return float(body.skeleton.offsets[0, 1] + body.t_pose_world[0][:, 1].max())


def _base(table: Table) -> Physique:
    if "based_on" in table:
        return read_physique(table.choice("based_on", bundled_files("bodies")))
    kilograms = {name: shape.share * REFERENCE_MASS for name, shape in DE_LEVA.items()}
    return Physique("", _bundled_height(), kilograms, {})


def _inertia(fields: Table) -> Floats:
    moments = np.array(fields.numbers("inertia", 3))
    if moments.min() <= 0:
        raise fields.error("every moment of inertia must be above zero; give three in kg m²")
    if 2 * moments.max() > 1.02 * moments.sum():  # the allowance is for rounded figures
        raise fields.error("no solid has one moment of inertia above the sum of the other two; check them")
    return moments


def _share_the_rest(table: Table, kilograms: dict[str, float], given: list[str]) -> dict[str, float]:
    """Scale the segments whose masses are not `given`, so that the whole body weighs `mass`."""
    totals = {name: mass * (1 if name in _SINGLE else 2) for name, mass in kilograms.items()}
    fixed, others = sum(totals[name] for name in given), [name for name in totals if name not in given]
    rest = table.positive("mass") - fixed
    if rest <= 0 if others else abs(rest) > 0.05:
        raise table.error(f"the segments given weigh {fixed:g} kg together; correct 'mass' or leave it out")
    return {name: kilograms[name] * rest / (sum(totals.values()) - fixed) for name in others}
