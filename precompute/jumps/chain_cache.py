"""The chain family of a user's clip, built once and then read from the cache folder."""

import hashlib
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from precompute.io.family_file import load_family, save_family
from precompute.io.formats.reading import ReadOptions
from precompute.io.notes import note
from precompute.jumps.clip import Clip, load_clip
from solver.body.compiled import cache_folder
from solver.body.errors import InputError
from solver.body.sources import fingerprint
from solver.control.family.family import MotionFamily


def chain_for_clip(
    path: Path,
    frames: slice | None = None,
    options: ReadOptions = ReadOptions(),
    progress: Callable[[int, int], None] | None = None,
) -> MotionFamily:
    """`progress` gets the solves done and their total, and may raise to cancel."""
    clip, folder = load_clip(path, frames, options), cache_folder()
    cached = folder and folder / "families" / f"{_key(clip, frames is None)}.npz"
    if cached and cached.is_file():
        with suppress(InputError):  # a damaged copy is simply built again
            return load_family(cached)

    from precompute.jumps.families import build_family
    from precompute.jumps.jumps import usable_jumps
    from precompute.jumps.recipe import Preset, Recipe

    recipe, jumps = Recipe(preset=Preset("chain")), usable_jumps(clip, frames is None)
    for sentence in jumps.notes:
        note(sentence)
    family, _, notes = build_family(recipe, recipe.seed(jumps), clip.motion.fps, progress)
    for sentence in notes:
        note(sentence)
    if not cached:
        return family
    try:
        save_family(cached, family)
    except InputError:
        return family
    return load_family(cached)  # as rounded in the file, so that the first run plays like every later one


def _key(clip: Clip, choose: bool) -> str:
    """Of everything that the family depends on, the code that chooses and solves its jumps included."""
    motion, body = clip.take, clip.body
    frames = choose, clip.first_frame, len(clip.motion)
    described = frames, motion.fps, body.skeleton.names, body.skeleton.style, body.humanoid
    digest = hashlib.sha256(repr(described).encode())
    for array in (motion.root_positions, motion.rotations, body.skeleton.offsets, body.t_pose):
        digest.update(array.tobytes())
    digest.update(fingerprint(Path(__file__)).encode())
    return digest.hexdigest()[:24]
