"""Writing files so that a failure never harms one that exists."""

import itertools
import os
import secrets
import shutil
import signal
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from precompute.io.inputs import is_input
from solver.body.errors import InputError

TEMPORARY_PREFIX = ".hangtime-"
_PAUSES = (0.01, 0.05, 0.2, 0.0)  # seconds after each try
_STOPS = [getattr(signal, name) for name in ("SIGTERM", "SIGHUP", "SIGBREAK") if hasattr(signal, name)]
_unfinished: set[Path] = set()


def check_destinations(outputs: Iterable[Path | None], inputs: Iterable[Path | None] = ()) -> None:
    """Before the slow work, refuses a file that cannot be written or that is an input. None is skipped."""
    files = (
        Path(name) for path in inputs if path for name in (path, str(path).rpartition("#")[0])
    )  # FILE#NAME
    sources = [path for path in files if os.path.isfile(path)]
    for path in filter(None, outputs):
        if obstacle := _obstacle(path):
            raise InputError(f"Cannot write {path}: {obstacle}; choose another name.")
        if is_input(path) or (os.path.exists(path) and any(map(path.samefile, sources))):
            raise _own_input(path)


def _obstacle(path: Path) -> str | None:
    target = _real_path(path)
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
def replacing(path: Path, updating: bool = False) -> Iterator[Path]:
    """Yields a temporary path with the same extension, which replaces `path` if the block succeeds.

    updating: the file is one that Hangtime reads and saves again by itself, such as the scores.
    """
    if os.path.isdir(path):
        raise InputError(f"Cannot write {path}: it is a folder; give a file name.")
    if not updating and is_input(path):
        raise _own_input(path)
    target = _real_path(path)
    temporary = target.with_name(f"{TEMPORARY_PREFIX}{secrets.token_hex(6)}{path.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with _removed_at_the_end(temporary):
            yield temporary
            with temporary.open("r+b") as written:
                os.fsync(written.fileno())  # or a power cut could leave the new name on an empty file
            with suppress(OSError):  # a new file, or a file system without permissions
                shutil.copymode(target, temporary)
            _move(temporary, target, keep=not updating)
    except OSError as error:
        raise InputError(f"Cannot write {path}: {error.strerror or error}; choose another place.") from error


def side_path(wanted: Path, is_replaceable: Callable[[Path], bool] = lambda _: False) -> Path:
    """Where a file goes that the user did not name: `wanted`, or if that is taken `wanted_2` and so on."""
    numbered = (wanted.with_stem(f"{wanted.stem}_{number}") for number in itertools.count(2))
    for path in itertools.chain([wanted], numbered):
        with suppress(OSError):
            if not os.path.lexists(path) or (path.is_file() and is_replaceable(path)):
                break
    return path


def write_side_file(wanted: Path, content: bytes) -> Path:
    """Replaces nothing, and reuses a file that already holds exactly this."""
    path = side_path(wanted, lambda old: old.stat().st_size == len(content) and old.read_bytes() == content)
    if not os.path.exists(path):
        with replacing(path) as temporary:
            temporary.write_bytes(content)
    return path


def _own_input(path: Path) -> InputError:
    return InputError(f"Writing {path} would replace the command's own input; choose another name.")


def _real_path(path: Path) -> Path:
    """Through a link, to the file that it names."""
    if "\0" in str(path):
        raise InputError(f"{str(path)!r} is not a possible file name; correct it.")
    return Path(os.path.realpath(path))


def _move(temporary: Path, target: Path, keep: bool) -> None:
    """Windows cannot replace a file that is open: briefly in a virus scanner, or for good in a player."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            temporary.replace(target)
            return
        time.sleep(pause)
    problem = f"Cannot replace {target}, which may be open in another program"
    if not keep:
        raise InputError(f"{problem}; close it there, or choose another place.")
    kept = temporary.rename(side_path(target))
    raise InputError(f"{problem}; the new file is kept as {kept.name}.")


@contextmanager
def _removed_at_the_end(temporary: Path) -> Iterator[None]:
    """Also where the end is a signal, which would otherwise stop Python without any clearing up."""

    def remove_and_stop(number: int, _: object) -> None:
        for path in tuple(_unfinished):
            with suppress(OSError):
                path.unlink()
        signal.signal(number, signal.SIG_DFL)
        signal.raise_signal(number)

    on_main_thread = threading.current_thread() is threading.main_thread()
    unhandled = [number for number in _STOPS if on_main_thread and signal.getsignal(number) == signal.SIG_DFL]
    _unfinished.add(temporary)
    for number in unhandled:
        signal.signal(number, remove_and_stop)
    try:
        yield
    finally:
        with suppress(OSError):
            temporary.unlink()
        _unfinished.discard(temporary)
        for number in unhandled:
            signal.signal(number, signal.SIG_DFL)
