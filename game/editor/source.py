"""The clip behind a recipe: the whole take, and the part in use prepared for the solver."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from game.editor.solved import Solved
from precompute.io.formats.motion_files import read_capture
from precompute.jumps.clip import clip_of
from precompute.jumps.jumps import Jumps, find_jumps
from precompute.jumps.recipe import Recipe
from solver.body.arrays import Floats, runs
from solver.control.pose.rig import Rig, rig_of
from solver.spacetime.clip.seed import Seed, facing
from solver.spacetime.clip.stages import Span
from solver.spacetime.edit import Edit
from solver.spacetime.solution import solve_edit
from solver.spacetime.warm_up import load_kernels


class Stance(NamedTuple):
    """A ground stage as captured.

    balls: (steps, 3), each footprint's offset from the `anchor`. headings: (steps,), radians.
    """

    anchor: Floats
    facing: float
    balls: Floats
    headings: Floats


@dataclass(frozen=True, eq=False)
class Source:
    """take: the whole file. jumps: the frames in use. unedited: those, solved as they are."""

    take: Jumps
    jumps: Jumps
    seed: Seed
    rig: Rig
    unedited: Solved

    @property
    def fps(self) -> float:
        return self.jumps.clip.motion.fps

    @property
    def flights(self) -> list[Span]:
        """In the file's frame numbers."""
        return self.jumps.in_file(self.jumps.staging.flights)

    def frame_at(self, node: float) -> int:
        """The file's frame that a node of any edit comes from."""
        return self.jumps.clip.first_frame + round(self.unedited.performance.time_at(node) * self.fps)

    def captured_pose(self, frame: int) -> tuple[Floats, Floats]:
        clip = self.take.clip
        index = min(max(frame - clip.first_frame, 0), len(clip.motion) - 1)
        positions, rotations = clip.motion[index : index + 1].world()
        return positions[0], rotations[0]

    @cached_property
    def stances(self) -> list[Stance]:
        seed, stances = self.seed, []
        for anchor, (first, last) in zip(seed.anchors, seed.stages, strict=True):
            planted = seed.nodes.contacts[first : last + 1]
            steps = [(first + (a + b) // 2, foot) for foot in (0, 1) for a, b in runs(planted[:, foot])]
            nodes, feet = np.transpose(steps)
            x, _, z = seed.feet.forwards[nodes, feet].T
            faces = float(facing(seed.body, seed.nodes.rotations[first or last]))
            stances.append(Stance(anchor, faces, seed.feet.balls[nodes, feet] - anchor, np.arctan2(x, z)))
        return stances


def load_source(recipe: Recipe, tell: Callable[[str], None], take: Jumps | None = None) -> Source:
    """Slow, and the first time on a machine very slow, of which `tell` hears. `take` is the whole take."""
    capture = read_capture(recipe.clip, recipe.options)
    jumps = recipe.jumps(capture)
    seed = recipe.seed(jumps)
    load_kernels(seed, tell)
    rig = rig_of(seed.body)
    take = take or find_jumps(clip_of(recipe.clip, capture, None))
    return Source(take, jumps, seed, rig, Solved(rig, Edit(), solve_edit(seed, Edit())))


def overlap(one: Span, other: Span) -> bool:
    return one[0] < other[1] and other[0] < one[1]


def with_range(recipe: Recipe, source: Source, start: int, stop: int) -> Recipe:
    """Flights that the user has placed stay placed, while they are inside the range."""
    flights = None
    if placed := recipe.flights:
        found = source.take.in_file(source.take.staging.flights)
        others = [flight for flight in found if not any(overlap(flight, mine) for mine in placed)]
        flights = tuple(sorted((a, b) for a, b in (*placed, *others) if start + 2 <= a and b < stop - 2))
    return replace(recipe, frames=slice(start, stop), flights=flights or None)


def boundary_limits(source: Source, boundary: int) -> Span:
    """The frames that a take-off (even numbers) or touchdown (odd) may be moved between."""
    frames = source.jumps.frames
    edges = [frames.start, *(frame for flight in source.flights for frame in flight), frames.stop - 1]
    return edges[boundary] + 2, edges[boundary + 2] - 2


def with_boundary(recipe: Recipe, source: Source, boundary: int, frame: int) -> Recipe:
    edges = [edge for flight in source.flights for edge in flight]
    edges[boundary] = frame
    flights = tuple(zip(edges[::2], edges[1::2], strict=True))
    return replace(recipe, frames=source.jumps.frames, flights=flights)
