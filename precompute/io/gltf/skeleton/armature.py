"""Which nodes make up the character's skeleton, and the pose that it was modelled in."""

from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from precompute.character.rig.names import is_tip
from precompute.io.formats.limits import MAX_JOINTS
from precompute.io.formats.reading import unique_names
from precompute.io.formats.tree import parents_first
from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.schema import Skin
from precompute.io.gltf.container.tree import Tree, rotations_of
from precompute.io.gltf.skeleton.bind_pose import bind_pose
from precompute.io.gltf.skeleton.control_bones import Parents, as_a_body, deforming_joints, without_controls
from precompute.io.gltf.skeleton.rigify import rigify_body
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
        joints = _shared_joints(tree, skins[::-1])
        deforming = deforming_joints(tree, accessors, joints)
        joints = without_controls(tree, joints, deforming)
    else:
        joints, deforming = _bare_nodes(tree, moving), set()
    nodes = tree.spanning(set(_largest_branch(tree, tree.spanning(joints))) & joints)
    if len(nodes) > MAX_JOINTS:
        raise tree.document.error(f"it has over {MAX_JOINTS:,} joints", "export the deforming bones only")
    matrices = bind_pose(tree, accessors, nodes, skins[-1]) if skins else tree.rest(nodes)
    bind = dict(zip(nodes, matrices, strict=True))
    at = {node: bind[node][:3, 3] for node in nodes}
    return _ordered(rigify_body(tree, at, deforming) or as_a_body(tree, at, deforming), bind)


def _ordered(parents: Parents, bind: dict[int, Floats]) -> Armature:
    nodes = list(parents)
    rows = {node: row for row, node in enumerate(nodes)}
    order, renumbered = parents_first(np.array([rows.get(parents[node], -1) for node in nodes], np.int64))
    nodes = [nodes[row] for row in order]
    return Armature(nodes, renumbered, np.array([bind[node] for node in nodes]))


def parents_among(tree: Tree, nodes: list[int]) -> Ints:
    rows = {node: row for row, node in enumerate(nodes)}
    return np.array([rows.get(tree.parents[node], -1) for node in nodes], np.int64)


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
    tips[[is_tip(names[leaf]) for leaf in leaves]] *= 0.05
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
