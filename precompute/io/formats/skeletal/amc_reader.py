"""Reading an Acclaim motion, with the skeleton that lies beside it."""

import math
import re
from pathlib import Path

import numpy as np

from precompute.io.formats.limits import check_size
from precompute.io.formats.reading import Reading, ReadOptions
from precompute.io.formats.skeletal.asf_reader import Acclaim, Bone, fixed_axes_rotation, read_asf
from precompute.io.formats.text.decoding import fault, read_text, without_comment
from precompute.io.formats.text.numerals import number_or_nan, numbers, usable_rate
from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.errors import InputError
from solver.body.motion import Motion

_USUAL_FPS = 120.0
_RATE = re.compile(r"^:SAMPLES-PER-SECOND\s+(\S+)", re.IGNORECASE | re.MULTILINE)
_RADIANS = re.compile(r"^:RADIANS", re.IGNORECASE | re.MULTILINE)
_DEGREES = re.compile(r"^:DEGREES", re.IGNORECASE | re.MULTILINE)
Frame = dict[str, list[float]]


def read_amc(path: Path, options: ReadOptions) -> Reading:
    text = read_text(path)
    source = options.skeleton or find_asf(path, text[:4096])
    asf, notes = read_asf(source), [] if options.skeleton else [f"Used the skeleton in {source.name}."]
    fps = number_or_nan(rate[1]) if (rate := _RATE.search(text, 0, 4096)) else 0.0
    if not usable_rate(fps):
        fps = _USUAL_FPS
        notes += ["An AMC file has no frame rate; assumed 120, and --fps overrides it."] * (not options.fps)
    frames = _frames(path, text, asf, source)
    if len(frames) > 1 and len(frames[-1]) < len(frames[0]) == len(frames[-2]):
        frames.pop()
        notes.append("The last frame is incomplete; left it out.")
    if not frames or not frames[0]:
        raise InputError(f"{path} is not an AMC motion: it has no frames; check its format.")
    radians = np.pi / 180 if _DEGREES.search(text, 0, 4096) else asf.radians_per_unit
    return Reading(
        _motion(asf, frames, 1.0 if _RADIANS.search(text, 0, 4096) else radians, fps), tuple(notes), asf.unit
    )


def refuse_asf(path: Path, options: ReadOptions) -> Reading:
    read_asf(path)
    raise InputError(f"{path} is a skeleton with no motion; give the .amc file that goes with it.")


def find_asf(path: Path, header: str) -> Path:
    """By the motion's name, the subject's (`16.asf` for `16_05.amc`) or the header's; or the only one."""
    found = sorted(file for file in path.parent.iterdir() if file.suffix.lower() == ".asf")
    found = [file for file in found if not file.name.startswith("._")]
    stem = path.stem.lower()
    subjects = [file for file in found if re.match(re.escape(file.stem.lower()) + "([^a-z0-9]|$)", stem)]
    named = [file for file in found if re.search(r"[\\/\s]" + re.escape(file.name.lower()), header.lower())]
    if choices := sorted(subjects, key=lambda file: -len(file.stem)) or named or found * (len(found) == 1):
        return choices[0]
    problem = "none of the .asf files beside it has its name" if found else "there is no .asf file beside it"
    raise InputError(f"{path} needs its skeleton, and {problem}; give the file with --skeleton.")


def _frames(path: Path, text: str, asf: Acclaim, source: Path) -> list[Frame]:
    frames: list[Frame] = []
    lines = text.split("\n")
    for line, row in enumerate(lines, 1):
        if not (words := without_comment(row).split()) or words[0].startswith(":"):
            continue
        if len(words) == 1 and words[0].isdigit():
            if frames == [{}]:  # the number before was a title
                frames.clear()
            frames.append({})
            check_size(path, len(frames), len(asf.skeleton))
            continue
        bone = asf.bones.get(name := words[0].lower())
        if not frames and (bone is None or math.isnan(number_or_nan(words[-1]))):
            continue  # a title
        if line == len(lines) and len(frames) > 1 and (bone is None or len(words) <= len(bone.freedoms)):
            break  # cut off in the middle of the last line
        if bone is None:
            raise fault(
                path, line, f"{source.name} has no bone {words[0][:30]!r}; give the right one with --skeleton"
            )
        if not frames:
            raise fault(path, line, "a frame number should come first; export the file again")
        frames[-1][name] = numbers(words[1:], len(bone.freedoms), path, line)
    return frames


def _motion(asf: Acclaim, frames: list[Frame], radians: float, fps: float) -> Motion:
    skeleton = asf.skeleton
    rotations, places = (
        rot.identity(len(frames), len(skeleton)),
        np.tile(skeleton.offsets, (len(frames), 1, 1)),
    )
    for joint in np.flatnonzero(~skeleton.end_sites):
        if (bone := asf.bones.get(skeleton.names[joint].lower())) is None:
            continue
        values = _held(frames, bone)
        turns = [k for k, freedom in enumerate(bone.freedoms) if freedom[0] == "r"]
        turn = fixed_axes_rotation(radians * values[:, turns], "".join(bone.freedoms[k][1] for k in turns))
        axis = np.array([bone.axis["xyz".index(letter)] for letter in bone.axis_order])
        frame = fixed_axes_rotation(asf.radians_per_unit * axis, bone.axis_order)
        rotations[:, joint] = rot.multiply(rot.multiply(frame, turn), rot.inverse(frame))
        for freedom, column in zip(bone.freedoms, values.T, strict=True):
            if freedom[0] == "t":
                places[:, joint, "xyz".index(freedom[1])] += column
            elif freedom == "l":
                places[:, skeleton.children(int(joint))] += column[:, None, None] * rot.unit(bone.direction)
    bones_move = (places[:, 1:] != skeleton.offsets[1:]).any()
    return Motion(skeleton, fps, places[:, 0].copy(), rotations, places if bones_move else None)


def _held(frames: list[Frame], bone: Bone) -> Floats:
    """(frames, freedoms). A frame that leaves a bone out keeps its last values."""
    name, values = bone.name.lower(), [[0.0] * len(bone.freedoms)]
    for frame in frames:
        values.append(frame.get(name, values[-1]))
    return np.array(values[1:])
