"""The table that makes markers a tree: a child and its parent on each line, `Global` for the root's."""

import re
from contextlib import suppress
from pathlib import Path

import numpy as np

from precompute.character.markers.landmarks import marker_index
from precompute.io.formats.text.decoding import fault, read_text, without_comment
from precompute.io.formats.tree import check_tree
from solver.body.arrays import Ints
from solver.body.errors import InputError

_WORLD = ("global", "world", "none")


def table_row(line: str) -> list[str]:
    """Tabs, commas or semicolons allow spaces in names."""
    cells = [cell.strip(' "') for cell in re.split("[\t,;]", without_comment(line))]
    cells = [cell for cell in cells if cell]
    return cells[0].split() if len(cells) == 1 else cells


def is_root_row(line: str) -> bool:
    return len(row := table_row(line)) == 2 and row[1].lower() in _WORLD


def read_parents(path: Path, names: tuple[str, ...], strict: bool) -> Ints:
    """(markers,), −1 for the root. Unless `strict`, the table lies among other lines, as in a TRC.

    Markers that the table leaves out hang from its root.
    """
    parents, listed = np.full(len(names), -1), []
    for number, line in enumerate(read_text(path).split("\n"), 1):
        row = table_row(line[:1000])
        if not row or [word.lower() for word in row] == ["child", "parent"] or row[0].startswith("["):
            continue
        if not strict and (len(row) != 2 or not any(_is_marker(names, name) for name in row)):
            continue
        if len(row) != 2:
            raise fault(path, number, "expected a child and its parent; separate them with a tab")
        try:
            listed.append(marker_index(names, row[0]))
            parents[listed[-1]] = -1 if row[1].lower() in _WORLD else marker_index(names, row[1])
        except InputError as error:
            raise InputError(f"{path}, line {number}: {error}") from error
    if not listed:
        raise InputError(f"{path} has no child and parent table; write lines such as 'Chest Root'.")
    check_tree(path, list(names), parents)
    used = {*listed, *parents.tolist()}
    root = next(marker for marker in range(len(names)) if marker in used and parents[marker] < 0)
    parents[[marker for marker in range(len(names)) if marker not in used]] = root
    return parents


def _is_marker(names: tuple[str, ...], name: str) -> bool:
    with suppress(InputError):
        return marker_index(names, name) >= 0
    return False
