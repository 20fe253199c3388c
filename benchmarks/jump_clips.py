"""The CMU captures that the jump solver is measured on, and the edits that it is put through."""

import importlib.util
import sys
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from precompute.jumps.recipe import Recipe
from solver.body import rotations as rot
from solver.body.motion import Motion
from solver.spacetime.edit import Edit


class JumpClip(NamedTuple):
    """clearance: metres of foot height that the audit takes for a flight."""

    kind: str
    name: str
    frames: slice | None = None
    clearance: float = 0.08

    def recipe(self, shared: Path) -> Recipe:
        return Recipe(shared / "data" / "cmu" / f"{self.name}.bvh", self.frames)


REFERENCE = JumpClip("repeated", "49_02", slice(121, 345))
REFERENCE_EDIT = Edit(moves={0: (0.6, 0, -0.6), 2: (0.6, 0, -0.6)})
_STANDING = "13_32", "16_05", "16_07", "16_09", "16_10", "13_39", "13_41", "16_01", "16_03"
CLIPS = (
    REFERENCE,
    JumpClip("repeated", "49_02", slice(1001, 1141), 0.03),
    JumpClip("standing", "01_01", slice(361, 721)),
    *(JumpClip("standing", name) for name in _STANDING),
    *(JumpClip("running", name) for name in ("49_04", "127_21", "127_25")),
)


def sweep_edits(stage: int) -> dict[str, Edit]:
    """Of one landing and the flight before it."""
    moves = {a: tuple(rot.rotate(rot.yaw(np.radians(a)), [0, 0, 0.5])) for a in range(0, 360, 45)}
    return {
        **{f"0.5 m at {angle}°": Edit(moves={stage: move}) for angle, move in moves.items()},
        **{f"turn {angle}°": Edit(turns={stage: np.radians(angle)}) for angle in (90, -90, 180)},
        "0.3 m higher": Edit(apexes={stage - 1: 0.3}),
    }


def audit_motion(shared: Path, motion: Motion, **settings: float) -> dict[str, Any]:
    """The independent audit's verdict, without the round trip through a file."""
    if "audit" not in sys.modules:
        spec = importlib.util.spec_from_file_location("audit", shared / "tools" / "audit.py")
        assert spec and spec.loader
        sys.modules["audit"] = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(sys.modules["audit"])
    tool, skeleton, (positions, world) = sys.modules["audit"], motion.skeleton, motion.world()
    clip = tool.Clip(
        list(skeleton.names), list(skeleton.parents), positions, rot.to_matrix(world), 1 / motion.fps
    )
    return dict(tool.audit(clip, **settings))
