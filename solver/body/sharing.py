"""Letting processes that compile the same kernels at once use each other's formulas.

numba compiles on one core, and most of its time goes to formulas. Each is left in a folder as LLVM code.
"""

import os
import pickle
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

import numba
from llvmlite import binding
from numba.core.compiler import Compiler, compile_result
from numba.core.environment import Environment
from numba.core.serialize import dumps

from solver.body.cache import cache_key
from solver.body.compiled import _OPTIONS
from solver.body.kernel_cache import _layout
from solver.body.unfinished import _UnfinishedLibrary, formula_compiler


def share_formulas(folder: Path) -> bool:
    """For the rest of this process; false if this numba cannot. The folder must be new and private."""
    compiler: Any = formula_compiler()
    if compiler is Compiler:
        return False
    compile_alone = compiler.compile_extra

    def compile_shared(self: Any, function: Any) -> Any:
        state = self.state
        if function.__closure__:
            return compile_alone(self, function)
        kinds = [_layout(kind) for kind in state.args]
        entry = folder / cache_key(function.__module__, function.__qualname__, kinds, state.flags.nrt)
        if entry.exists():
            return _rebuilt(state, *pickle.loads(entry.read_bytes()))
        with suppress(OSError):
            _mark(folder, function).touch()
        compiled = compile_alone(self, function)
        _store(entry, compiled)
        return compiled

    compiler.compile_extra = compile_shared
    return True


def is_begun(folder: Path, function: Callable[..., Any]) -> bool:
    """Whether some process has started on it, for any types."""
    return _mark(folder, function).exists()


def _mark(folder: Path, function: Callable[..., Any]) -> Path:
    return folder / cache_key(function.__module__, function.__qualname__)


def compile_formula(function: Callable[..., Any], kinds: tuple[Any, ...]) -> None:
    """As a lean kernel would, on calling it with arguments of these numba types."""
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True}
    numba.njit(**_OPTIONS, **options, pipeline_class=formula_compiler())(function).compile(kinds)


def _store(entry: Path, compiled: Any) -> None:
    """The code may hold the address of a kernel that it calls, but never reads it."""
    description = compiled.fndesc
    inferred = description.typemap, description.calltypes
    description.typemap = description.calltypes = None  # large, and of no use to a caller
    content = dumps((description, compiled.signature, compiled.library._final_module.as_bitcode()))
    description.typemap, description.calltypes = inferred
    unfinished = entry.with_suffix(f".{os.getpid()}")
    with suppress(OSError):  # then the other process compiles it too
        unfinished.write_bytes(content)
        unfinished.replace(entry)


def _rebuilt(state: Any, description: Any, signature: Any, bitcode: bytes) -> Any:
    context = state.targetctx
    library = _UnfinishedLibrary(context.codegen(), description.qualname)
    library._final_module = binding.parse_bitcode(bitcode)
    library._finalized = True
    environment = Environment.from_fndesc(description)
    entry_point = context.get_executable(library, description, environment)
    context.insert_user_function(entry_point, description, [library])
    return compile_result(
        typing_context=state.typingctx,
        target_context=context,
        entry_point=entry_point,
        signature=signature,
        objectmode=False,
        lifted=(),
        fndesc=description,
        library=library,
        environment=environment,
        reload_init=[],
    )
