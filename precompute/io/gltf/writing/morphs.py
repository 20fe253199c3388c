"""Writing a mesh animation as morph targets."""

from pathlib import Path
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from precompute.character.skin.mesh import Sampling, vertex_normals
from precompute.io.gltf.container.builder import INDICES, VERTICES, GlbBuilder, Track
from precompute.io.gltf.container.colour import to_linear
from precompute.io.gltf.container.curve import Curve
from precompute.io.gltf.writing.surfaces import add_material
from solver.body.arrays import Floats, Ints


class Surface(NamedTuple):
    """`triangles` (triangles, 3) of one material: an sRGB `colour`, times `image` (height, width, 4)."""

    triangles: Ints
    colour: tuple[float, ...] = (0.8, 0.8, 0.8)
    image: NDArray[np.uint8] | None = None
    sampling: Sampling = Sampling()


def write_morphs(
    path: Path,
    shapes: Curve,
    surfaces: list[Surface],
    uvs: Floats | None = None,
    *,
    colours: Floats | None = None,
    smoothing: Ints | None = None,
) -> None:
    """Each key of `shapes` (keys, vertices, 3) after the first is a target, faded in and out in turn.

    `uvs` (vertices, 2) run from the image's top left corner. Vertex order is kept.
    `colours` (vertices, 3) are sRGB. `smoothing` (vertices,) names the vertex whose normal each one shares.
    """
    glb, first = GlbBuilder(), shapes.values[0]
    triangles = np.concatenate([surface.triangles for surface in surfaces])
    shared = np.arange(len(first)) if smoothing is None else smoothing

    def normals_of(shape: Floats) -> Floats:
        return vertex_normals(shape, shared[triangles])[shared]

    def attributes(positions: Floats, directions: Floats) -> dict[str, int]:
        return {"POSITION": glb.floats(positions, VERTICES, True), "NORMAL": glb.floats(directions, VERTICES)}

    normals = normals_of(first)
    base = attributes(first, normals) | ({} if uvs is None else {"TEXCOORD_0": glb.floats(uvs, VERTICES)})
    base |= {} if colours is None else {"COLOR_0": glb.floats(to_linear(colours), VERTICES)}
    targets = [attributes(shape - first, normals_of(shape) - normals) for shape in shapes.values[1:]]
    primitives = [
        {
            "attributes": base,
            "indices": glb.integers(part.ravel(), INDICES),
            "material": add_material(glb, None if uvs is None else image, colour, sampling),
            **({"targets": targets} if targets else {}),
        }
        for part, colour, image, sampling in surfaces
    ]
    names = {"targetNames": [f"key_{key}" for key in range(1, len(shapes.times))]}
    node = glb.add("nodes", name=path.stem, mesh=glb.add("meshes", primitives=primitives, extras=names))
    if targets:
        glb.animation(
            path.stem, [Track(node, "weights", Curve(shapes.times, np.eye(len(shapes.times))[:, 1:]))]
        )
    glb.save(path)
