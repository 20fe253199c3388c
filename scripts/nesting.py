"""Rewriting our source so that its top-level packages can live inside `hangtime`.

A user's project may well have its own `game`, `assets` or `solver`, so an install must not take those names.
"""

import re
from pathlib import Path

FRONT_DOOR = "hangtime"
NESTED = ("assets", "game", "precompute", "solver")

_ROOTS = "|".join(NESTED)
_MODULE = rf"(?:{_ROOTS})(?:\.\w+)*"
_FROM_IMPORT = re.compile(rf"(?<=\bfrom ){_MODULE}(?= import\b)")
_ALIASED_IMPORT = re.compile(rf"(?<=\bimport ){_MODULE}(?= as\b)")
# A string that is a dotted module name, such as "game.modes.hop:Hop", or starts one, as f"game.modes.{name}".
_QUOTED = re.compile(rf"""(?<=["'])(?:{_ROOTS})(?=\.)(?:\.\w+)*(?=["':]|\.["'{{])""")
_PLAIN_IMPORT = re.compile(rf"^[ \t]*import {_MODULE}[ \t]*(?:#.*)?$", re.MULTILINE)


def nested_source(file: Path, root: Path) -> str:
    """The text of a Python file of the checkout at `root`, with each of our modules named as installed."""
    text = file.read_text(encoding="utf-8")
    if plain := _PLAIN_IMPORT.search(text):
        raise ValueError(f"{file}: `{plain[0].strip()}` binds a top-level name; use `from ... import ...`.")

    def nested(name: re.Match[str]) -> str:
        return f"{FRONT_DOOR}.{name[0]}" if _is_module(name[0], root) else name[0]

    for pattern in (_FROM_IMPORT, _ALIASED_IMPORT, _QUOTED):
        text = pattern.sub(nested, text)
    return text


def _is_module(name: str, root: Path) -> bool:
    """As against a string that only looks like one, such as "game.py"."""
    path = root.joinpath(*name.split("."))
    return path.with_suffix(".py").is_file() or (path / "__init__.py").is_file()
