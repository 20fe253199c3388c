"""Runs inside Blender's Python: models a level as people do, and exports it into the folder given.

Blender has Z up and its front towards −Y, so (x, y, z) here is (x, z, −y) in the files.
"""

import math
import sys
from pathlib import Path
from typing import Any

import bpy


def material(colour: tuple[float, float, float], chequered: bool = False) -> Any:
    made = bpy.data.materials.new("paint")
    made.use_nodes = True
    base = made.node_tree.nodes["Principled BSDF"].inputs["Base Color"]
    base.default_value = (*colour, 1.0)
    if chequered:
        texture = made.node_tree.nodes.new("ShaderNodeTexImage")
        texture.image = bpy.data.images.new("grid", 512, 512)
        texture.image.generated_type = "COLOR_GRID"
        texture.image.filepath_raw = str(Path(sys.argv[-1]) / "grid.png")
        texture.image.save()
        made.node_tree.links.new(texture.outputs["Color"], base)
    return made


def cube(location: tuple[float, ...], scale: tuple[float, ...], paint: Any, turn: float = 0.0) -> Any:
    bpy.ops.mesh.primitive_cube_add(size=1, location=location, rotation=(0, 0, turn))
    made = bpy.context.object
    made.scale = scale
    made.data.materials.append(paint)
    return made


def build() -> None:
    bpy.ops.wm.read_factory_settings(use_empty=True)
    orange = material((0.9, 0.25, 0.05))
    bpy.ops.mesh.primitive_plane_add(size=40)
    bpy.context.object.data.materials.append(material((1, 1, 1), chequered=True))

    stairs = cube((0, -4.15, 0.085), (3, 0.3, 0.17), orange)
    array = stairs.modifiers.new("steps", "ARRAY")
    array.count = 6
    array.relative_offset_displace = (0, -1, 1)

    # One concave polygon, facing down, whose notch is x from 1.5 to 5 and y from −5.8 to −9.
    outline = [(5, -9), (5, -12), (-1.5, -12), (-1.5, -5.8), (1.5, -5.8), (1.5, -9)]
    deck = bpy.data.meshes.new("deck")
    deck.from_pydata([(x, y, 1.02) for x, y in outline], [], [range(len(outline))])
    deck.materials.append(material((0.1, 0.4, 0.8)))
    bpy.context.collection.objects.link(bpy.data.objects.new("deck", deck))

    bpy.ops.object.empty_add(location=(-6, 0, 0), rotation=(0, 0, math.radians(30)))
    group = bpy.context.object
    group.scale = (-1, 1, 1)
    cube((0, 0, 0.25), (2, 2, 0.5), orange).parent = group
    cube((0, 1, 1.5), (4, 0.4, 3), material((0.8, 0.75, 0.6)), 0.2).parent = group

    bpy.ops.mesh.primitive_cone_add(radius1=0.2, depth=0.5, location=(0, 2, 0.25))
    bpy.context.object.name = "Start"
    bpy.ops.object.light_add(type="SUN")
    bpy.ops.object.camera_add()


if __name__ == "__main__":
    folder = Path(sys.argv[-1])
    build()
    bpy.ops.export_scene.gltf(filepath=str(folder / "level.glb"), export_apply=True)
    bpy.ops.export_scene.gltf(
        filepath=str(folder / "level.gltf"), export_apply=True, export_format="GLTF_SEPARATE"
    )
    bpy.ops.wm.obj_export(filepath=str(folder / "level.obj"), path_mode="RELATIVE")
    bpy.ops.export_scene.fbx(filepath=str(folder / "level.fbx"))
