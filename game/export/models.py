"""A level and the scenery round it as GLB files."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np

from game.render.parts.level_mesh import LAYOUT, Depth, LevelMesh, Part
from game.render.scenery.sketch import Sketch
from precompute.io.gltf.container.builder import INDICES, VERTICES, GlbBuilder
from precompute.io.gltf.container.colour import to_linear
from precompute.io.gltf.writing.surfaces import add_material
from solver.body import rotations as rot
from solver.body.arrays import Floats, Ints

_LAYER_HEIGHT = 0.001  # metres, which keeps paint over its floor without a shader of ours
_UP = (0.0, 1.0, 0.0)


def level_glb(mesh: LevelMesh, patterns: bool) -> bytes:
    """A node for each batch, whose extras say whether it casts shadows.

    Any engine can draw it, with each pattern as its mean colour. With `patterns`, those of level.glsl
    come too, in attributes that the web page's shader reads.
    """
    glb = GlbBuilder()
    for number, batch in enumerate(mesh.batches):
        part = batch.part
        primitive = _primitive(glb, part, patterns)
        extras = {"castsShadows": part.depth is Depth.SOLID}
        shape = glb.add("meshes", primitives=[primitive])
        glb.add("nodes", name=f"{part.depth.name.lower()}_{number}", mesh=shape, extras=extras)
    for material in glb.json["materials"]:
        material["doubleSided"] = not mesh.closed
    return glb.encoded(Path("level.glb"))


def scenery_glb(sketches: Mapping[str, Sketch]) -> bytes:
    """A node for each, by name. Its light is already in its colours."""
    glb = GlbBuilder()
    for name, sketch in sketches.items():
        vertices, triangles = sketch.arrays()
        attributes = {
            "POSITION": glb.floats(vertices[:, :3], VERTICES, bounded=True),
            "COLOR_0": glb.floats(to_linear(vertices[:, 3:6]), VERTICES),
        }
        primitive = {"attributes": attributes, "indices": glb.integers(triangles.ravel(), INDICES)}
        glb.add("nodes", name=name, mesh=glb.add("meshes", primitives=[primitive]))
    return glb.encoded(Path("scenery.glb"))


def _primitive(glb: GlbBuilder, part: Part, patterns: bool) -> dict[str, object]:
    columns, indices = _shared_corners(part.corners)
    normals = np.where(columns["normal"].any(1, keepdims=True), rot.unit(columns["normal"]), _UP)
    layers = columns["finish"][:, :1]
    positions = columns["position"] + (0.0 if patterns else _LAYER_HEIGHT) * layers * _UP
    colours = columns["colour"]
    attributes = {
        "POSITION": glb.floats(positions, VERTICES, bounded=True),
        "NORMAL": glb.floats(normals, VERTICES),
    }
    if part.image is not None:
        attributes["TEXCOORD_0"] = glb.floats(columns["uv"], VERTICES)
    elif patterns:
        attributes["_CELL"] = glb.floats(np.column_stack([columns["uv"], columns["fill"]]), VERTICES)
        attributes["_GROUND"] = glb.floats(to_linear(columns["ground_colour"]), VERTICES)
        attributes["_FINISH"] = glb.floats(columns["finish"], VERTICES)
    else:
        share = columns["fill"].prod(1, keepdims=True)
        colours = share * colours + (1 - share) * columns["ground_colour"]
    attributes["COLOR_0"] = glb.floats(to_linear(colours), VERTICES)
    material = add_material(glb, part.image)
    return {"attributes": attributes, "indices": glb.integers(indices, INDICES), "material": material}


def _shared_corners(corners: Floats) -> tuple[dict[str, Floats], Ints]:
    """The distinct corners in order of first use, by the names in LAYOUT, and an index for each use."""
    rows = np.ascontiguousarray(corners.reshape(-1, corners.shape[-1]))
    whole_rows = rows.view(f"V{rows.strides[0]}").ravel()
    _, firsts, uses = np.unique(whole_rows, return_index=True, return_inverse=True)
    order = firsts.argsort()
    formats, *names = LAYOUT
    ends = np.cumsum([int(width.removesuffix("f")) for width in formats.split()])
    columns = np.split(rows[firsts[order]].astype(float), ends[:-1], axis=1)
    return dict(zip(names, columns, strict=True)), order.argsort()[uses]
