"""Writing files so that a failure never harms one that exists."""

import os
import secrets
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solver.body.errors import InputError


def check_destinations(outputs: Iterable[Path | None], inputs: Iterable[Path | None] = ()) -> None:
    """Before the slow work, refuses a file that cannot be written or that is an input. None is skipped."""
    sources = [path for path in inputs if path and os.path.isfile(path)]
    for path in filter(None, outputs):
        if obstacle := _obstacle(path):
            raise InputError(f"Cannot write {path}: {obstacle}; choose another name.")
        if os.path.exists(path) and any(map(path.samefile, sources)):
            raise InputError(f"Writing {path} would replace the command's own input; choose another name.")


def _obstacle(path: Path) -> str | None:
    target = Path(os.path.realpath(path))
    if os.path.isdir(target):
        return "it is a folder"
    folder = next((parent for parent in target.parents if os.path.exists(parent)), None)
    if folder is None:
        return "there is no such drive"
    if not folder.is_dir():
        return f"{folder} is a file, not a folder"
    if not os.access(folder, os.W_OK | os.X_OK):
        return f"you may not write to {folder}"
    if os.path.exists(target) and not os.access(target, os.W_OK):
        return "it is write-protected"
    return None


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a temporary path with the same extension, which replaces `path` if the block succeeds."""
    if os.path.isdir(path):
        raise InputError(f"Cannot write {path}: it is a folder; give a file name.")
    target = Path(os.path.realpath(path))  # through a link, to the file that it names
    temporary = target.with_name(f".hangtime-{secrets.token_hex(6)}{path.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        with temporary.open("r+b") as written:
            os.fsync(written.fileno())  # or a power cut could leave the new name on an empty file
        with suppress(OSError):  # a new file, or a file system without permissions
            shutil.copymode(target, temporary)
        temporary.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}; choose another place.") from error
    finally:
        with suppress(OSError):
            temporary.unlink()
