"""Rebuilds the trampoline game's skills from `assets/tricks`: `python -m precompute.tools.flight.bake`."""

from pathlib import Path

import numpy as np

from precompute.character.keyposes.character import bundled_body
from precompute.io.bundled import asset_path
from precompute.tools.flight.baked import BAKED_SKILLS, BakedSkill, save_skills
from precompute.tools.flight.tricks import SKILLS, read_trick
from solver.body import rotations as rot
from solver.flight.optimise import solve_flight

_SAMPLES = 137  # every 15 ms


def sources() -> dict[str, Path]:
    """The paper's seven skills, and the flights that link them."""
    paths = [asset_path("tricks", f"{name}.toml") for name in SKILLS]
    return {path.stem: path for path in paths + sorted(asset_path("tricks", "links").glob("*.toml"))}


def bake(path: Path) -> BakedSkill:
    body = bundled_body()
    flight = solve_flight(body, read_trick(path).key_poses(body)).after
    rotations = rot.continuous(flight.curves.rotations(np.linspace(0, flight.duration, _SAMPLES)))
    return BakedSkill(rotations, np.array(flight.turns().counts))


if __name__ == "__main__":
    save_skills(BAKED_SKILLS, {name: bake(path) for name, path in sources().items()})
    print(f"Wrote {BAKED_SKILLS}.")
