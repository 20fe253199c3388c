"""Telling a rig's body from the IK targets and other controls that are exported beside it."""

import re

import numpy as np

from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.tree import Tree
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError

_FEWEST = 12  # a skin on fewer joints is a part, such as a hand, of a body made of rigid meshes
_CONTROL = re.compile(r"(?<![a-z])(ik|fk|pt|end|root|armature|master)(?![a-z])|pole|target|ctrl|control")
_EXTREMITY = re.compile("foot|ankle|hand|wrist")

Parents = dict[int, int]  # each joint's parent among the joints, or −1


def deforming_joints(tree: Tree, accessors: Accessors, joints: set[int]) -> set[int]:
    """Those that move vertices; none where the file cannot tell."""
    try:
        deforming = _deforming(tree, accessors) & joints
    except InputError:  # a mesh that we cannot decode must not keep its animation from being read
        return set()
    return deforming if len(deforming) >= _FEWEST else set()


def without_controls(tree: Tree, joints: set[int], deforming: set[int]) -> set[int]:
    """Drops the branches that hang above the hips and move no vertex.

    A chain of foot controls has the shape of a limb, and would be mistaken for one.
    """
    if not deforming:
        return joints
    kept = set(tree.spanning(deforming))
    for node in tree.order:
        if tree.parents[node] in kept:
            kept.add(node)
    return joints & tree.with_ancestors(kept)


def as_a_body(tree: Tree, at: dict[int, Floats], deforming: set[int]) -> Parents:
    """The joints of `at`, their places in the bind pose, hung together as a body's are.

    Feet and hands that hang from controls go to their limbs. Copies of limbs, and tips that an exporter
    has made a hundred times too long, are left out.
    """
    parents = {node: tree.parents[node] if tree.parents[node] in at else -1 for node in at}
    if len(parents) < _FEWEST:
        return parents
    parents = _without(parents, _overlong_tips(parents, at) - deforming)
    body = deforming & parents.keys() or {
        node for node in parents if not _CONTROL.search(_words(tree.nodes[node].name))
    }
    if adopted := _adoptions(tree, parents, at, body):
        parents |= adopted
        carriers = {above for node in body for above in _lineage(parents, node)}
        idle = {node for node in parents if body.isdisjoint(_lineage(parents, node))}
        stubs = {node for node in parents if parents[node] in adopted.values()}
        parents = _without(parents, (idle | stubs) - carriers)
    return _without(parents, _copies(parents, at, deforming)) if deforming else parents


def _words(name: str) -> str:
    return re.sub("(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", " ", name.rpartition(":")[2]).lower()


def _lineage(parents: Parents, node: int) -> list[int]:
    chain = [node]
    while (node := parents[node]) >= 0:
        chain.append(node)
    return chain


def _without(parents: Parents, dropped: set[int]) -> Parents:
    """Whatever hangs from a dropped joint goes with it."""
    return {node: above for node, above in parents.items() if dropped.isdisjoint(_lineage(parents, node))}


def _overlong_tips(parents: Parents, at: dict[int, Floats]) -> set[int]:
    inner = set(parents.values()) - {-1}
    lengths = {tip: np.linalg.norm(at[tip] - at[parents[tip]]) for tip in parents.keys() - inner}
    size = np.linalg.norm(np.ptp([at[node] for node in inner], axis=0))
    if len(inner) < _FEWEST or max(lengths.values()) < 1.5 * size:
        return set()
    return {tip for tip, length in lengths.items() if length > 0.3 * size}


def _adoptions(tree: Tree, parents: Parents, at: dict[int, Floats], body: set[int]) -> Parents:
    """For each foot or hand that has no limb above it, the loose end of a limb that points at it."""
    above = {node: [other for other in _lineage(parents, node)[1:] if other in body] for node in body}
    inner = {other for chain in above.values() for other in chain}
    ends = [node for node in sorted(body - inner) if len(above[node]) >= 2]
    found: Parents = {}
    for stray in sorted(body):
        if len(above[stray]) >= 2 or not _EXTREMITY.search(tree.nodes[stray].name.lower()):
            continue
        misfits = {
            end: _misfit(at[end] - at[above[end][0]], at[stray] - at[end])
            for end in ends
            if stray not in above[end] and end not in found.values()
        }
        if misfits and min(misfits.values()) < 0.9 and found.keys().isdisjoint(above[stray]):
            found[stray] = min(misfits, key=misfits.__getitem__)
    return found


def _misfit(upper: Floats, lower: Floats) -> float:
    """0 for two bones of one length in a straight line."""
    lengths = np.linalg.norm([upper, lower], axis=1) + 1e-12
    return float(abs(np.log(lengths[1] / lengths[0])) + 2 * (1 - rot.unit(upper) @ rot.unit(lower)))


def _copies(parents: Parents, at: dict[int, Floats], deforming: set[int]) -> set[int]:
    """The tops of chains that move no vertex and lie on a chain that does."""
    real = deforming & parents.keys()
    carriers = {above for node in real for above in _lineage(parents, node)}
    places = np.array([at[node] for node in real])
    slack = 0.005 * np.linalg.norm(np.ptp(places, axis=0))
    twins = {node for node in parents.keys() - carriers if np.abs(places - at[node]).max(1).min() < slack}
    return {
        parents[node]
        for node in twins
        if parents[node] in twins and np.linalg.norm(at[node] - at[parents[node]]) > 10 * slack
    }


def _deforming(tree: Tree, accessors: Accessors) -> set[int]:
    document, found = tree.document, set[int]()
    sources = {
        (skin, primitive.attributes["JOINTS_0"], primitive.attributes["WEIGHTS_0"])
        for mesh, skin in {(node.mesh, node.skin) for node in tree.nodes}
        if mesh is not None and skin is not None
        for primitive in document.pick(document.gltf.meshes, mesh, "mesh").primitives
        if primitive.attributes.keys() >= {"JOINTS_0", "WEIGHTS_0"}
    }
    for skin, joints, weights in sources:
        nodes = document.pick(document.gltf.skins, skin, "skin").joints
        rows, shares = accessors.floats(joints, "VEC4"), accessors.floats(weights, "VEC4")
        if rows.shape == shares.shape:
            found.update(nodes[int(row)] for row in np.unique(rows[shares > 0]) if 0 <= row < len(nodes))
    return found
