"""glTF as one of the motion formats."""

from pathlib import Path

import numpy as np

from precompute.character.rig.recognition import recognise
from precompute.io.formats.axes import to_file
from precompute.io.formats.reading import Reading, ReadOptions
from precompute.io.gltf.avatar import Avatar
from precompute.io.gltf.export import write_glb, write_takes
from precompute.io.gltf.figure import Figure
from precompute.io.gltf.reading import read_gltf
from precompute.io.gltf.takes import take_of_motion
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.humanoid import Humanoid
from solver.body.motion import Motion

_BELIEVABLE = (0.5, 4.0)  # metres across


def read(path: Path, options: ReadOptions) -> Reading:
    """glTF promises metres, but a model converted from FBX is often a hundred times off."""
    motion, notes, ours = read_gltf(path, options.animation)
    if ours and options.unit is None and options.up is None:
        style = motion.skeleton.style
        return Reading(to_file(motion), notes, style.metres_per_unit, style.up_axis)
    size = np.ptp(motion[:1].world()[0][0, min(1, len(motion.skeleton) - 1) :], axis=0).max()
    return Reading(motion, notes, 1.0 if _BELIEVABLE[0] < size < _BELIEVABLE[1] else None, "y")


def write(
    path: Path,
    motion: Motion,
    name: str = "motion",
    avatar: Avatar | None = None,
    humanoid: Humanoid | None = None,
) -> None:
    """On `avatar` if given, else on the athlete, or on a stick figure if the skeleton is not a humanoid's."""
    try:
        humanoid = humanoid or recognise(motion)
    except InputError:
        if avatar is not None:
            raise
        return write_glb(path, motion, name=name)
    body = Body.fit(motion.rigid(humanoid.hips), humanoid)
    if avatar is None:
        return write_glb(path, motion, body, name)
    avatar = avatar.for_export(body)
    figure = Figure.of_avatar(avatar)
    write_takes(path, figure, [take_of_motion(name, figure, avatar.performing(body, motion))], motion.fps)
