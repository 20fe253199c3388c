"""glTF as one of the motion formats."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from precompute.character.rig.calibration import depth_underground
from precompute.character.rig.recognition import recognise
from precompute.io.formats.axes import to_file
from precompute.io.formats.reading import Reading, ReadOptions
from precompute.io.gltf.animation.library import Entry
from precompute.io.gltf.animation.reading import AnimatedFile
from precompute.io.gltf.character.avatar import Avatar
from precompute.io.gltf.writing.export import write_glb, write_takes
from precompute.io.gltf.writing.figure import Figure
from precompute.io.gltf.writing.takes import take_of_motion
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.humanoid import Humanoid
from solver.body.motion import Motion
from solver.body.t_pose import UP

_BELIEVABLE = (0.5, 4.0)  # metres across
_POSE_FRAMES = 3
_MOST_POSES = 5


def read(path: Path, options: ReadOptions) -> Reading:
    """The animation that `options` names; else the only one, or the best jump."""
    file = AnimatedFile(path)
    count, notes = len(file.library.singles), list[str]()
    if options.animation is not None:
        entry = file.library.find(options.animation)
    elif count == 1:
        entry = file.library.singles[0]
    else:
        from precompute.clips.choosing import choose_jump

        entry = choose_jump(file, options) or _first_that_moves(file)
        share = "one" if len(entry.numbers) == 1 else len(entry.numbers)
        notes.append(f"Using '{entry.name}', {share} of {count} animations; choose with --animation.")
    reading = read_entry(file, entry, options)
    return reading._replace(notes=(*notes, *reading.notes))


def _first_that_moves(file: AnimatedFile) -> Entry:
    """Packs often put a reference pose first, as an animation of a frame or two."""
    singles = file.library.singles
    for entry in singles[:_MOST_POSES]:
        with suppress(InputError):
            if len(file.read(entry).motion) > _POSE_FRAMES:
                return entry
    return singles[0]


def read_entry(file: AnimatedFile, entry: Entry, options: ReadOptions) -> Reading:
    """glTF promises metres, but a model converted from FBX is often a hundred times off."""
    motion, ours, seams = file.read(entry)
    notes = (f"Joined {entry.name.replace('+', ', ')} into one motion.",) if seams else ()
    # A file of one animation may give it the exporter's name, such as mixamo.com.
    title = entry.name if len(file.library.singles) > 1 else f"{file.path.stem} {entry.name}"
    if ours and options.unit is None and options.up is None:
        style = motion.skeleton.style
        return Reading(to_file(motion), notes, style.metres_per_unit, style.up_axis, seams=seams, title=title)
    size = np.ptp(motion[:1].world()[0][0, min(1, len(motion.skeleton) - 1) :], axis=0).max()
    unit = 1.0 if _BELIEVABLE[0] < size < _BELIEVABLE[1] else None
    return Reading(motion, notes, unit, "y", true_seconds=not ours, seams=seams, title=title)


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
    if depth := depth_underground(motion, humanoid):
        motion = replace(motion, root_positions=motion.root_positions + depth * UP)
    body = Body.fit(motion.rigid(humanoid.hips), humanoid)
    if avatar is None:
        return write_glb(path, motion, body, name)
    avatar = avatar.for_export(body)
    figure = Figure.of_avatar(avatar)
    write_takes(path, figure, [take_of_motion(name, figure, avatar.performing(body, motion))], motion.fps)
