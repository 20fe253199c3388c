"""The pose that a skin was modelled in."""

import numpy as np

from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.schema import Skin
from precompute.io.gltf.container.tree import Tree
from solver.body.arrays import Floats


def inverse_binds(tree: Tree, accessors: Accessors, skin: Skin) -> Floats:
    """(skin's joints, 4, 4); identities where the file gives none, as glTF says."""
    matrices = np.tile(np.eye(4), (len(skin.joints), 1, 1))
    if skin.inverse_bind_matrices is not None:
        stored = tree.sane(accessors.floats(skin.inverse_bind_matrices, "MAT4"))
        if len(stored) < len(matrices):
            raise tree.document.error("a skin has fewer inverse bind matrices than joints")
        matrices[:, :3] = stored[: len(matrices)].reshape(-1, 4, 4).swapaxes(1, 2)[:, :3]
    return matrices


def bind_pose(tree: Tree, accessors: Accessors, nodes: list[int], skin: Skin) -> Floats:
    """World matrices (nodes, 4, 4). Many files leave the nodes themselves in some frame of an animation."""
    rest, inverses = tree.rest(nodes), inverse_binds(tree, accessors, skin)
    blank = (inverses == np.eye(4)).all((1, 2))  # what some exporters give the bones that move no vertex
    leaves = np.array([not tree.nodes[node].children for node in skin.joints])
    usable = (np.abs(np.linalg.det(inverses)) > 1e-24) & ~(blank & (leaves | (blank.mean() > 0.5)))
    known = {node: np.linalg.inv(inverses[row]) for row, node in enumerate(skin.joints) if usable[row]}
    rows = [row for row, node in enumerate(nodes) if node in known]
    if len(rows) < min(len(nodes), len(skin.joints)) / 2:
        return rest
    posed = rest[rows[0]] @ np.linalg.pinv(tree.sane(known[nodes[rows[0]]]))
    world_from_mesh, bind = _squared_up(posed), {}
    with np.errstate(all="ignore"):
        for row, node in enumerate(nodes):
            if node in known:
                bind[node] = world_from_mesh @ known[node]
            elif tree.parents[node] in bind:
                bind[node] = bind[tree.parents[node]] @ tree.local(node, {}, np.zeros(1))[0]
            else:
                bind[node] = rest[row]
    return tree.sane(np.array(list(bind.values())))


def _squared_up(matrix: Floats) -> Floats:
    """Without the slight turn that a posed first joint adds."""
    sizes = np.linalg.norm(matrix[:3, :3], axis=0)
    axes, squared = matrix[:3, :3] / np.maximum(sizes, 1e-30), matrix.copy()
    if np.abs(axes - np.round(axes)).max() < 0.4:
        squared[:3, :3] = np.round(axes) * sizes
    return squared
