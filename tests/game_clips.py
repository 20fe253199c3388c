"""Clips as games have them, made from the bundled hop and the bundled key poses."""

from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np

from precompute.clips.splicing import com_of, joined, sampled, shifted, with_com
from precompute.io.gltf.writing.export import write_takes
from precompute.io.gltf.writing.figure import figure_of
from precompute.io.gltf.writing.takes import take_of_motion
from precompute.jumps.clip import load_clip
from precompute.jumps.jumps import find_jumps
from precompute.moves.building import bundled_scripts
from precompute.moves.keyed import keyed_draft
from solver.body.motion import Motion
from solver.strides.draft import node_times
from solver.strides.solve import solve_move


@cache
def body():
    return load_clip(Path("hop")).body


@cache
def jump():
    """One standing jump at 30 fps, and its take-off and touchdown."""
    hop = load_clip(Path("hop"))
    (takeoff, touchdown), (second, _) = find_jumps(hop).staging.flights
    motion = hop.motion[takeoff % 2 : (touchdown + second) // 2 + 1 : 2]
    settled = sampled(motion, np.full(8, len(motion) - 1.0))
    return joined(motion, settled), takeoff // 2, (touchdown - takeoff % 2 + 1) // 2


def flat_jump():
    """Its hips stay at one height in the air while its knees come up, as if an engine lifted it."""
    motion, takeoff, touchdown = jump()
    frames = np.arange(len(motion))
    tuck = np.sin(np.pi * np.clip((frames - takeoff) / (touchdown - takeoff), 0, 1)) ** 0.5
    crouch = int(com_of(body(), motion[:takeoff])[:, 1].argmin())
    air = sampled(motion, takeoff - tuck * (takeoff - crouch))
    within = ((frames > takeoff) & (frames < touchdown))[:, None]
    return replace(
        motion,
        root_positions=np.where(within, motion.root_positions[takeoff], motion.root_positions),
        rotations=np.where(within[..., None], air.rotations, motion.rotations),
    )


@cache
def move(kind, speed, laps=1):
    """The solved key poses nearest to that speed, at 30 fps; and their draft. A loop ends as it began."""
    script = min(
        (each for each in bundled_scripts() if each.kind == kind), key=lambda each: abs(each.speed - speed)
    )
    draft, com = solve_move(body(), keyed_draft(body(), script))
    times = node_times(draft.durations)
    nodes = with_com(body(), Motion(body().skeleton, 30.0, np.zeros_like(com), draft.rotations), com)
    lap = sampled(
        nodes, np.interp(np.linspace(0, times[-1], round(30 * times[-1]) + 1), times, range(len(times)))
    )
    more = (shifted(lap[1:], k * (com[-1] - com[0])) for k in range(1, laps))
    return joined(lap, *more), draft


def in_place(motion):
    roots = motion.root_positions
    return shifted(motion, -np.linspace(roots[0], roots[-1], len(roots)) * [1, 0, 1])


def idle():
    return sampled(jump()[0], np.zeros(20))


def write_library(path, **motions):
    """A skinned GLB with these animations, as another program would write it."""
    figure = figure_of(body().skeleton, body())._replace(borrowed=True)
    write_takes(path, figure, [take_of_motion(name, figure, each) for name, each in motions.items()], 30.0)
    return path
