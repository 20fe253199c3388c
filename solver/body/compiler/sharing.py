"""Letting processes that compile the same kernels at once use each other's formulas.

numba compiles on one core, and most of its time goes to formulas. Each is left in a folder as LLVM code.
"""

import os
import pickle
import secrets
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from numba.core.serialize import dumps

from solver.body.cache import cache_key
from solver.body.compiled import _OPTIONS
from solver.body.compiler.formulas import FormulaCompiler, Lowered, formula_compiler
from solver.body.compiler.unfinished import UnfinishedLibrary, text_of
from solver.body.kernel_cache import _layout


class _Shelf:
    """Libraries in a folder. Each is written once, and names those that it calls."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._names: dict[Any, str] = {}
        self._libraries: dict[str, Any] = {}

    def put(self, library: Any) -> str:
        if library not in self._names:
            if isinstance(library, UnfinishedLibrary):
                content: Any = library.texts, [self.put(callee) for callee in library.callees]
            else:
                content = text_of(library)
            name = secrets.token_hex(16)
            (self._folder / name).write_bytes(pickle.dumps(content))
            self._note(name, library)
        return self._names[library]

    def get(self, name: str, codegen: Any) -> Any:
        if name not in self._libraries:
            library = content = pickle.loads((self._folder / name).read_bytes())
            if not isinstance(content, str):
                library = UnfinishedLibrary(codegen, name)
                library.texts = content[0]
                library.callees = [self.get(callee, codegen) for callee in content[1]]
            self._note(name, library)
        return self._libraries[name]

    def _note(self, name: str, library: Any) -> None:
        self._names[library] = name
        self._libraries[name] = library


def share_formulas(folder: Path) -> bool:
    """For the rest of this process; false if this numba cannot. The folder must be new and private."""
    if formula_compiler() is not FormulaCompiler:
        return False
    shelf = _Shelf(folder)
    lower_alone = FormulaCompiler.lower

    def lower_shared(self: FormulaCompiler, function: Callable[..., Any]) -> Lowered:
        state = self.state
        if function.__closure__:
            return lower_alone(self, function)
        kinds = [_layout(kind) for kind in state.args]
        entry = folder / cache_key(function.__module__, function.__qualname__, kinds, state.flags.nrt)
        if entry.exists():
            description, signature, name = pickle.loads(entry.read_bytes())
            return Lowered(description, signature, shelf.get(name, state.targetctx.codegen()))
        with suppress(OSError):
            _mark(folder, function).touch()
        lowered = lower_alone(self, function)
        with suppress(OSError):  # then the other process compiles it too
            _store(entry, dumps((lowered.description, lowered.signature, shelf.put(lowered.library))))
        return lowered

    FormulaCompiler.lower = lower_shared  # type: ignore[method-assign]
    return True


def is_begun(folder: Path, function: Callable[..., Any]) -> bool:
    """Whether some process has started on it, for any types."""
    return _mark(folder, function).exists()


def _mark(folder: Path, function: Callable[..., Any]) -> Path:
    return folder / cache_key(function.__module__, function.__qualname__)


def compile_formula(function: Callable[..., Any], kinds: tuple[Any, ...]) -> None:
    """As a lean kernel would, on calling it with arguments of these numba types."""
    options = {"_nrt": False, "no_cpython_wrapper": True, "forceinline": False}
    numba.njit(**_OPTIONS, **options, pipeline_class=formula_compiler())(function).compile(kinds)


def _store(entry: Path, content: bytes) -> None:
    unfinished = entry.with_suffix(f".{os.getpid()}")
    unfinished.write_bytes(content)
    unfinished.replace(entry)
