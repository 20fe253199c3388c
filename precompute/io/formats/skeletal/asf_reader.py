"""Reading an Acclaim skeleton. Each bone becomes the joint at its start."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.io.formats.limits import check_size
from precompute.io.formats.skeletal.euler import from_euler
from precompute.io.formats.text.decoding import fault, read_text, without_comment
from precompute.io.formats.text.numerals import number, numbers
from precompute.io.formats.tree import Node, build_skeleton
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.skeleton import Skeleton

_FREEDOMS = {"tx", "ty", "tz", "rx", "ry", "rz", "l"}
_INCH = 0.0254


@dataclass
class Bone:
    """axis: the angles about X, Y and Z that turn the frame in which the bone's `freedoms` act."""

    name: str = ""
    parent: str = ""
    direction: list[float] = field(default_factory=lambda: [0.0] * 3)
    length: float = 0.0
    axis: list[float] = field(default_factory=lambda: [0.0] * 3)
    axis_order: str = "xyz"
    freedoms: tuple[str, ...] = ()


class Acclaim(NamedTuple):
    """bones: by lower-case name. unit: metres per unit, where the file gives it."""

    skeleton: Skeleton
    bones: dict[str, Bone]
    radians_per_unit: float
    unit: float | None


def fixed_axes_rotation(angles: Floats, order: str) -> Floats:
    """Acclaim's first axis acts first. `angles` (..., len(order)) are radians, in that order."""
    return from_euler(angles[..., ::-1], ["xyz".index(axis) for axis in reversed(order)])


def read_asf(path: Path) -> Acclaim:
    root = Bone("root", freedoms=("tx", "ty", "tz", "rx", "ry", "rz"))
    bones, links, place, radians, unit = [root], [], [0.0] * 3, np.pi / 180, None
    for line, section, words in _lines(path):
        key = words[0].lower()
        if (
            section == "units"
            and key == "length"
            and words[1:]
            and (scale := number(words[1], path, line)) > 1e-9
        ):
            unit = _INCH / scale
        elif section == "units" and key == "angle":
            radians = 1.0 if words[-1].lower().startswith("rad") else radians
        elif section == "root" and key == "position":
            place = numbers(words[1:], 3, path, line)
        elif section == "bonedata" and key == "begin":
            bones.append(Bone())
            check_size(path, 0, len(bones))
        elif section in ("root", "bonedata"):
            _set_field(root if section == "root" else bones[-1], words, path, line)
        elif section == "hierarchy" and key not in ("begin", "end"):
            links.append((line, words))
    if not links:
        raise InputError(f"{path} is not a whole ASF skeleton: it has no :hierarchy; export it again.")
    by_name = {bone.name.lower(): bone for bone in bones}
    for line, words in links:
        if unknown := [word for word in words if word.lower() not in by_name]:
            raise fault(path, line, f"there is no bone {unknown[0][:30]!r} in :bonedata; correct the name")
        for child in words[1:]:
            by_name[child.lower()].parent = by_name[words[0].lower()].name
    return Acclaim(build_skeleton(path, list(_nodes(by_name, place))), by_name, radians, unit)


def _lines(path: Path) -> Iterator[tuple[int, str, list[str]]]:
    section = ""
    for line, text in enumerate(read_text(path).split("\n"), 1):
        if words := without_comment(text).split():
            if words[0].startswith(":"):
                section = words[0][1:].lower()
            else:
                yield line, section, words


def _set_field(bone: Bone, words: list[str], path: Path, line: int) -> None:
    key, values = words[0].lower(), words[1:]
    if key == "name":
        bone.name = " ".join(values)
    elif key == "direction":
        bone.direction = numbers(values, 3, path, line)
    elif key == "length":
        bone.length = numbers(values, 1, path, line)[0]
    elif key in ("dof", "order"):
        bone.freedoms = tuple(value.lower() for value in values)
        if not _FREEDOMS.issuperset(bone.freedoms):
            raise fault(path, line, "a degree of freedom is not tx, ty, tz, rx, ry, rz or l; correct it")
    elif key in ("axis", "orientation"):
        if values and sorted(values[-1].lower()) == list("xyz"):
            bone.axis_order = values.pop().lower()
        bone.axis = numbers(values, 3, path, line) if values else bone.axis


def _nodes(bones: dict[str, Bone], root_place: list[float]) -> Iterator[Node]:
    parents = {bone.parent for bone in bones.values()}
    for bone in bones.values():
        if bone.parent:
            yield Node(bone.name, bone.parent, _span(bones[bone.parent.lower()]))
        elif bone is next(iter(bones.values())):
            yield Node(bone.name, None, np.array(root_place))
        else:
            continue
        if bone.name not in parents:
            yield Node(f"{bone.name}_End", bone.name, _span(bone), end_site=True)


def _span(bone: Bone) -> Floats:
    return bone.length * rot.unit(bone.direction)
