"""The file of solved skills that the trampoline game plays. Reading it needs no optimiser."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from precompute.io.bundled import asset_path
from precompute.io.formats.limits import check_version
from precompute.io.output import replacing
from solver.body.arrays import Floats

BAKED_SKILLS = asset_path("tricks", "baked.npz")
_VERSION = 1


class BakedSkill(NamedTuple):
    """Torque-free motion stays so at any speed, so a skill has no duration of its own.

    rotations: (samples, joints, 4), evenly spaced, of the bundled character facing +Z; signs are continuous.
    turns: (2,), its somersaults and twists.
    """

    rotations: Floats
    turns: Floats


def save_skills(path: Path, skills: Mapping[str, BakedSkill]) -> None:
    arrays: dict[str, Any] = {
        f"{name}.{field}": values.astype(np.float32)
        for name, skill in skills.items()
        for field, values in skill._asdict().items()
    }
    with replacing(path) as temporary:
        np.savez_compressed(temporary, version=_VERSION, names=list(skills), **arrays)


def load_skills(path: Path = BAKED_SKILLS) -> dict[str, BakedSkill]:
    with np.load(path) as stored:
        check_version(path, int(stored["version"]), _VERSION)
        return {
            str(name): BakedSkill(*(stored[f"{name}.{field}"].astype(float) for field in BakedSkill._fields))
            for name in stored["names"]
        }
