"""Which nodes make up the character's skeleton, and the pose that it was modelled in."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from precompute.formats.limits import MAX_JOINTS
from precompute.formats.reading import unique_names
from precompute.gltf.accessors import Accessors
from precompute.gltf.control_bones import without_controls
from precompute.gltf.schema import Skin
from precompute.gltf.tree import Tree, rotations_of
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints
from solver.body.skeleton import FileStyle, Skeleton

_TIP = 0.35  # of the bone before it; glTF does not say how long a last bone is


class Armature(NamedTuple):
    """`nodes` has parents first; `parents` (joints,) index into it. `bind` (joints, 4, 4) is world."""

    nodes: list[int]
    parents: Ints
    bind: Floats


def find_armature(tree: Tree, accessors: Accessors, moving: Collection[int] = ()) -> Armature:
    """The skin with the most `moving` nodes, else the largest; with no skin, the moving nodes' own tree."""
    skins = sorted(tree.document.gltf.skins, key=lambda skin: (_moved(skin, moving), len(skin.joints)))
    if skins and moving and not _moved(skins[-1], moving):
        skins = []
    if skins:
        joints = without_controls(tree, accessors, _shared_joints(tree, skins[::-1]))
    else:
        joints = _bare_nodes(tree, moving)
    nodes = tree.spanning(set(_largest_branch(tree, tree.spanning(joints))) & joints)
    if len(nodes) > MAX_JOINTS:
        raise tree.document.error(f"it has over {MAX_JOINTS:,} joints", "export the deforming bones only")
    parents = parents_among(tree, nodes)
    bind = _bind_pose(tree, accessors, nodes, skins[-1]) if skins else tree.rest(nodes)
    return Armature(nodes, parents, bind)


def parents_among(tree: Tree, nodes: list[int]) -> Ints:
    rows = {node: row for row, node in enumerate(nodes)}
    return np.array([rows.get(tree.parents[node], -1) for node in nodes], np.int64)


def inverse_binds(tree: Tree, accessors: Accessors, skin: Skin) -> Floats:
    """(skin's joints, 4, 4); identities where the file gives none, as glTF says."""
    matrices = np.tile(np.eye(4), (len(skin.joints), 1, 1))
    if skin.inverse_bind_matrices is not None:
        stored = tree.sane(accessors.floats(skin.inverse_bind_matrices, "MAT4"))
        if len(stored) < len(matrices):
            raise tree.document.error("a skin has fewer inverse bind matrices than joints")
        matrices[:, :3] = stored[: len(matrices)].reshape(-1, 4, 4).swapaxes(1, 2)[:, :3]
    return matrices


def unturned_skeleton(tree: Tree, armature: Armature) -> Skeleton:
    """As in BVH, no rotation gives the bind pose. An End Site is appended for each last bone."""
    nodes, parents, bind = armature
    at, axes = bind[:, :3, 3], rotations_of(bind)
    offsets = np.concatenate([at[:1], at[1:] - at[parents[1:]]])
    leaves = np.setdiff1d(np.arange(1, len(nodes)), parents)
    along = rot.rotate(rot.inverse(axes[parents[1:]]), rot.unit(offsets[1:])).sum(0) / max(len(nodes) - 1, 1)
    tips = _TIP * offsets[leaves]
    if np.abs(along).max() > 0.5:  # the rig points its bones along one of their own axes
        tips = rot.rotate(axes[leaves], np.round(rot.unit(along))) * np.linalg.norm(
            tips, axis=1, keepdims=True
        )
    names = [" ".join(tree.nodes[node].name.split()) or f"node_{node}" for node in nodes]
    return Skeleton(
        unique_names([*names, *(f"{names[leaf]}_End" for leaf in leaves)]),
        np.concatenate([parents, leaves]),
        np.concatenate([offsets, tips]),
        np.arange(len(nodes) + len(leaves)) >= len(nodes),
        FileStyle(),
    )


def _moved(skin: Skin, moving: Collection[int]) -> int:
    return sum(joint in moving for joint in skin.joints)


def _shared_joints(tree: Tree, skins: list[Skin]) -> set[int]:
    """Clothes and hair often have skins of their own, on some of the same joints or on joints below them."""
    joints = set(skins[0].joints)
    tree.document.pick(tree.nodes, max(max(skin.joints) for skin in skins), "node")
    for skin in skins[1:]:
        if not joints.isdisjoint(tree.with_ancestors(skin.joints)):
            joints.update(skin.joints)
    return joints


def _bare_nodes(tree: Tree, moving: Collection[int]) -> set[int]:
    """The moving nodes, and whatever hangs below them without being a mesh."""
    found = set(moving)
    for node in tree.order:
        if tree.parents[node] in found and tree.nodes[node].mesh is None:
            found.add(node)
    return found


def _largest_branch(tree: Tree, nodes: list[int]) -> list[int]:
    """Cameras and props may move on their own, outside the character's tree."""
    tops = np.flatnonzero(parents_among(tree, nodes) < 0)
    return max((nodes[start:stop] for start, stop in zip(tops, [*tops[1:], None], strict=True)), key=len)


def _bind_pose(tree: Tree, accessors: Accessors, nodes: list[int], skin: Skin) -> Floats:
    """Many files leave their nodes in some frame of an animation; the skin knows the modelled pose."""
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
