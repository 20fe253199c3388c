"""Writing keys, and writing any motion as keys within a tolerance."""

from contextlib import suppress
from pathlib import Path

from precompute.character.rig.recognition import recognise
from precompute.io.formats.motion_files import check_writable, write_motion
from precompute.io.gltf.character.avatar import Avatar
from precompute.io.gltf.writing.export import write_keys, write_takes
from precompute.io.gltf.writing.figure import Figure
from precompute.io.gltf.writing.keyed import as_curves, take_within
from precompute.tools.keyframes.key_file import save_keys
from solver.body.body import Body
from solver.body.errors import InputError
from solver.body.humanoid import Humanoid
from solver.body.motion import Motion
from solver.keyframes.extract import Extractor
from solver.keyframes.keys import Keys

_EXTENSIONS = (".npz", ".glb", ".bvh")


def check_exportable(path: Path, tolerance: float | None) -> None:
    """Refuses a name that `export_motion` would refuse, so that a command can do so before its slow work."""
    if tolerance is not None:
        check_keyed_path(path)
    elif path.suffix.lower() == ".npz":
        raise InputError(f"{path} would be a keyframe file; add --tolerance MM, or write a .bvh or a .glb.")
    else:
        check_writable(path)


def check_keyed_path(path: Path) -> None:
    if path.suffix.lower() not in _EXTENSIONS:
        raise InputError(f"Cannot write keys to {path}; end its name with {', '.join(_EXTENSIONS)}.")


def export_motion(
    path: Path,
    motion: Motion,
    tolerance: float | None,
    avatar: Avatar | None = None,
    humanoid: Humanoid | None = None,
) -> None:
    """`write_motion` or, given a `tolerance` in metres, as few keys as keep every joint within it.

    Only a GLB shows a character: `avatar`, or else the athlete. `humanoid` saves recognising the skeleton.
    """
    check_exportable(path, tolerance)
    skinned = path.suffix.lower() == ".glb"
    if tolerance is None:
        write_motion(path, motion, **({"avatar": avatar, "humanoid": humanoid} if skinned else {}))
    elif avatar is not None and skinned:
        body = _body(motion, humanoid or recognise(motion))
        avatar = avatar.for_export(body)
        figure = Figure.of_avatar(avatar)
        take = take_within(path.stem, figure, avatar.performing(body, motion), tolerance)
        write_takes(path, figure, [take], motion.fps)
    else:
        write_keyed(path, Extractor(motion).by_tolerance(tolerance), humanoid)


def write_keyed(path: Path, keys: Keys, humanoid: Humanoid | None = None) -> None:
    """A keyframe file, a GLB of the keys alone, or a BVH of every recovered frame."""
    check_keyed_path(path)
    if path.suffix.lower() == ".npz":
        save_keys(path, keys)
    elif path.suffix.lower() == ".bvh":
        write_motion(path, keys.recover())
    else:
        motion, body = keys.recover(), None
        with suppress(InputError):  # any other skeleton gets a stick figure
            body = _body(motion, humanoid or recognise(motion))
        write_keys(path, motion.skeleton, as_curves(keys), body)


def _body(motion: Motion, humanoid: Humanoid) -> Body:
    return Body.fit(motion.rigid(humanoid.hips), humanoid)
