"""Hanging the deforming bones of Blender's Rigify together as one body.

Rigify moves them by constraints, so it does not parent them to each other. The spine hangs from the root
and the limbs from controls; an export of the deforming bones alone leaves each chain loose.
"""

import numpy as np

from precompute.character.rig import names
from precompute.io.gltf.container.tree import Tree
from precompute.io.gltf.skeleton.control_bones import Parents
from solver.body.arrays import Floats

_FEWEST = 12  # deforming bones of a whole body
_TIE = 1e-3  # of the trunk's length


def rigify_body(tree: Tree, at: dict[int, Floats], deforming: set[int]) -> Parents | None:
    """None unless the joints of `at`, their places in the bind pose, are a Rigify rig's, in loose chains."""
    marked = {node for node in at if names.is_deforming(tree.nodes[node].name)}
    if len(marked) < _FEWEST:
        return None
    body = marked | (deforming & at.keys())
    parents = {
        node: next((above for above in tree.lineage(node)[1:] if above in body), -1)
        for node in at
        if node in body
    }
    loose = [node for node, above in parents.items() if above < 0]
    sides = {node: names.side(tree.nodes[node].name) for node in loose}
    central = [node for node in loose if not sides[node]]
    if len(loose) < 2 or not central:
        return None
    trunk = max((_longest_chain(parents, at, top) for top in central), key=lambda chain: _span(at, chain))
    arms = [node for node in loose if names.legness(tree.nodes[node].name) < 0]
    if len(trunk) < 2 or not arms:
        return None
    collars = {sides[node]: node for node in arms if names.is_collar(tree.nodes[node].name)}
    chest = max(_nearest_bone(at, trunk, node) for node in collars.values() or arms)
    for node in loose:
        if node in arms and collars.get(sides[node], node) != node:
            parents[node] = collars[sides[node]]
        elif node != trunk[0]:
            place = _nearest_bone(at, trunk, node)
            parents[node] = trunk[place if place <= chest else -1]  # a chin is nearer to the neck
    return parents


def _longest_chain(parents: Parents, at: dict[int, Floats], top: int) -> list[int]:
    chains = (_longest_chain(parents, at, child) for child, above in parents.items() if above == top)
    return max(([top, *chain] for chain in chains), key=lambda chain: _span(at, chain), default=[top])


def _span(at: dict[int, Floats], chain: list[int]) -> float:
    return float(np.linalg.norm(at[chain[-1]] - at[chain[0]]))


def _nearest_bone(at: dict[int, Floats], chain: list[int], node: int) -> int:
    """The place in `chain` of the joint whose bone passes nearest to `node`. The last bone is a point.

    Of two that meet there, it is the lower: a collarbone at the base of the neck belongs to the chest.
    """
    starts = np.array([at[joint] for joint in chain])
    bones = np.diff(starts, axis=0, append=starts[-1:])
    away = at[node] - starts
    shares = ((away * bones).sum(1) / np.maximum((bones * bones).sum(1), 1e-18)).clip(0, 1)
    gaps = np.linalg.norm(away - shares[:, None] * bones, axis=1)
    return int((gaps <= gaps.min() + _TIE * _span(at, chain)).argmax())
