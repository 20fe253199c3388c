"""Writing motions on a pack's rig, with the units, axes and rest poses that exporters give them."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.clips.splicing import LEVEL, sampled
from precompute.io.formats.motion_files import write_motion
from precompute.io.gltf.container.builder import VERTICES, GlbBuilder, Track
from precompute.io.gltf.container.curve import Curve
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.body import Body
from solver.body.kinematics import local_rotations
from solver.body.motion import Motion
from solver.body.skeleton import FileStyle, Skeleton
from solver.body.t_pose import FORWARD, LEFT, UP
from tests.packs.rigs import Bone


class Export(NamedTuple):
    """size: times the body's. unit: metres. facing: degrees about the vertical. along: a bone's own axis.

    rest: T, A, or the first frame's pose. declared: a node above the rig turns it into metres with Y up.
    """

    suffix: str
    size: float = 1.0
    unit: float = 1.0
    up: str = "y"
    facing: float = 0.0
    along: Floats = UP
    rest: str = "T"
    fps: float = 30.0
    skinned: bool = False
    declared: bool = True


EXPORTS = {
    "skinned, A-pose, cm, Z up": Export(".glb", unit=0.01, up="z", rest="A", fps=24, skinned=True),
    "skinned, small, facing back": Export(".glb", size=0.45, facing=180, fps=60, skinned=True),
    "no skin, posed, tall": Export(".glb", size=2.1, facing=90, along=LEFT, rest="first"),
    "no skin, cm taken for metres": Export(".glb", unit=0.01, along=LEFT, rest="A", declared=False),
    "no skin, Z up taken for Y": Export(".glb", up="z", declared=False),
    "BVH, bones along X": Export(".bvh", unit=0.01, along=LEFT, facing=-90),
    "BVH, inches, Z up": Export(".bvh", unit=0.0254, up="z", fps=60),
}
_Z_UP = rot.exp(np.pi / 2 * LEFT)


class _Poser:
    """Poses `bones` as `body` is posed, in the file's own units and axes."""

    def __init__(self, body: Body, bones: Sequence[Bone], export: Export) -> None:
        self.body, self.export = body, export
        names = [bone.name for bone in bones]
        parents = np.array([names.index(bone.parent) if bone.parent else -1 for bone in bones])
        self.at = np.array([bone.at for bone in bones])
        self.carriers = np.array([bone.carrier for bone in bones])
        self.skeleton = Skeleton(tuple(names), parents, 0 * self.at, np.zeros(len(bones), bool))
        ends = [(self.skeleton.children(joint) or [joint])[0] for joint in range(len(bones))]
        self.axes = rot.swing(export.along, self.at[ends] - self.at + 1e-6 * UP)

    def world(self, motion: Motion) -> tuple[Floats, Floats]:
        """Positions (frames, bones, 3) and rotations (frames, bones, 4). A root bone carries the travel."""
        (at, world), (t_at, t_world) = motion.world(), self.body.t_pose_world
        on_floor = (self.carriers < 0)[:, None]
        turns = np.where(on_floor, rot.IDENTITY, rot.multiply(world, rot.inverse(t_world))[:, self.carriers])
        places = at[:, self.carriers] + rot.rotate(turns, self.at - t_at[self.carriers])
        places = np.where(on_floor, at[:, [self.body.humanoid.hips]] * LEVEL, places)
        export = self.export
        turn = rot.yaw(np.radians(export.facing))
        if export.up == "z":
            turn = rot.multiply(_Z_UP, turn)
        rotations = rot.multiply(turn, rot.multiply(turns, self.axes))
        return rot.rotate(turn, places) * export.size / export.unit, rotations

    def local(self, motion: Motion) -> tuple[Floats, Floats]:
        """The same, each in its parent's frame."""
        (at, world), parents = self.world(motion), self.skeleton.parents
        bones = rot.rotate(rot.inverse(world[:, parents]), at - at[:, parents])
        bones[:, 0] = at[:, 0]
        return bones, rot.continuous(local_rotations(self.skeleton, world))

    def timed(self, motion: Motion) -> Motion:
        """At the file's rate. A larger body is slower, so that it still falls at 9.81 m/s²."""
        step = motion.fps / self.export.fps / np.sqrt(self.export.size)
        frames = np.linspace(0, len(motion) - 1, round((len(motion) - 1) / step) + 1)
        return replace(sampled(motion, frames), fps=self.export.fps)

    def rest(self, first: Motion) -> Motion:
        if self.export.rest == "first":
            return first[:1]
        body, pose = self.body, self.body.t_pose.copy()
        for arm, sign in zip(body.humanoid.arms, (-1, 1), strict=True):
            axis = body.in_joint_frame(body.skeleton.parents[arm.shoulder], FORWARD)
            drop = sign * np.radians(50) * (self.export.rest == "A")
            pose[arm.shoulder] = rot.multiply(rot.exp(drop * axis), pose[arm.shoulder])
        height = body.sole_depth - body.t_pose_world[0][body.humanoid.legs[0].ball, 1]
        return Motion(body.skeleton, 30.0, height * UP[None], pose[None])


