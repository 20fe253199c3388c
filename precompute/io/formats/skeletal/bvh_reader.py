"""Reading BVH. A position channel replaces the joint's OFFSET, and rotations multiply in the order listed."""

import math
import re
from collections import defaultdict
from dataclasses import replace
from pathlib import Path

import numpy as np

from precompute.io.formats.frame_count import check_frame_count
from precompute.io.formats.limits import check_size
from precompute.io.formats.reading import Reading, ReadOptions
from precompute.io.formats.skeletal.bvh_hierarchy import Scanner, read_hierarchy
from precompute.io.formats.skeletal.euler import from_euler
from precompute.io.formats.text.decoding import fault, read_text
from precompute.io.formats.text.numerals import number, rate_of, regular_table
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton

_START = re.compile(r"^[ \t]*(HIERARCHY|ROOT)\b", re.IGNORECASE | re.MULTILINE)
_COMMENT = re.compile(r"(?:#(?!IND|INF|QNAN)|//)[^\n]*+")  # but 1.#IND is how Windows prints a NaN
_GAP = rf"(?:[\s:]|{_COMMENT.pattern})*+"
_HEADER = re.compile(rf"{_GAP}Frames{_GAP}(\d{{1,18}}){_GAP}Frame\s*+Time{_GAP}(\S+)", re.IGNORECASE)


def read_bvh(path: Path, options: ReadOptions) -> Reading:
    text = read_text(path)
    if (start := _START.search(text, 0, 1 << 16)) is None:
        raise InputError(f"{path} is not a BVH file: it has no HIERARCHY; check its format and extension.")
    scanner = Scanner(path, text, start.start())
    skeleton = read_hierarchy(scanner)
    if (header := _HEADER.match(text, scanner.at)) is None:
        raise scanner.fault("MOTION is not followed by 'Frames:' and 'Frame Time:'; export the file again")
    line = scanner.line + header[0].count("\n")
    if math.isnan(fps := options.fps or rate_of(header[2])):
        raise fault(path, line, f"{header[2][:30]!r} is not a usable frame time; give the rate with --fps")
    if (width := sum(map(len, skeleton.style.channels))) == 0:
        raise InputError(f"{path} has no CHANNELS, so nothing in it moves; export it with its animation.")
    check_size(path, min(int(header[1]), text.count("\n")), len(skeleton))
    if (table := regular_table(rows := text[header.end() :], width)) is None:
        table = _irregular_table(path, _COMMENT.sub("", rows).split("\n"), line, width)
    notes = check_frame_count(path, int(header[1]), len(table))
    check_size(path, len(table), len(skeleton))
    if len(roots := np.flatnonzero(skeleton.parents < 0)) > 1:
        skeleton = _first_joints(skeleton, int(roots[1]))
        notes += (f"The file holds {len(roots)} skeletons; using the first, {skeleton.names[0]}.",)
    motion = _motion(skeleton, fps, table)
    if motion.translations is not None and _collapses(skeleton, motion.translations):
        motion = replace(motion, translations=motion.translations + _moved_offsets(skeleton))
        notes += ("The joints' position channels are near zero, so they were added to the OFFSETs.",)
    return Reading(motion, notes)


def _moved_offsets(skeleton: Skeleton) -> Floats:
    """(joints, 3): the OFFSETs that position channels replace, and zero elsewhere."""
    moved = [[f"{axis}position" in channels for axis in "XYZ"] for channels in skeleton.style.channels]
    return np.where(moved, skeleton.offsets, 0.0)


def _collapses(skeleton: Skeleton, translations: Floats) -> bool:
    """Some exporters write positions relative to the OFFSETs; taken as they stand, the bones vanish."""
    offsets = _moved_offsets(skeleton)[1:]
    lengths = np.linalg.norm(offsets, axis=1)
    left = np.linalg.norm(translations[0, 1:] * (offsets != 0), axis=1)
    return bool((left < 0.1 * lengths).sum() > max(3, 0.7 * (lengths > 0).sum()))


def _irregular_table(path: Path, rows: list[str], first_line: int, width: int) -> Floats:
    """(frames, width). A last frame that was cut off is left out."""
    values: list[float] = []
    lines = [(line, row.split()) for line, row in enumerate(rows, first_line) if row.strip()]
    wrapped = bool(lines) and len(lines[0][1]) < width  # some exporters spread a frame over several lines
    for line, words in lines:
        room, last = width - len(values) % width, line == lines[-1][0]
        if len(words) < room and last:
            break
        if len(words) > room or (len(words) < room and not wrapped):
            problem = f"this frame has {width - room + len(words)} values for the skeleton's {width} channels"
            raise fault(path, line, f"{problem}; export the file again")
        values += [number(word, path, line) for word in words]
    return np.array(values[: len(values) // width * width]).reshape(-1, width)


def _first_joints(skeleton: Skeleton, count: int) -> Skeleton:
    style = replace(skeleton.style, channels=skeleton.style.channels[:count])
    parents, offsets, end_sites = skeleton.parents, skeleton.offsets, skeleton.end_sites
    return Skeleton(skeleton.names[:count], parents[:count], offsets[:count], end_sites[:count], style)


def _motion(skeleton: Skeleton, fps: float, table: Floats) -> Motion:
    moved: list[tuple[int, int, int]] = []
    by_order: dict[tuple[int, ...], dict[int, list[int]]] = defaultdict(dict)
    first = 0
    for joint, channels in enumerate(skeleton.style.channels):
        columns = [(first + k, "XYZ".index(name[0]), name[1:]) for k, name in enumerate(channels)]
        moved += [(joint, axis, column) for column, axis, kind in columns if kind == "position"]
        if turns := [(column, axis) for column, axis, kind in columns if kind == "rotation"]:
            by_order[tuple(axis for _, axis in turns)][joint] = [column for column, _ in turns]
        first += len(channels)
    rotations = rot.identity(len(table), len(skeleton))
    for axes, joints in by_order.items():
        rotations[:, list(joints)] = from_euler(np.radians(table[:, list(joints.values())]), axes)
    strays = (np.abs(table[:, column] - skeleton.offsets[j, axis]).max() for j, axis, column in moved if j)
    bones_move = any(stray > 1e-9 for stray in strays)
    places = np.tile(skeleton.offsets[: None if bones_move else 1], (len(table), 1, 1))
    for joint, axis, column in moved:
        if joint < places.shape[1]:
            places[:, joint, axis] = table[:, column]
    return Motion(skeleton, fps, places[:, 0].copy(), rotations, places if bones_move else None)
