"""Hangtime's character in Panda3D, from the folder of `hangtime export c`. Arrows run and Space jumps.

pip install panda3d panda3d-gltf
hangtime export c --level playground -o export && python panda3d_runner.py export
"""

import sys
from pathlib import Path

from direct.actor.Actor import Actor
from direct.showbase.ShowBase import ShowBase
from panda3d import core

from hangtime import Character, Level, Moves


def z_up(x: float, y: float, z: float) -> core.Point3:
    return core.Point3(x, -z, y)


class Game(ShowBase):  # type: ignore[misc]
    def __init__(self, folder: Path) -> None:
        core.load_prc_file_data("", "framebuffer-srgb true\nbackground-color 0.4 0.55 0.9")
        super().__init__()
        self.disable_mouse()
        self.camLens.set_fov(65)
        moves = Moves.default()
        self.level = Level.load(folder / "level.glb")
        self.character = Character(moves, self.level)
        scenery = self.loader.load_model(core.Filename(folder / "level.glb"))
        scenery.copy_to(self.render).set_material_off(1)  # its colours are in its vertices
        self.actor = Actor(core.Filename(folder / "character.glb"))
        self.actor.reparent_to(self.render)
        self.bones = [self.actor.control_joint(None, "modelRoot", name) for name in moves.joint_names]
        for light, brightness in ((core.AmbientLight("sky"), 0.45), (core.DirectionalLight("sun"), 0.6)):
            light.color = (brightness, brightness, brightness, 1)
            self.render.set_light(lamp := self.render.attach_new_node(light))
            lamp.set_hpr(150, -55, 0)
        self.task_mgr.add(self.update)

    def update(self, task: core.PythonTask) -> int:
        held = self.mouseWatcherNode.is_button_down
        stick = held("arrow_left") - held("arrow_right"), held("arrow_up") - held("arrow_down")
        pose = self.character.step(self.clock.dt, stick, jump=held("space"))
        ground = z_up(*self.character.position)
        self.actor.set_pos(ground)
        self.bones[0].set_pos(z_up(*pose.positions[0]) - ground)
        for bone, (x, y, z, w) in zip(self.bones, pose.local_rotations, strict=True):
            bone.set_quat(core.Quat(w, z_up(x, y, z)))
        self.camera.set_pos(ground + z_up(0, 2.6, -5))
        self.camera.look_at(ground + z_up(0, 1.2, 0))
        if any(event.kind == "fall" for event in pose.events):
            self.character.place(self.level.start, self.level.start_heading)
        return int(task.cont)


if __name__ == "__main__":
    Game(Path(sys.argv[1]).resolve()).run()
