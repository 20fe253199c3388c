"""Writing meshes and their materials."""

import io

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from precompute.character.skin.mesh import Sampling, SkinnedMesh, TexturedPart
from precompute.io.gltf.character.materials import NEAREST
from precompute.io.gltf.container.builder import INDICES, VERTICES, GlbBuilder
from precompute.io.gltf.container.colour import to_linear
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints

_MOST_FLAT_COLOURS = 16


def add_material(
    glb: GlbBuilder,
    image: NDArray[np.uint8] | None = None,
    colour: tuple[float, ...] = (1.0, 1.0, 1.0),
    sampling: Sampling = Sampling(),
) -> int:
    """Matt and two-sided. `image` (height, width, 4) and `colour` are sRGB; low alpha makes holes."""
    surface: dict[str, object] = {"metallicFactor": 0.0, "roughnessFactor": 0.8}
    surface["baseColorFactor"] = [*to_linear(np.array(colour[:3])).tolist(), 1.0]
    holes = image is not None and image[..., 3].min() < 128
    if image is not None:
        png = io.BytesIO()
        Image.fromarray(image).save(png, "PNG")
        source = glb.add("images", bufferView=glb.view(png.getvalue()), mimeType="image/png")
        surface["baseColorTexture"] = {
            "index": glb.add("textures", source=source, sampler=_sampler(glb, sampling))
        }
    alpha = "MASK" if holes else None
    return glb.add("materials", pbrMetallicRoughness=surface, doubleSided=True, alphaMode=alpha)


def _sampler(glb: GlbBuilder, sampling: Sampling) -> int | None:
    if sampling == Sampling():
        return None
    enlarging = NEAREST if sampling.sharp else None
    return glb.add("samplers", wrapS=sampling.across, wrapT=sampling.down, magFilter=enlarging)


def add_skinned_mesh(glb: GlbBuilder, mesh: SkinnedMesh) -> int:
    """One primitive for each texture, and one for each flat colour of the other triangles."""
    bare = np.ones(len(mesh.triangles), bool)
    alike: dict[tuple[int, Sampling], list[TexturedPart]] = {}
    for part in mesh.textures:
        bare[part.start : part.stop] = False
        alike.setdefault((id(part.image), part.sampling), []).append(part)
    primitives = []
    for parts in alike.values():
        triangles = np.concatenate([mesh.triangles[part.start : part.stop] for part in parts])
        primitives += [_primitive(glb, mesh, triangles, parts[0])] if len(triangles) else []
    primitives += [_primitive(glb, mesh, group, None) for group in _by_colour(mesh, mesh.triangles[bare])]
    return glb.add("meshes", name="character", primitives=primitives)


def _by_colour(mesh: SkinnedMesh, triangles: Ints) -> list[Ints]:
    """Engines ignore vertex colours until told, so a few flat colours become a material each."""
    corners = np.unique(mesh.dressed(), axis=0, return_inverse=True)[1].ravel()[triangles]
    shades = np.unique(corners)
    if len(shades) > _MOST_FLAT_COLOURS or (corners != corners[:, :1]).any():
        return [triangles]
    return [triangles[corners[:, 0] == shade] for shade in shades]


def _primitive(
    glb: GlbBuilder, mesh: SkinnedMesh, triangles: Ints, texture: TexturedPart | None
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
    if texture and mesh.uvs is not None:
        attributes["TEXCOORD_0"] = glb.floats(mesh.uvs[used], VERTICES)
    colours = mesh.dressed()[used]
    plain = np.ptp(colours, axis=0).max() < 1e-6
    if not plain:
        attributes["COLOR_0"] = glb.floats(to_linear(colours), VERTICES)
    colour = tuple(colours[0]) if plain else (1.0, 1.0, 1.0)
    material = (
        add_material(glb, texture.image, colour, texture.sampling)
        if texture
        else add_material(glb, None, colour)
    )
    return {"attributes": attributes, "indices": glb.integers(corners, INDICES), "material": material}


def _tidy_influences(joints: Ints, weights: Floats) -> tuple[Ints, Floats]:
    """glTF wants no joint twice, joint 0 in unused places, and an exact sum of 1 in single precision."""
    same = joints[:, :, None] == joints[:, None, :]
    merged = (same * weights[:, None, :]).sum(2) * (same.argmax(2) == np.arange(4))
    steps = np.round(merged / merged.sum(1, keepdims=True) * 2**20)
    steps[np.arange(len(steps)), steps.argmax(1)] += 2**20 - steps.sum(1)
    return np.where(steps > 0, joints, 0), steps / 2**20
