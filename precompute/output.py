"""Writing files so that a failure never harms one that exists."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from solver.body.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yields a temporary path with the same extension, which replaces `path` if the block succeeds."""
    if path.is_dir():
        raise InputError(f"Cannot write {path}: it is a folder; give a file name.")
    target = path.resolve()  # through a link, to the file that it names
    temporary = target.with_name(f".hangtime-{secrets.token_hex(6)}{path.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        yield temporary
        with temporary.open("r+b") as written:
            os.fsync(written.fileno())  # or a power cut could leave the new name on an empty file
        temporary.replace(target)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}; choose another place.") from error
    finally:
        with suppress(OSError):
            temporary.unlink()
