"""A skeleton from joints that a file lists in any order."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.io.formats.limits import MAX_DEPTH, check_size
from precompute.io.formats.reading import unique_names
from solver.body.arrays import Floats, Ints
from solver.body.errors import InputError
from solver.body.skeleton import Skeleton


class Node(NamedTuple):
    name: str
    parent: str | None
    offset: Floats
    end_site: bool = False


def build_skeleton(path: Path, nodes: list[Node]) -> Skeleton:
    check_size(path, 0, len(nodes))
    index = {node.name: k for k, node in enumerate(nodes) if not node.end_site}
    if orphans := [node for node in nodes if node.parent is not None and node.parent not in index]:
        name, parent = orphans[0][:2]
        raise InputError(f"{path}: {name} hangs from {parent}, which is not in the hierarchy; add it.")
    parents: Ints = np.array([-1 if node.parent is None else index[node.parent] for node in nodes], np.int64)
    check_tree(path, [node.name for node in nodes], parents)
    order, parents = parents_first(parents)
    names, _, offsets, ends = zip(*(nodes[k] for k in order), strict=True)
    return Skeleton(unique_names(names), parents, np.array(offsets, float), np.array(ends))


def check_tree(path: Path, names: list[str], parents: Ints) -> None:
    above = parents
    for _ in range(MAX_DEPTH):
        above = np.where(above < 0, -1, parents[above])
    if (above >= 0).any():
        raise InputError(
            f"{path}: {names[int(np.argmax(above >= 0))]} is in a loop or nests more than {MAX_DEPTH} deep; "
            "correct the hierarchy."
        )


def parents_first(parents: Ints) -> tuple[list[int], Ints]:
    """The depth-first order of a tree's nodes, and their parents when renumbered in that order."""
    order, waiting = [], np.flatnonzero(parents < 0).tolist()
    while waiting:
        order.append(waiting.pop())
        waiting += np.flatnonzero(parents == order[-1])[::-1].tolist()
    return order, np.append(np.argsort(order), -1)[parents[order]].astype(np.int64)
