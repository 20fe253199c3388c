"""Whether a file works with no flag. Each function returns what is wrong, or an empty string."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from hangtime import Character, Moves
from precompute.character.rig.names import is_ornament
from precompute.io.formats.reading import ReadOptions
from precompute.io.gltf.character.avatar_file import load_avatar
from precompute.jumps.clip import Clip
from precompute.jumps.recipe import Recipe
from precompute.moves.from_clips import given_clip
from solver.body.body import Body
from solver.body.momentum import GRAVITY
from solver.spacetime.edit import Edit
from solver.spacetime.solution import solve_edit
from tests.packs.rigs import Bone

_AIR_SLACK = 0.17  # s
_HARDEST = 8.0  # body weights
_PACE_SLACK = 0.12


def jump_fault(path: Path, seconds: float | None) -> str:
    """It must be found, with about that time in the air, and solve with forces that legs can bear."""
    recipe = Recipe(path)
    jumps = recipe.jumps()
    found = max(last - first for first, last in jumps.staging.flights) / jumps.clip.motion.fps
    solution = solve_edit(recipe.seed(jumps), Edit())
    if not solution.converged:
        return "the edit does not converge"
    if seconds is not None and abs(found - seconds) > _AIR_SLACK:
        return f"{found:.2f} s in the air, not {seconds:.2f}"
    force = solution.demands.force.max()
    return f"pushes {force:.0f} body weights" if force > _HARDEST else ""


def pace_of(clip: Clip) -> float:
    """The gait's speed over √(gravity · leg length), which is the same at any size; 0 if it has none."""
    gait = clip.gait()
    return gait.speed / float(np.sqrt(GRAVITY * clip.body.leg_length)) if gait and gait.forwards else 0.0


def gait_fault(path: Path, kind: str, pace: float) -> str:
    found = pace_of(given_clip(path, kind, ReadOptions(), None))
    return f"a {kind} at {found / pace:.0%} of its speed" if abs(found / pace - 1) > _PACE_SLACK else ""


def _anatomy_fault(found: Body, truth: Body, bones: Sequence[Bone]) -> str:
    """The limbs, the head and the hips must be on bones that those parts of `truth` carry."""
    by_name = {bone.name: bone for bone in bones}

    def parts(body: Body) -> list[int]:
        humanoid = body.humanoid
        return [humanoid.head, *(joint for limb in (*humanoid.legs, *humanoid.arms) for joint in limb[:3])]

    at = truth.t_pose_world[0]
    for ours, theirs in zip(parts(found), parts(truth), strict=True):
        bone = by_name.get(found.skeleton.names[ours])
        if bone is None or np.linalg.norm(bone.at - at[theirs]) > 0.01:
            return f"{found.skeleton.names[ours]} is taken for {truth.skeleton.names[theirs]}"
    hips = by_name.get(found.skeleton.names[found.humanoid.hips])
    return "" if hips and hips.carrier >= 0 else "the root is taken for the hips"


def rig_fault(run: Path, truth: Body, bones: Sequence[Bone]) -> str:
    return _anatomy_fault(given_clip(run, "run", ReadOptions(), None).body, truth, bones)


def skin_fault(path: Path, truth: Body, bones: Sequence[Bone]) -> str:
    return _anatomy_fault(load_avatar(path).body, truth, bones)


def play_fault(walk: Path, run: Path, jump: Path) -> str:
    """It must run up to speed and leap, with no joint under the floor. Cloth is left to the engine."""
    moves = Moves.from_clips(walk=walk, run=run, jump=jump)
    character = Character(moves)
    firm = [not is_ornament(name) for name in moves.joint_names]
    heights = np.array(
        [character.step(1 / 60, (0, 1), 180 < tick < 210).positions[firm, 1] for tick in range(300)]
    )
    if not heights.min() > -0.015 * heights[0].max():
        return f"a joint is {-1000 * heights.min():.0f} mm under the floor"
    return "" if heights.min(1).max() > 0.1 * heights[0].max() else "it does not leave the ground"
