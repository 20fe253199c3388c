"""The motion that gets keyed: any skeleton or marker set, with its bones as the file has them."""

from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from precompute.character.markers.tree_fit import fit_tree
from precompute.io.formats.motion_files import ReadOptions, read_capture
from precompute.jumps.clip import frames_within, reference_frames
from solver.body.errors import InputError
from solver.body.humanoid import Humanoid
from solver.body.motion import Motion


class Source(NamedTuple):
    """first_frame: the file's number for the motion's frame 0."""

    path: Path
    motion: Motion
    humanoid: Humanoid | None
    first_frame: int
    notes: tuple[str, ...]


def read_source(path: Path, frames: slice | None, options: ReadOptions, markers: bool) -> Source:
    """Without `frames`, the whole file: the recovered clip then matches it frame for frame."""
    capture = read_capture(path, options)
    motion, humanoid, notes = capture.motion, capture.humanoid, capture.notes
    if markers:
        if capture.markers is None:
            raise InputError(f"{path} holds no markers; leave --markers out, or give a TRC or C3D file.")
        star, humanoid = fit_tree(capture.markers._replace(parents=None)), None
        style = replace(motion.skeleton.style, channels=())
        motion = replace(star, skeleton=replace(star.skeleton, style=style))
        notes += ("Keyed the markers themselves, not a skeleton.",)
    elif capture.markers is not None and humanoid is not None:
        notes += ("Errors are of that skeleton's joints; --markers keys the markers themselves.",)
    if frames is None and (lead_in := reference_frames(motion)):
        notes += (f"Kept the reference pose at the start; --frames {lead_in}: leaves it out.",)
    chosen = frames_within(path, frames, len(motion))
    return Source(path, motion[chosen], humanoid, chosen.start, notes)