def write_pack(
    folder: Path, body: Body, bones: Sequence[Bone], export: Export, takes: Mapping[str, Motion]
) -> list[Path]:
    """The file that holds each take: one library for them all, or a BVH each."""
    poser = _Poser(body, bones, export)
    if export.suffix == ".glb":
        _write_glb(folder / "pack.glb", poser, bones, takes)
        return [folder / "pack.glb"] * len(takes)
    paths = [folder / f"{name.rpartition('|')[2]}.bvh" for name in takes]
    for path, motion in zip(paths, takes.values(), strict=True):
        places, rotations = poser.local(poser.timed(motion))
        skeleton = replace(
            poser.skeleton, offsets=poser.local(poser.rest(motion))[0][0], style=FileStyle(1.0)
        )
        write_motion(path, Motion(skeleton, export.fps, places[:, 0], rotations, places))
    return paths


def _write_glb(path: Path, poser: _Poser, bones: Sequence[Bone], takes: Mapping[str, Motion]) -> None:
    glb, export = GlbBuilder(), poser.export
    rest = poser.rest(next(iter(takes.values())))
    places, rotations = (values[0].tolist() for values in poser.local(rest))
    for joint, bone in enumerate(bones):
        children = poser.skeleton.children(joint)
        glb.add(
            "nodes", name=bone.name, translation=places[joint], rotation=rotations[joint], children=children
        )
    turn = rot.inverse(_Z_UP) if export.up == "z" and export.declared else np.array(rot.IDENTITY)
    scale = export.unit if export.declared else 1.0
    glb.add("nodes", name="Armature", rotation=turn.tolist(), scale=[scale] * 3, children=[0])
    if export.skinned:
        _add_skin(glb, bones, *(values[0] for values in poser.world(rest)), 0.02 * export.size / export.unit)
    for name, motion in takes.items():
        timed = poser.timed(motion)
        tracks = (
            Track(joint, channel, Curve(timed.times, values[:, joint]))
            for channel, values in zip(("translation", "rotation"), poser.local(timed), strict=True)
            for joint in range(len(bones))
        )
        glb.animation(name, tracks)
    glb.save(path)


def _add_skin(glb: GlbBuilder, bones: Sequence[Bone], at: Floats, world: Floats, width: float) -> None:
    """One small triangle on each bone that deforms."""
    binds = np.tile(np.eye(4), (len(bones), 1, 1))
    binds[:, :3, :3] = rot.to_matrix(world)
    binds[:, :3, 3] = at
    owners = np.repeat(np.flatnonzero([bone.deforms for bone in bones]), 3)
    corners = at[owners] + width * np.resize(np.eye(3), (len(owners), 3))
    attributes = {
        "POSITION": glb.floats(corners, VERTICES, bounded=True),
        "JOINTS_0": glb.integers(np.outer(owners, (1, 0, 0, 0)), VERTICES),
        "WEIGHTS_0": glb.floats(np.tile((1, 0, 0, 0), (len(owners), 1)), VERTICES),
    }
    mesh = glb.add("meshes", primitives=[{"attributes": attributes}])
    inverses = glb.floats(np.linalg.inv(binds).swapaxes(1, 2))
    skin = glb.add("skins", joints=list(range(len(bones))), inverseBindMatrices=inverses)
    glb.add("nodes", name="Body", mesh=mesh, skin=skin)
