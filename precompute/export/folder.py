"""Writing an export into a folder that the user goes on working in.

A record in the folder holds the digest of each file as it was written. A file that differs from its record,
or has none, is the user's, and is never replaced.
"""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path

from precompute.io.inputs import is_input
from precompute.io.output import check_destinations, replacing
from solver.body.errors import InputError

RECORD = ".hangtime-export.json"
_VERSION = 1
_LEFT_OVER = ("level.glb",)  # which an export of the endless floor lacks


def check_folder(folder: Path) -> None:
    """Before the slow work."""
    check_destinations([folder / RECORD])


def write_folder(folder: Path, essential: Mapping[str, bytes], editable: Mapping[str, bytes]) -> list[str]:
    """Files go by their paths in the folder. Returns the `editable` ones that were kept as the user has them.

    If the user has changed an `essential` one, nothing is written.
    """
    record = _read_record(folder / RECORD)
    files = {**essential, **editable}
    present = {name: _digest_of(folder / name) for name in files}
    stale = [name for name, content in files.items() if present[name] != _digest(content)]
    users = [name for name in stale if present[name] not in (None, record.get(name))]
    for name in stale:
        if name in essential and (name in users or is_input(folder / name)):
            reason = "is this command's input" if is_input(folder / name) else "is not as an export wrote it"
            raise InputError(
                f"{folder / name} {reason}, and would be lost; move it, or choose another folder."
            )
    written = [name for name in stale if name not in users]
    check_destinations(folder / name for name in written)
    try:
        for name in files:
            if name in written:
                with replacing(folder / name) as temporary:
                    temporary.write_bytes(files[name])
            if name not in users:
                record[name] = _digest(files[name])
        for name in _LEFT_OVER:
            if name not in files and _digest_of(folder / name) == record.pop(name, ""):
                (folder / name).unlink()
    finally:
        with replacing(folder / RECORD, updating=True) as temporary:
            temporary.write_text(json.dumps({"version": _VERSION, "files": record}, indent=1) + "\n")
    return users


def _read_record(path: Path) -> dict[str, str]:
    """Empty if it is missing or damaged, so that every file counts as the user's."""
    try:
        return dict(json.loads(path.read_bytes())["files"])
    except (OSError, ValueError, KeyError, TypeError):
        return {}


def _digest_of(path: Path) -> str | None:
    return _digest(path.read_bytes()) if path.is_file() else None


def _digest(content: bytes) -> str:
    """Git may give a text file other line ends, which is no edit."""
    is_text = b"\0" not in content
    return hashlib.sha256(content.replace(b"\r\n", b"\n") if is_text else content).hexdigest()
