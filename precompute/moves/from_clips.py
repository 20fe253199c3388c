"""A move set from the user's clips, or from a library that holds them. It is built once, then cached."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from precompute.clips.choosing import choose_gait, choose_idle, choose_jump, entry_clip
from precompute.io.bundled import bundled_files
from precompute.io.formats.reading import LIBRARIES, ReadOptions, split_animation
from precompute.io.formats.text.decoding import read_bytes
from precompute.io.gltf.animation.library import Entry
from precompute.io.gltf.animation.reading import AnimatedFile
from precompute.jumps.clip import Clip, load_clip
from precompute.moves.building import Progress, build_move_set, bundled_scripts
from precompute.moves.moves_file import pack_moves, unpack_moves
from precompute.moves.style import style_of
from precompute.moves.tips import with_stubs_beyond_tips
from solver.body.arrays import Floats
from solver.body.cache import cache_key, cached
from solver.body.errors import InputError
from solver.body.sources import fingerprint
from solver.control.runner.moves.move_set import MoveSet

_KINDS = ("run", "walk", "jump")  # the first that is given lends its skeleton


class ClipPaths(NamedTuple):
    """Each may be written FILE#ANIMATION. The `library` is searched for those that are not given."""

    run: Path | None = None
    walk: Path | None = None
    jump: Path | None = None
    library: Path | None = None


class OwnMoves(NamedTuple):
    """`notes` say what was chosen and assumed."""

    moves: MoveSet
    notes: tuple[str, ...]


def moves_from_clips(
    paths: ClipPaths,
    options: ReadOptions = ReadOptions(),
    frames: slice | None = None,
    progress: Progress | None = None,
) -> OwnMoves:
    """`options` and `frames` apply to every clip. `progress` is as in `build_move_set`."""
    return moves_of_clips(_clips(paths, options, frames), frames is None, progress)


def library_clips(path: Path, options: ReadOptions) -> dict[str, Clip]:
    """The run, walk, jump and idle that are found in a file of several animations; else none."""
    if path.suffix.lower() not in LIBRARIES or len(AnimatedFile(path).library.singles) < 2:
        return {}
    try:
        return _clips(ClipPaths(library=path), replace(options, animation=None), None)
    except InputError:
        return {}


def moves_of_clips(clips: Mapping[str, Clip], choose: bool, progress: Progress | None = None) -> OwnMoves:
    """`clips` and `choose` are as in `style_of`."""
    clips = {kind: with_stubs_beyond_tips(clips[kind]) for kind in (*_KINDS, "idle") if kind in clips}
    style, chosen = style_of(clips, choose)
    notes = [
        *dict.fromkeys(note for clip in clips.values() for note in clip.notes if "in place" not in note),
        *chosen,
    ]
    if missing := [kind for kind in _KINDS if kind not in clips]:
        notes.append(
            f"The {' and the '.join(missing)} {'are' if missing[1:] else 'is'} made from the bundled poses."
        )

    def build() -> bytes:
        scripts = bundled_scripts()
        return pack_moves(build_move_set(style.body, scripts, style.restyle, progress, style.restyle_change))

    packed = cached("moves", _key(clips, choose), build)
    return OwnMoves(unpack_moves(packed, next(iter(clips.values())).path), tuple(notes))


def _clips(paths: ClipPaths, options: ReadOptions, frames: slice | None) -> dict[str, Clip]:
    library = _opened_library(paths.library) if paths.library else None
    clips = {}
    for kind in _KINDS:
        if path := getattr(paths, kind):
            clips[kind] = given_clip(path, kind, options, frames)
        elif library and (entry := _choice(library, kind, options)):
            clips[kind] = _named(library, entry, options, frames)
    if library and not clips:
        names = ", ".join(entry.name for entry in library.library.singles[:20])
        raise InputError(
            f"{library.path} has no humanoid's walk, run or jump among {names}; "
            "name one, as in --run FILE#ANIMATION, to hear why it does not serve."
        )
    if not clips:
        raise InputError("No clip was given; give a walk, a run or a jump.")
    if library and (idle := choose_idle(library, options)):
        clips["idle"] = _named(library, idle, options, None)
    return clips


def _opened_library(path: Path) -> AnimatedFile:
    if split_animation(path)[1] is None and path.suffix.lower() in LIBRARIES:
        return AnimatedFile(path)
    read_bytes(split_animation(path)[0])  # a missing file is the truer reason
    raise InputError(
        f"{path} is neither a moves file nor a library of animations (glTF, GLB or FBX); "
        "give one clip as --walk, --run or --jump."
    )


def _choice(file: AnimatedFile, kind: str, options: ReadOptions) -> Entry | None:
    return choose_jump(file, options, surely=True) if kind == "jump" else choose_gait(file, options, kind)


def given_clip(path: Path, kind: str, options: ReadOptions, frames: slice | None) -> Clip:
    """A library that is given as one clip is searched for that kind."""
    unnamed = split_animation(path)[1] is None and options.animation is None
    if unnamed and path.suffix.lower() in LIBRARIES:
        file = AnimatedFile(path)
        if len(file.library.singles) > 1 and (entry := _choice(file, kind, options)):
            return _named(file, entry, options, frames)
    return load_clip(path, frames, options)


def _named(file: AnimatedFile, entry: Entry, options: ReadOptions, frames: slice | None) -> Clip:
    clip = entry_clip(file, entry, options, frames)
    return clip._replace(path=Path(f"{file.path}#{entry.name.replace('/', ' ')}"))


def _key(clips: Mapping[str, Clip], choose: bool) -> str:
    """Of everything that the moves depend on, the bundled poses and the code included."""
    described = [(repr((kind, choose)), *_described(clip)) for kind, clip in clips.items()]
    poses = [path.read_bytes() for path in bundled_files("moves").values()]
    return cache_key(described, poses, fingerprint(Path(__file__)))


def _described(clip: Clip) -> tuple[str, tuple[Floats, ...]]:
    body, motion = clip.body, clip.motion
    rig = body.skeleton.names, body.skeleton.style, body.humanoid
    reading = motion.fps, clip.in_place, clip.true_seconds, clip.restored_flight, clip.called_a_jump
    return repr((rig, reading)), (motion.root_positions, motion.rotations, body.skeleton.offsets, body.t_pose)
