"""One move's key poses as a clip."""

from dataclasses import replace

import numpy as np

from precompute.character.keyposes.animate import with_toes
from precompute.clips.splicing import with_com
from precompute.moves.keyed import keyed_draft
from precompute.moves.script import MoveScript
from solver.body import rotations as rot
from solver.body.body import Body
from solver.body.motion import Motion
from solver.control.runner.moves.roles import GAITS
from solver.spacetime.clip.curves import interpolate, interpolate_rotations
from solver.strides.draft import node_times
from solver.strides.feet import feet_of
from solver.strides.solve import solve_move

_STRIDES = 3


def move_as_clip(body: Body, script: MoveScript, fps: float) -> Motion:
    """Solved, since key poses give the body no path. It travels along +Z, and a gait takes six steps."""
    draft, com = solve_move(body, keyed_draft(body, script))
    laps = _STRIDES if script.kind in GAITS else 1
    nodes = node_times(np.tile(draft.durations, laps))
    path = np.concatenate([com[:1], *(com[1:] + lap * (com[-1] - com[0]) for lap in range(laps))])
    poses = rot.continuous(np.concatenate([draft.rotations[:1], *[draft.rotations[1:]] * laps]))
    times = np.minimum(np.arange(int(nodes[-1] * fps + 1e-6) + 1) / fps, nodes[-1])
    motion = Motion(body.skeleton, fps, np.zeros((len(times), 3)), interpolate_rotations(nodes, poses, times))
    motion = with_com(body, motion, interpolate(nodes, path, times))
    feet = feet_of(body, *motion.world())
    return replace(motion, rotations=with_toes(body, motion.rotations, feet.pitches, feet.points[..., 1]))
