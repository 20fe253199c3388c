"""Telling a rig's body from the IK targets and other controls that are exported beside it."""

import numpy as np

from precompute.io.gltf.accessors import Accessors
from precompute.io.gltf.tree import Tree
from solver.body.errors import InputError

_FEWEST = 12  # a skin on fewer joints is a part, such as a hand, of a body made of rigid meshes


def without_controls(tree: Tree, accessors: Accessors, joints: set[int]) -> set[int]:
    """Drops the branches that hang above the hips and move no vertex.

    A chain of foot controls has the shape of a limb, and would be mistaken for one.
    """
    try:
        deforming = _deforming(tree, accessors) & joints
    except InputError:  # a mesh that we cannot decode must not keep its animation from being read
        return joints
    if len(deforming) < _FEWEST:
        return joints
    kept = set(tree.spanning(deforming))
    for node in tree.order:
        if tree.parents[node] in kept:
            kept.add(node)
    return joints & tree.with_ancestors(kept)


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
