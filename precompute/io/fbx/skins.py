"""An FBX mesh's clusters as a glTF skin."""

from typing import NamedTuple

import numpy as np

from precompute.io.fbx.contents import ROTATION, SCALE, TRANSLATION, Contents, Mesh
from precompute.io.gltf.container.builder import GlbBuilder
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints

_STRONGEST = 4


class Influences(NamedTuple):
    """(vertices, 4): rows of the skin's joints, and their weights."""

    joints: Ints
    weights: Floats


class Skins:
    """Every skin lists the whole skeleton, so a clip has the same joints with its skin as without."""

    def __init__(self, glb: GlbBuilder, contents: Contents) -> None:
        self._glb = glb
        self._nodes = contents.nodes
        bound = {each.bone: each.bone_to_world for mesh in contents.meshes for each in mesh.clusters}
        self._bind: list[Floats] = []  # each node's world matrix when the skins were bound
        self._tops: list[int] = []  # the topmost bone at or above each node, or −1
        for index, node in enumerate(contents.nodes):
            known = 0 <= node.parent < index
            above = self._bind[node.parent] if known else np.eye(4)
            self._bind.append(bound[index] if index in bound else above @ _matrix(node.pose))
            top = self._tops[node.parent] if known else -1
            self._tops.append(index if top < 0 and (node.is_bone or index in bound) else top)

    def add(self, mesh: Mesh) -> tuple[int, Influences]:
        inverses = {cluster.bone: cluster.geometry_to_bone for cluster in mesh.clusters}
        geometry_to_world = mesh.clusters[0].bone_to_world @ mesh.clusters[0].geometry_to_bone
        tops = {self._tops[bone] for bone in inverses}
        for index, node in enumerate(self._nodes):
            if node.is_bone and index not in inverses and self._tops[index] in tops:
                bind = np.nan_to_num(self._bind[index], posinf=0.0, neginf=0.0)
                inverses[index] = np.linalg.pinv(bind) @ geometry_to_world
        joints = sorted(inverses)
        matrices = self._glb.floats([inverses[joint].T for joint in joints])
        return self._glb.add("skins", joints=joints, inverseBindMatrices=matrices), _influences(mesh, joints)


def _matrix(pose: Floats) -> Floats:
    matrix = np.eye(4)
    matrix[:3, :3] = rot.to_matrix(rot.normalise(pose[ROTATION])) * pose[SCALE]
    matrix[:3, 3] = pose[TRANSLATION]
    return matrix


def _influences(mesh: Mesh, joints: list[int]) -> Influences:
    vertices = np.concatenate([cluster.vertices for cluster in mesh.clusters])
    weights = np.concatenate([cluster.weights for cluster in mesh.clusters])
    rows = np.concatenate([np.full(len(each.vertices), joints.index(each.bone)) for each in mesh.clusters])
    order = np.lexsort((-weights, vertices))
    ranks = np.arange(len(order)) - np.searchsorted(vertices[order], vertices[order])
    wanted = (ranks < _STRONGEST) & (vertices[order] < len(mesh.positions))
    kept = order[wanted]
    shape = len(mesh.positions), _STRONGEST
    found = Influences(np.zeros(shape, np.int64), np.zeros(shape))
    found.joints[vertices[kept], ranks[wanted]] = rows[kept]
    found.weights[vertices[kept], ranks[wanted]] = weights[kept]
    return found
