"""Writing meshes and their materials."""

import io

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from precompute.character.skin.mesh import SkinnedMesh
from precompute.io.gltf.builder import INDICES, VERTICES, GlbBuilder
from precompute.io.gltf.colour import to_linear
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints


def add_material(
    glb: GlbBuilder, image: NDArray[np.uint8] | None = None, colour: tuple[float, ...] = (1.0, 1.0, 1.0)
) -> int:
    """Matt and two-sided. `image` (height, width, 4) and `colour` are sRGB; low alpha makes holes."""
    surface: dict[str, object] = {"metallicFactor": 0.0, "roughnessFactor": 0.8}
    surface["baseColorFactor"] = [*to_linear(np.array(colour[:3])).tolist(), 1.0]
    holes = image is not None and image[..., 3].min() < 128
    if image is not None:
        png = io.BytesIO()
        Image.fromarray(image).save(png, "PNG")
        source = glb.add("images", bufferView=glb.view(png.getvalue()), mimeType="image/png")
        surface["baseColorTexture"] = {"index": glb.add("textures", source=source)}
    alpha = "MASK" if holes else None
    return glb.add("materials", pbrMetallicRoughness=surface, doubleSided=True, alphaMode=alpha)


def add_skinned_mesh(glb: GlbBuilder, mesh: SkinnedMesh) -> int:
    """One primitive for each image, and one for the untextured triangles."""
    images = {id(part.image): part.image for part in mesh.textures}
    owners = np.zeros(len(mesh.triangles), np.int64)
    for start, stop, image in mesh.textures:
        owners[start:stop] = id(image)
    primitives = [
        _primitive(glb, mesh, mesh.triangles[owners == owner], images.get(owner))
        for owner in dict.fromkeys(owners.tolist())
    ]
    return glb.add("meshes", name="character", primitives=primitives)


def _primitive(
    glb: GlbBuilder, mesh: SkinnedMesh, triangles: Ints, image: NDArray[np.uint8] | None
) -> dict[str, object]:
    used, corners = np.unique(triangles.ravel(), return_inverse=True)
    joints, weights = _tidy_influences(mesh.joints[used], mesh.weights[used])
    normals = np.where(mesh.normals[used].any(1, keepdims=True), rot.unit(mesh.normals[used]), (0, 1, 0))
    attributes = {
        "POSITION": glb.floats(mesh.positions[used], VERTICES, bounded=True),
        "NORMAL": glb.floats(normals, VERTICES),
        "JOINTS_0": glb.integers(joints, VERTICES),
        "WEIGHTS_0": glb.floats(weights, VERTICES),
    }
    if image is not None and mesh.uvs is not None:
        attributes["TEXCOORD_0"] = glb.floats(mesh.uvs[used], VERTICES)
    colours = mesh.dressed()[used]
    plain = np.ptp(colours, axis=0).max() < 1e-6  # some engines ignore vertex colours until told
    if not plain:
        attributes["COLOR_0"] = glb.floats(to_linear(colours), VERTICES)
    material = add_material(glb, image, tuple(colours[0]) if plain else (1.0, 1.0, 1.0))
    return {"attributes": attributes, "indices": glb.integers(corners, INDICES), "material": material}


def _tidy_influences(joints: Ints, weights: Floats) -> tuple[Ints, Floats]:
    """glTF wants no joint twice, joint 0 in unused places, and an exact sum of 1 in single precision."""
    same = joints[:, :, None] == joints[:, None, :]
    merged = (same * weights[:, None, :]).sum(2) * (same.argmax(2) == np.arange(4))
    steps = np.round(merged / merged.sum(1, keepdims=True) * 2**20)
    steps[np.arange(len(steps)), steps.argmax(1)] += 2**20 - steps.sum(1)
    return np.where(steps > 0, joints, 0), steps / 2**20
