"""A file's nodes: who is whose parent, and where each lies. Nodes may scale, so this works in matrices."""

from collections.abc import Collection, Iterable, Mapping

import numpy as np

from precompute.io.formats.limits import MAX_DEPTH
from precompute.io.gltf.container.curve import Curve
from precompute.io.gltf.container.document import Document
from solver.body import rotations as rot
from solver.body.arrays import Floats

MOST_NODES = 100_000
_FARTHEST = 1e9
_WRAPPERS = 1  # our root bone, above a skeleton that may itself be as deep as is allowed

Curves = Mapping[tuple[int, str], Curve]  # by node and path


class Tree:
    """`parents` holds −1 for a top node. `order` lists every node, depth first."""

    def __init__(self, document: Document) -> None:
        self.document, self.nodes = document, document.gltf.nodes
        if len(self.nodes) > MOST_NODES:
            raise document.error(f"it has over {MOST_NODES:,} nodes", "export the character alone")
        self.parents = [-1] * len(self.nodes)
        for parent, node in enumerate(self.nodes):
            for child in node.children:
                if document.pick(self.parents, child, "node") >= 0:
                    raise document.error(f"node {child} has two parents")
                self.parents[child] = parent
        self.order = self._depth_first()

    def lineage(self, node: int) -> list[int]:
        """The node, then its ancestors up to the top."""
        chain = [node]
        while (node := self.parents[node]) >= 0:
            chain.append(node)
        return chain

    def with_ancestors(self, nodes: Iterable[int]) -> set[int]:
        found: set[int] = set()
        for node in nodes:
            while node >= 0 and node not in found:
                found.add(node)
                node = self.parents[node]
        return found

    def spanning(self, nodes: Collection[int]) -> list[int]:
        """The smallest connected set that holds `nodes`, depth first. It may have several tops."""
        found = self.with_ancestors(nodes)
        ordered = [node for node in self.order if node in found]
        if sum(self.parents[node] < 0 for node in ordered) > 1:
            return ordered
        forks = (node in nodes or len(found.intersection(self.nodes[node].children)) > 1 for node in ordered)
        return ordered[next(start for start, fork in enumerate(forks) if fork) :]

    def local(self, index: int, curves: Curves, times: Floats) -> Floats:
        """(times, 4, 4), or (1, 4, 4) for a node that is not animated."""
        node = self.nodes[index]
        still = {"translation": node.translation, "rotation": node.rotation, "scale": node.scale}
        if node.matrix is not None and not any((index, path) in curves for path in still):
            return np.array([[*np.reshape(node.matrix, (4, 4)).T[:3], [0.0, 0.0, 0.0, 1.0]]])
        place, turn, size = (
            curves[index, path].at(times) if (index, path) in curves else np.array([value])
            for path, value in still.items()
        )
        matrices = np.tile(np.eye(4), (max(len(place), len(turn), len(size)), 1, 1))
        matrices[:, :3, :3], matrices[:, :3, 3] = rot.to_matrix(rot.normalise(turn)) * size[:, None], place
        return matrices

    def world(self, nodes: list[int], curves: Curves, times: Floats) -> Floats:
        """Matrices (times, nodes, 4, 4)."""
        needed, found = self.with_ancestors(nodes), {-1: np.tile(np.eye(4), (len(times), 1, 1))}
        with np.errstate(all="ignore"):
            for node in self.order:
                if node in needed:
                    found[node] = found[self.parents[node]] @ self.local(node, curves, times)
        return self.sane(np.stack([found[node] for node in nodes], axis=1))

    def rest(self, nodes: list[int]) -> Floats:
        """Matrices (nodes, 4, 4) with no animation playing."""
        return np.asarray(self.world(nodes, {}, np.zeros(1))[0])

    def sane(self, values: Floats) -> Floats:
        if not (np.abs(values) < _FARTHEST).all():
            raise self.document.error("its transforms are impossibly large")
        return values

    def _depth_first(self) -> list[int]:
        order, waiting = [], [(node, 1) for node, parent in enumerate(self.parents) if parent < 0][::-1]
        while waiting:
            node, depth = waiting.pop()
            if depth > MAX_DEPTH + _WRAPPERS:
                raise self.document.error(
                    f"its nodes are nested over {MAX_DEPTH} deep", "export the character alone"
                )
            order.append(node)
            waiting += [(child, depth + 1) for child in reversed(self.nodes[node].children)]
        if len(order) < len(self.nodes):
            raise self.document.error("a node is its own ancestor")
        return order


def rotations_of(matrices: Floats) -> Floats:
    """Quaternions (..., 4) of matrices (..., 3 or 4, 3 or 4) that may also scale or mirror."""
    linear = matrices[..., :3, :3]
    axes = linear / np.maximum(np.linalg.norm(linear, axis=-2, keepdims=True), 1e-30)
    return rot.from_matrix(axes * np.where(np.linalg.det(axes) < 0, -1.0, 1.0)[..., None, None])
