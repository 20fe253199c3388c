"""The cache folder. Each entry carries its own checksum, so a damaged one is simply made again.

An entry has a `kind`, which names its folder, and a `key` that covers all that its content depends on.
"""

import hashlib
import logging
import os
import secrets
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

import numpy as np
import platformdirs

_SEAL_BYTES = hashlib.sha256().digest_size
_ABANDONED_AFTER = 3600.0  # seconds, for the half-written entry of a process that was killed
_unwritable_folders: set[Path] = set()


def cache_folder() -> Path:
    return Path(os.environ.get("HANGTIME_CACHE") or platformdirs.user_cache_dir("hangtime")).absolute()


def cache_key(*parts: object) -> str:
    """A digest of arrays, of bytes, of lists and tuples of parts, and of the `repr` of anything else."""
    digest = hashlib.sha256()
    for part in parts:
        if isinstance(part, np.ndarray):
            content = repr((part.dtype, part.shape)).encode() + part.tobytes()
        elif isinstance(part, list | tuple):
            content = cache_key(*part).encode()
        else:
            content = part if isinstance(part, bytes) else ascii(part).encode()
        digest.update(hashlib.sha256(content).digest())
    return digest.hexdigest()[:32]


def cached(kind: str, key: str, build: Callable[[], bytes]) -> bytes:
    """The stored bytes, or else those of `build`, which are stored if the disk allows."""
    content = read_entry(kind, key)
    if content is None:
        content = build()
        write_entry(kind, key, content)
    return content


def read_entry(kind: str, key: str) -> bytes | None:
    """None for an entry that is missing, unreadable or not exactly as it was written."""
    try:
        with (cache_folder() / kind / key).open("rb") as file:
            seal = file.read(_SEAL_BYTES)
            content = file.read()
    except OSError:
        return None
    return content if seal == _seal(key, content) else None


def write_entry(kind: str, key: str, content: bytes) -> bool:
    """Whether it was stored. The first failure is reported, and none is raised."""
    root = cache_folder()
    unfinished = root / "unfinished" / secrets.token_hex(8)
    entry = root / kind / key
    try:
        for folder in (unfinished.parent, entry.parent):
            folder.mkdir(parents=True, exist_ok=True)
        _remove_abandoned(unfinished.parent)
        unfinished.write_bytes(_seal(key, content) + content)
        unfinished.replace(entry)
    except OSError as error:
        with suppress(OSError):
            unfinished.unlink()
        if read_entry(kind, key) == content:  # on Windows, another process that wrote it may have it open
            return True
        _report_once(root, error)
        return False
    return True


def _seal(key: str, content: bytes) -> bytes:
    digest = hashlib.sha256(key.encode())
    digest.update(content)
    return digest.digest()


def _remove_abandoned(folder: Path) -> None:
    for file in folder.iterdir():
        with suppress(OSError):
            if time.time() - file.stat().st_mtime > _ABANDONED_AFTER:
                file.unlink()


def _report_once(root: Path, error: OSError) -> None:
    if root not in _unwritable_folders:
        _unwritable_folders.add(root)
        logging.getLogger("hangtime").warning(
            f"Cannot write to the cache folder {root} ({error.strerror or error}), so each start will be"
            " slow; set HANGTIME_CACHE to another folder."
        )
