"""Gathering everything that an armature wears into one skinned mesh."""

from collections.abc import Collection, Iterator

import numpy as np

from precompute.character.skin.mesh import SkinnedMesh, TexturedPart
from precompute.io.gltf.character.primitives import TRIANGLE_MODES, Binding, Patch, Primitives
from precompute.io.gltf.container.accessors import Accessors
from precompute.io.gltf.container.tree import Tree, rotations_of
from precompute.io.gltf.skeleton.armature import Armature
from precompute.io.gltf.skeleton.bind_pose import inverse_binds


def worn_mesh(tree: Tree, accessors: Accessors, armature: Armature, hands: Collection[int]) -> SkinnedMesh:
    """Bound to the armature's rows. Rigid props on the rows in `hands` are left out.

    Character packs hang every weapon on the hands at once, for a game to choose from.
    """
    document, primitives = tree.document, Primitives(tree.document, accessors)
    patches = {True: list[Patch](), False: list[Patch]()}
    for mesh, binding in _bindings(tree, accessors, armature):
        for primitive in document.pick(document.gltf.meshes, mesh, "mesh").primitives:
            if primitive.mode in TRIANGLE_MODES and "POSITION" in primitive.attributes:
                patches[binding.skinned].append(primitives.patch(primitive, binding))
    has_hands = any(np.isin(patch.joints[:, 0], list(hands)).any() for patch in patches[True])
    rigid = [patch for patch in patches[False] if not (has_hands and patch.joints[0, 0] in hands)]
    worn = [patch for patch in patches[True] + rigid if len(patch.triangles)]
    if not worn:
        raise document.error("no mesh is bound to its skeleton", "export the character with its skin")
    return _joined(tree, worn, armature)


def _bindings(tree: Tree, accessors: Accessors, armature: Armature) -> Iterator[tuple[int, Binding]]:
    rows = {node: row for row, node in enumerate(armature.nodes)}
    shown = [index for index, node in enumerate(tree.nodes) if node.mesh is not None]
    rest = dict(zip([*rows, *shown], tree.rest([*rows, *shown]), strict=True))
    skins: dict[int, Binding | None] = {}
    for index in shown:
        node, binding = tree.nodes[index], None
        if node.skin is not None:
            if node.skin not in skins:
                skins[node.skin] = _skin_binding(tree, accessors, armature, node.skin)
            binding = skins[node.skin]
        elif (joint := next((above for above in tree.lineage(index) if above in rows), None)) is not None:
            matrix = armature.bind[rows[joint]] @ np.linalg.pinv(rest[joint]) @ rest[index]
            binding = Binding(np.array([rows[joint]]), tree.sane(matrix[None]), False)
        if binding is not None and node.mesh is not None:
            yield node.mesh, binding


def _skin_binding(tree: Tree, accessors: Accessors, armature: Armature, index: int) -> Binding | None:
    """None for the skin of some other character in the file."""
    skin = tree.document.pick(tree.document.gltf.skins, index, "skin")
    rows = {node: row for row, node in enumerate(armature.nodes)}
    if rows.keys().isdisjoint(skin.joints):
        return None
    joints = np.array([rows.get(joint, 0) for joint in skin.joints])  # controls have no row, and no vertices
    return Binding(joints, armature.bind[joints] @ inverse_binds(tree, accessors, skin), True)


def _joined(tree: Tree, patches: list[Patch], armature: Armature) -> SkinnedMesh:
    firsts = np.cumsum([0, *(len(patch.positions) for patch in patches)]).tolist()
    starts = np.cumsum([0, *(len(patch.triangles) for patch in patches)]).tolist()
    return SkinnedMesh(
        positions=tree.sane(np.concatenate([patch.positions for patch in patches])),
        normals=np.concatenate([patch.normals for patch in patches]),
        triangles=np.concatenate([patch.triangles + firsts[k] for k, patch in enumerate(patches)]),
        joints=np.concatenate([patch.joints for patch in patches]),
        weights=np.concatenate([patch.weights for patch in patches]),
        bind_positions=armature.bind[:, :3, 3],
        bind_rotations=rotations_of(armature.bind),
        colours=np.concatenate([patch.colours for patch in patches]),
        uvs=np.concatenate([patch.uvs for patch in patches]).clip(-1e6, 1e6),
        textures=tuple(
            TexturedPart(starts[k], starts[k + 1], patch.image, patch.sampling)
            for k, patch in enumerate(patches)
            if patch.image is not None
        ),
    )
