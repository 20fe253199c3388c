"""Reading Motion Analysis HTR. A segment is Translate(base + frame) · R(base) · R(frame) in its parent.

The base pose becomes the skeleton's rest pose. The scale column is ignored: exporters disagree about it,
and each child carries its own translation.
"""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from precompute.io.formats.frame_count import check_frame_count
from precompute.io.formats.limits import check_size
from precompute.io.formats.markers.marker_table import table_row
from precompute.io.formats.reading import Reading, ReadOptions
from precompute.io.formats.skeletal.euler import from_euler
from precompute.io.formats.text.decoding import fault, read_text, without_comment
from precompute.io.formats.text.numerals import length_unit, number_or_nan, numbers, usable_rate
from precompute.io.formats.text.spreadsheet import with_tabs
from precompute.io.formats.tree import Node, build_skeleton
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.kinematics import forward_kinematics
from solver.body.motion import Motion
from solver.body.skeleton import Skeleton

Rows = list[tuple[int, str]]
_HIERARCHY, _BASE, _WORLD = "segmentnames&hierarchy", "baseposition", "GLOBAL"
_SEPARATOR = re.compile(r'(?:\[Header\]|FileType|NumSegments|NumFrames)"?([;,|])', re.IGNORECASE)


def read_htr(path: Path, options: ReadOptions) -> Reading:
    sections = _sections(path)
    header = {row.split()[0].lower(): row.split()[-1].lower() for _, row in sections["header"]}
    if header.get("fileversion", "1").startswith("2"):
        raise InputError(f"{path} is HTR version 2, which Hangtime does not read; export version 1, or BVH.")
    if not usable_rate(fps := options.fps or number_or_nan(header.get("dataframerate", ""))):
        raise InputError(f"{path} gives no frame rate; give it with --fps.")
    bases = dict(_bases(path, sections[_BASE]))
    skeleton = build_skeleton(path, list(_nodes(path, sections[_HIERARCHY], bases, header)))
    keys = [
        None if end else name.lower() for name, end in zip(skeleton.names, skeleton.end_sites, strict=True)
    ]
    tables = {key: _table(path, sections.get(key, [])) for key in keys if key in bases}
    found, declared = min(map(len, tables.values())), number_or_nan(header.get("numframes", ""))
    notes = check_frame_count(path, int(declared) if declared > 0 else found, found)
    check_size(path, found, len(skeleton))
    values = np.zeros((1 + found, len(skeleton), 6))  # the base pose, then the frames
    for joint, key in enumerate(keys):
        if key in tables:
            values[0, joint], values[1:, joint] = bases[key][:6], tables[key][:found]
    turns = _rotations(path, values[..., 3:], header)
    motion = _rebased(skeleton, fps, turns[0], skeleton.offsets + values[1:, :, :3], turns[1:])
    unit, scale = (
        length_unit(header.get("calibrationunits", "")),
        number_or_nan(header.get("scalefactor", "1")),
    )
    return Reading(motion, notes, unit and unit * (scale if scale > 1e-9 else 1.0))


def _sections(path: Path) -> dict[str, Rows]:
    sections: dict[str, Rows] = {}
    rows: Rows = []
    whole = read_text(path)
    separator = found[1] if (found := _SEPARATOR.search(whole)) else "\t"
    for line, text in enumerate(whole.split("\n"), 1):
        if (row := without_comment(with_tabs(text, separator)).strip()).startswith("["):
            rows = sections.setdefault(row[1:].split("]")[0].strip().lower(), [])
        elif row:
            rows.append((line, row))
    for name in ("Header", "SegmentNames&Hierarchy", "BasePosition"):
        if not sections.get(name.lower()):
            raise InputError(f"{path} is not a whole HTR file: it has no [{name}]; export it again.")
    if "endoffile" not in sections and len(sections) - 3 < len(sections[_HIERARCHY]):
        raise InputError(f"{path} is cut short before the last segment's frames; export or copy it again.")
    return sections


def _bases(path: Path, rows: Rows) -> Iterator[tuple[str, list[float]]]:
    for line, row in rows:
        name, *values = row.rsplit(maxsplit=7)
        yield name.lower(), numbers(values, 7, path, line)


def _nodes(path: Path, rows: Rows, bases: dict[str, list[float]], header: dict[str, str]) -> Iterator[Node]:
    links = {}
    for line, row in rows:
        if len(pair := table_row(row)) != 2 or pair[0].lower() not in bases:
            raise fault(path, line, "expected a segment of [BasePosition] and its parent; export it again")
        links[pair[0].lower()] = pair
    parents = [parent.lower() for _, parent in links.values()]
    world = _WORLD if parents.count(_WORLD.lower()) > 1 else None
    if world:
        yield Node(world, None, np.zeros(3))
    along = np.eye(3)[{"x": 0, "z": 2}.get(header.get("bonelengthaxis", "y"), 1)]
    for key, (name, parent) in links.items():
        above = world if parent.upper() == _WORLD else links.get(parent.lower(), [parent])[0]
        yield Node(name, above, np.array(bases[key][:3]))
        if key not in parents:
            yield Node(f"{name}_End", name, bases[key][6] * along, end_site=True)


def _table(path: Path, rows: Rows) -> Floats:
    """(frames, 6): each row is a frame number, a translation, three angles and perhaps a scale."""
    return np.array([numbers(row.split()[1:7], 6, path, line) for line, row in rows]).reshape(-1, 6)


def _rotations(path: Path, angles: Floats, header: dict[str, str]) -> Floats:
    if sorted(order := header.get("eulerrotationorder", "zyx")) != list("xyz"):
        raise InputError(f"{path} has the rotation order {order[:9]!r}; correct it to one such as ZYX.")
    axes = ["xyz".index(axis) for axis in order]
    in_radians = header.get("rotationunits", "").startswith("rad")
    return from_euler((angles if in_radians else np.radians(angles))[..., axes], axes)


def _rebased(skeleton: Skeleton, fps: float, base: Floats, places: Floats, turns: Floats) -> Motion:
    """With every joint's axes parallel to the world's in the base pose, as in a BVH."""
    world = forward_kinematics(skeleton, np.zeros(3), base)[1]
    above = np.vstack([rot.IDENTITY, world[skeleton.parents[1:]]])
    rotations = rot.multiply(rot.multiply(world, turns), rot.inverse(world))
    bones_move, places = (places[:, 1:] != skeleton.offsets[1:]).any(), rot.rotate(above, places)
    rest = replace(skeleton, offsets=rot.rotate(above, skeleton.offsets))
    return Motion(rest, fps, places[:, 0].copy(), rotations, places if bones_move else None)
