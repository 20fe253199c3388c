"""Cache keys that follow imports: a digest of some source files and of all that they import."""

import functools
import hashlib
import re
from collections.abc import Iterable
from pathlib import Path
from typing import NamedTuple

# The folder that top-level imports start from, however deep this package is installed.
IMPORT_ROOT = Path(__file__).parents[__name__.count(".")]
_IMPORT = re.compile(r"^[ \t]*from ([\w.]+) import (\([^)]*\)|.*)", re.MULTILINE)


class _Source(NamedTuple):
    digest: bytes
    imports: tuple[Path, ...]


def source_of(module: str) -> Path:
    """The file of one of our modules, found without importing it."""
    return IMPORT_ROOT.joinpath(*module.split(".")).with_suffix(".py")


def imported_sources(files: Iterable[Path]) -> set[Path]:
    """These files and every module of ours that they reach, imports inside functions included."""
    found: set[Path] = set()
    waiting = list(files)
    while waiting:
        if (path := waiting.pop()) not in found:
            found.add(path)
            waiting.extend(_read(path).imports)
    return found


@functools.cache
def fingerprint(*files: Path) -> str:
    """Sixteen hex digits that change with any of the `imported_sources`."""
    digests = sorted(_read(path).digest for path in imported_sources(files))
    return hashlib.sha256(b"".join(digests)).hexdigest()[:16]


@functools.cache
def _read(path: Path) -> _Source:
    text = path.read_text(encoding="utf-8")
    candidates = []
    for module, names in _IMPORT.findall(text):
        candidates.append(source_of(module))
        candidates += [source_of(f"{module}.{name}") for name in re.findall(r"\w+", names)]
    ours = tuple(file for file in candidates if _is_ours(file))
    return _Source(hashlib.sha256(text.encode()).digest(), ours)


def _is_ours(file: Path) -> bool:
    """Once installed, other libraries lie beside us in the same root."""
    return file.is_relative_to(Path(__file__).parents[2]) and file.is_file()
