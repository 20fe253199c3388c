"""The chain family of a user's clip, built once and then read from the cache folder."""

import json
from collections.abc import Callable
from pathlib import Path

from precompute.io.family_file import pack_family, unpack_family
from precompute.io.formats.reading import ReadOptions
from precompute.io.notes import note
from precompute.jumps.clip import Clip, load_clip
from solver.body.cache import cache_key, cached
from solver.body.errors import SolveError
from solver.body.sources import fingerprint
from solver.control.family.family import MotionFamily

_SHORTER_HOPS = (0.45,)  # m, tried where the usual ones cannot be solved


def chain_for_clip(
    path: Path,
    frames: slice | None = None,
    options: ReadOptions = ReadOptions(),
    progress: Callable[[int, int], None] | None = None,
) -> MotionFamily:
    """`progress` gets the solves done and their total, and may raise to cancel."""
    clip = load_clip(path, frames, options)
    choose = frames is None
    said, _, packed = cached(
        "families", _key(clip, choose), lambda: _chain(clip, choose, progress)
    ).partition(b"\n")
    for sentence in json.loads(said):
        note(sentence)
    return unpack_family(packed, path)  # as rounded in the file, so that the first run plays like later ones


def _chain(clip: Clip, choose: bool, progress: Callable[[int, int], None] | None) -> bytes:
    """A line of JSON with what the chain could not keep, which is said at every start, and the family."""
    from precompute.jumps.families import build_family
    from precompute.jumps.jumps import usable_jumps
    from precompute.jumps.recipe import Preset, Recipe

    jumps = usable_jumps(clip, choose)
    for sentence in jumps.notes:
        note(sentence)
    seed, cause = Recipe().seed(jumps), ""
    for extent in (None, *_SHORTER_HOPS):
        try:
            family, _, notes = build_family(
                Recipe(preset=Preset("chain", extent=extent)), seed, jumps.clip.motion.fps, progress
            )
        except SolveError as error:
            cause = str(error).partition(". ")[0]  # its remedy may be a flag of `precompute`
            continue
        reach = [f"Its hops reach only {extent} m."] if extent else []
        return json.dumps([*notes, *reach]).encode() + b"\n" + pack_family(family)
    raise SolveError(f"{clip.path}: {cause}. Choose another jump with --frames, or give this one to --jump.")


def _key(clip: Clip, choose: bool) -> str:
    """Of everything that the family depends on, the code that chooses and solves its jumps included."""
    motion, body = clip.take, clip.body
    frames = choose, clip.first_frame, len(clip.motion), clip.restored_flight, clip.called_a_jump
    described = frames, motion.fps, body.skeleton.names, body.skeleton.style, body.humanoid
    arrays = motion.root_positions, motion.rotations, body.skeleton.offsets, body.t_pose
    return cache_key(repr(described), arrays, fingerprint(Path(__file__)))
