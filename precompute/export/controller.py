"""The files of an export that every engine needs: the library, its interface, the moves and the character."""

import tempfile
import threading
from collections.abc import Callable
from pathlib import Path

from precompute.export.data_files import kit_of, moves_file
from precompute.export.library import RUNTIME, library_files
from precompute.export.targets import WEB, Target
from precompute.io.gltf.character.avatar import Avatar
from precompute.io.gltf.writing.export import write_takes
from precompute.io.gltf.writing.figure import Figure, figure_of
from solver.control.runner.moves.move_set import MoveSet

_TEMPLATES = Path(__file__).with_name("templates")
_INTERFACES = ("hangtime.js", "hangtime.d.ts", "csharp/Hangtime.cs")
_PATIENCE = 8.0  # seconds
_ANY_RATE = 60.0  # the character's file has no animation


def controller_files(
    moves: MoveSet, avatar: Avatar | None, target: Target, tell: Callable[[str], None]
) -> dict[str, bytes]:
    """They belong together, so a new export must replace them all. An avatar gets the body's height."""
    body = moves.body
    sized = avatar.as_tall_as(body) if avatar else None
    notice = threading.Timer(_PATIENCE, tell, ["Compiling the character for Python; this happens once."])
    notice.start()
    try:
        kit = kit_of(moves, sized)
    finally:
        notice.cancel()
    files = library_files(kit, target, tell)
    files |= {name: content for name, content in _templates(target).items() if name in _INTERFACES}
    if target is not WEB:
        files["hangtime.h"] = (RUNTIME / "hangtime.h").read_bytes()
    files["moves.bin"] = moves_file(kit)
    files["character.glb"] = _glb_of(Figure.of_avatar(sized) if sized else figure_of(body.skeleton, body))
    return files


def example_files(target: Target) -> dict[str, bytes]:
    """A project for the user to start from."""
    return {name: content for name, content in _templates(target).items() if name not in _INTERFACES}


def _templates(target: Target) -> dict[str, bytes]:
    folder = _TEMPLATES / ("web" if target is WEB else "c")
    files = (file for file in sorted(folder.rglob("*")) if file.is_file())
    return {file.relative_to(folder).as_posix(): file.read_bytes() for file in files}


def _glb_of(figure: Figure) -> bytes:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "character.glb")
        write_takes(path, figure, [], _ANY_RATE)
        return path.read_bytes()
