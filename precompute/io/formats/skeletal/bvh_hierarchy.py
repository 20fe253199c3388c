"""The HIERARCHY half of a BVH file."""

import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from precompute.io.formats.limits import MAX_DEPTH, check_size
from precompute.io.formats.reading import unique_names
from precompute.io.formats.text.decoding import fault
from precompute.io.formats.text.numerals import number
from solver.body.errors import InputError
from solver.body.skeleton import FileStyle, Skeleton

_WORD = re.compile(r"[{}]|[^\s{}]+")
_NAME = re.compile(r"[^\n{]*")
_CHANNEL = re.compile(r"([xyz])(position|rotation|scale)", re.IGNORECASE)


class Scanner:
    """Hands out words one by one, and knows the line that it has reached."""

    def __init__(self, path: Path, text: str, start: int) -> None:
        self.path, self.text, self.at, self.line = path, text, start, 1 + text.count("\n", 0, start)

    def word(self) -> str:
        while (match := _WORD.search(self.text, self.at)) is not None:
            self.line += self.text.count("\n", self.at, match.start())
            self.at = match.end()
            if self.at == len(self.text):
                break
            if not match[0].startswith(("#", "//")):
                return match[0]
            end = self.text.find("\n", self.at)
            self.at = len(self.text) if end < 0 else end
        raise self.fault("the file ends before its motion begins; it was cut short, so export it again")

    def name(self) -> str:
        """The rest of the line, so that names may hold spaces."""
        match = _NAME.match(self.text, self.at)
        assert match is not None
        self.at = match.end()
        return match[0].strip()

    def number(self) -> float:
        return number(self.word(), self.path, self.line)

    def fault(self, problem: str) -> InputError:
        return fault(self.path, self.line, problem)


@dataclass
class _Joint:
    name: str
    parent: int
    end_site: bool
    offset: tuple[float, ...] = (0.0, 0.0, 0.0)
    channels: tuple[str, ...] = ()


def read_hierarchy(scanner: Scanner) -> Skeleton:
    """In the file's units. Reads up to and including MOTION. Further ROOTs follow with parent −1."""
    joints: list[_Joint] = []
    inside: list[int] = []
    while (keyword := (word := scanner.word()).upper()) != "MOTION":
        if keyword == "ROOT" and not inside:
            inside.append(_open_joint(scanner, joints, -1, False))
        elif keyword in ("JOINT", "END", "ENDSITE", "END_SITE") and inside:
            inside.append(_open_joint(scanner, joints, inside[-1], keyword != "JOINT"))
        elif keyword == "OFFSET" and inside:
            joints[inside[-1]].offset = tuple(scanner.number() for _ in range(3))
        elif keyword == "CHANNELS" and inside:
            joints[inside[-1]].channels = _channels(scanner)
        elif keyword == "}" and inside:
            inside.pop()
        elif keyword != "HIERARCHY":
            raise scanner.fault(f"{word[:30]!r} does not belong here in a BVH file; export the file again")
        if len(inside) > MAX_DEPTH:
            raise scanner.fault(f"joints nest more than {MAX_DEPTH} deep; export a simpler skeleton")
    if inside or not joints:
        missing = f"the closing brace of {joints[inside[-1]].name}" if inside else "the ROOT joint"
        raise scanner.fault(f"{missing} is missing before MOTION; export the file again")
    return Skeleton(
        unique_names(joint.name for joint in joints),
        np.array([joint.parent for joint in joints], np.int64),
        np.array([joint.offset for joint in joints]),
        np.array([joint.end_site and not joint.channels for joint in joints]),
        FileStyle(channels=tuple(joint.channels for joint in joints)),
    )


def _open_joint(scanner: Scanner, joints: list[_Joint], parent: int, end_site: bool) -> int:
    name = scanner.name()
    if scanner.word() != "{":
        raise scanner.fault(f"expected an opening brace after {name[:30]!r}; export the file again")
    if parent >= 0:
        joints[parent].end_site = False
    name = f"{joints[parent].name}_End" if end_site else name or f"Joint{len(joints)}"
    joints.append(_Joint(name, parent, end_site))
    check_size(scanner.path, 0, len(joints))
    return len(joints) - 1


def _channels(scanner: Scanner) -> tuple[str, ...]:
    if (count := scanner.number()) not in range(10):
        raise scanner.fault(f"a joint cannot have {count:g} channels; export the file again")
    channels = []
    for _ in range(int(count)):
        if (match := _CHANNEL.fullmatch(word := scanner.word())) is None:
            raise scanner.fault(f"{word[:30]!r} is not a channel such as Xposition or Zrotation; correct it")
        channels.append(match[1].upper() + match[2].lower())
    return tuple(channels)
