"""Writing BVH in the style of the skeleton's source: its names, units, up axis and channels."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from precompute.io.formats.axes import to_file
from precompute.io.formats.reading import unique_names
from precompute.io.formats.skeletal.euler import to_euler
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton

_POSITIONS = ("Xposition", "Yposition", "Zposition")
_ROTATIONS = ("Zrotation", "Xrotation", "Yrotation")
_UNSEEN = 1e-7  # radians
_STILL = 1e-6  # of the longest bone; above the rounding of single precision, in any unit


def write_bvh(path: Path, motion: Motion) -> None:
    motion = _travel_on_its_channels(to_file(motion))
    skeleton = motion.skeleton
    curves = [_curves(motion, joint) for joint in range(len(skeleton))]
    order = list(_depth_first(skeleton))
    table = np.column_stack([values for joint, _ in order for _, values in curves[joint]])
    with path.open("w", encoding="utf-8", newline="\n") as file:
        channels = [[name for name, _ in joint] for joint in curves]
        file.writelines(f"{line}\n" for line in _hierarchy(skeleton, order, channels))
        file.write(f"MOTION\nFrames: {len(motion)}\nFrame Time: {1 / motion.fps:.10f}\n")
        np.savetxt(file, table.round(6) + 0.0, "%.6f")  # adding zero turns −0 into 0


def _travel_on_its_channels(motion: Motion) -> Motion:
    """A root that could not move in its source stays put, and the joint below it that could move travels."""
    skeleton, channels = motion.skeleton, motion.skeleton.style.channels
    carrier = next((joint for joint, names in enumerate(channels) if set(_POSITIONS) <= set(names)), 0)
    if not carrier or len(channels) != len(skeleton) or motion.translations is not None:
        return motion
    above = skeleton.ancestors(carrier)
    if set(_POSITIONS) & set(channels[0]) or np.abs(motion.rotations[:, above, :3]).max() > _UNSEEN:
        return motion
    translations = np.tile(skeleton.offsets, (len(motion), 1, 1))
    translations[:, carrier] += motion.root_positions - skeleton.offsets[0]
    return replace(motion, root_positions=translations[:, 0], translations=translations)


def _curves(motion: Motion, joint: int) -> list[tuple[str, Floats]]:
    """The source's channels with their values (frames,), and more where those cannot hold the motion."""
    skeleton = motion.skeleton
    if skeleton.end_sites[joint]:
        return []
    places = np.broadcast_to(skeleton.offsets[joint], (len(motion), 3))
    if joint == 0:
        places = motion.root_positions
    elif motion.translations is not None:
        places = motion.translations[:, joint]
    usual = _POSITIONS * (joint == 0) + _ROTATIONS
    channels = skeleton.style.channels[joint] if len(skeleton.style.channels) == len(skeleton) else usual
    moves = np.abs(places - skeleton.offsets[joint]).max(0) > _STILL * np.abs(skeleton.offsets).max()
    if any(moved and name not in channels for name, moved in zip(_POSITIONS, moves, strict=True)):
        channels = _POSITIONS + tuple(name for name in channels if name not in _POSITIONS)
    channels = tuple(dict.fromkeys(channels))
    turns = list(dict.fromkeys(name for name in channels + _ROTATIONS if name in _ROTATIONS))
    angles = to_euler(rot.normalise(motion.rotations[:, joint]), ["XYZ".index(name[0]) for name in turns])
    if any(name not in channels and np.abs(angles[:, k]).max() > _UNSEEN for k, name in enumerate(turns)):
        channels += tuple(name for name in turns if name not in channels)
    values = dict(zip([*_POSITIONS, *turns], [*places.T, *np.degrees(angles).T], strict=True))
    return [(name, values.get(name, np.ones(len(motion)))) for name in channels]  # a scale channel is 1


def _depth_first(skeleton: Skeleton) -> Iterator[tuple[int, int]]:
    """Each joint and its depth, in the order of the file."""
    waiting = [(0, 0)]
    while waiting:
        joint, depth = waiting.pop()
        yield joint, depth
        waiting += [(child, depth + 1) for child in reversed(skeleton.children(joint))]


def _hierarchy(skeleton: Skeleton, order: list[tuple[int, int]], channels: list[list[str]]) -> Iterator[str]:
    from_bvh = bool(skeleton.style.channels)
    names = skeleton.names if from_bvh else unique_names(map(_one_word, skeleton.names))
    yield "HIERARCHY"
    for (joint, depth), (_, next_depth) in zip(order, [*order[1:], (0, 0)], strict=True):
        tabs, end_site = "\t" * depth, skeleton.end_sites[joint]
        title = "End Site" if end_site else f"{'JOINT' if joint else 'ROOT'} {names[joint]}"
        yield from _opening(tabs, title, skeleton.offsets[joint])
        if not end_site:
            yield " ".join([f"{tabs}\tCHANNELS {len(channels[joint])}", *channels[joint]])
        if (
            next_depth <= depth and not end_site and not from_bvh
        ):  # importers size a last bone by its End Site
            yield from _opening(tabs + "\t", "End Site", 0.25 * skeleton.offsets[joint])
            yield tabs + "\t}"
        yield from ("\t" * level + "}" for level in range(depth, next_depth - 1, -1))


def _opening(tabs: str, title: str, offset: Floats) -> list[str]:
    return [tabs + title, tabs + "{", f"{tabs}\tOFFSET " + " ".join(f"{value:z.6f}" for value in offset)]


def _one_word(name: str) -> str:
    return "".join(letter if letter.isprintable() and letter not in " {}" else "_" for letter in name) or "_"
