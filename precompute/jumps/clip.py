"""A clip: part of a capture of a human, ready for the solver."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.character.rig.feet import with_feet
from precompute.character.rig.loose_hips import with_carried_hips
from precompute.clips.gait import Gait, find_gait
from precompute.clips.restoring import Hints, restore
from precompute.clips.splicing import joined
from precompute.io.formats.motion_files import Capture, ReadOptions, read_capture
from precompute.io.gltf.animation.library import named_like_a_jump
from solver.body import rotations as rot
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.motion import Motion
from solver.spacetime.clip.stages import Span

_FILTERED_RATE = 50.0  # frames a second


class Clip(NamedTuple):
    """motion: rigid, and cut to the frames asked for. first_frame: the file's number for its frame 0.

    notes: sentences about what was assumed. take: the rigid motion of the whole file, with what a game
    clip lacks restored. true_seconds: as in `Reading`. in_place, made_up: as in `Restored`.
    restored_flight: the one that restoring gave it, in the take's frames.
    called_a_jump: its name says so.
    """

    path: Path
    motion: Motion
    body: Body
    first_frame: int
    notes: tuple[str, ...]
    take: Motion
    true_seconds: bool = False
    in_place: bool = False
    made_up: bool = False
    restored_flight: Span | None = None
    called_a_jump: bool = False

    def gait(self) -> Gait | None:
        return find_gait(self.body, self.motion, self.in_place)

    def with_margins(self, seconds: float) -> tuple[Motion, slice]:
        """The clip with what the take has on either side, reference pose apart, and where it lies in that."""
        margin, first = round(seconds * self.motion.fps), self.first_frame
        start, stop = min(first, max(first - margin, reference_frames(self.take))), first + len(self.motion)
        wider = replace(self.take[start : stop + margin], fps=self.motion.fps)
        return wider, slice(first - start, stop - start)


def load_clip(path: Path, frames: slice | None = None, options: ReadOptions = ReadOptions()) -> Clip:
    """Without `frames`, all but a reference pose at the start. The body is fitted to the whole take."""
    return clip_of(path, read_capture(path, options), frames)


def clip_of(path: Path, capture: Capture, frames: slice | None) -> Clip:
    whole, humanoid, notes = capture.motion, capture.humanoid, capture.notes
    if humanoid is None:
        raise InputError(capture.not_humanoid)
    lead_in = reference_frames(whole)
    if frames is None and lead_in:
        notes += (f"Left out the reference pose before frame {lead_in}, which is not part of the motion.",)
    carried = with_carried_hips(whole, humanoid)
    if carried is not whole:
        name = whole.skeleton.names[humanoid.hips]
        notes += (f"The legs slide against the joint {name}, so it now rides between them as the hips.",)
    footless = carried.rigid(humanoid.hips)
    rigid, humanoid = with_feet(footless, humanoid)
    if rigid is not footless:
        notes += ("The rig's feet have no length, so an End Site now marks the ball of each foot.",)
    moving = rigid[lead_in:]
    body = Body.fit(moving, humanoid)
    seams = tuple(seam - lead_in for seam in capture.seams)
    called_a_jump = named_like_a_jump(capture.title)
    restored = restore(body, moving, Hints(capture.true_seconds, seams, called_a_jump))
    take = rigid if restored.motion is moving else joined(rigid[:lead_in], restored.motion)
    chosen = frames_within(path, frames or slice(lead_in, None), len(take))
    return Clip(
        path,
        take[chosen],
        body,
        chosen.start,
        notes + restored.notes,
        take,
        capture.true_seconds,
        restored.in_place,
        restored.made_up,
        restored.flight and (restored.flight[0] + lead_in, restored.flight[1] + lead_in),
        called_a_jump,
    )


def frames_within(path: Path, frames: slice | None, count: int) -> slice:
    """`frames` with plain bounds, as Python would slice `count` frames; refuses an empty range."""
    start, stop, _ = (frames or slice(None)).indices(count)
    if stop <= start:
        raise InputError(f"{path} has {count} frames and --frames selects none; choose within 0:{count}.")
    return slice(start, stop)


def reference_frames(motion: Motion) -> int:
    """How many frames at the start hold a pose, such as a T-pose, from which the motion jumps away."""
    start = motion[:16]
    if len(start) < 10:
        return 0
    steps = rot.angle_between(start.rotations[:-1], start.rotations[1:]).sum(1)
    usual = np.median(steps[5:])
    if steps[0] < max(5 * usual, np.radians(60)):
        return 0
    if motion.fps < _FILTERED_RATE:  # here a quick start makes steps as large, but more than one
        return int(steps[0] > 4 * steps[1])
    if steps[0] < 0.8 * steps[:5].max():  # a body gathers speed
        return 0
    # Some converters filter the curves, which smears the jump over a few frames.
    return int(np.cumprod(steps[:5] > max(2.2 * usual, np.radians(45))).sum())
