"""Runs in Blender's Python: `importing.py JOBS.json RESULTS.json`. See `check.py`."""

import json
import sys
from pathlib import Path

import bpy


def joint_positions(path: str, fps: int, frames: int, action: str | None) -> list[dict[str, list[float]]]:
    """Each frame's bone heads by name, in the file's units with Y up."""
    bpy.ops.wm.read_factory_settings(use_empty=True)
    scene = bpy.context.scene
    scene.render.fps = fps
    if path.endswith(".bvh"):
        bpy.ops.import_anim.bvh(filepath=path)
    else:
        bpy.ops.import_scene.gltf(filepath=path)
    armature = next(thing for thing in scene.objects if thing.type == "ARMATURE")
    if action is not None:
        armature.animation_data.action = next(
            found for found in bpy.data.actions if found.name.startswith(action)
        )
        armature.animation_data.action_slot = armature.animation_data.action.slots[0]
    first, poses = round(armature.animation_data.action.frame_range[0]), []
    for frame in range(first, first + frames):
        scene.frame_set(frame)
        heads = {bone.name: armature.matrix_world @ bone.head for bone in armature.pose.bones}
        poses.append({name: [x, z, -y] for name, (x, y, z) in heads.items()})
    return poses


if __name__ == "__main__":
    results = [joint_positions(**job) for job in json.loads(Path(sys.argv[1]).read_text())]
    Path(sys.argv[2]).write_text(json.dumps({"version": bpy.app.version_string, "results": results}))
