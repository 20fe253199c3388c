"""Compiling a formula only as far as LLVM's intermediate code.

numba optimises every function and makes its machine code, then does both again inside each caller, at
every level of nesting. A formula is only ever called by kernels, so all of that can wait for the kernel
at the top. The running character compiles in about half the time.
"""

from typing import Any

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

_BORROWED = (
    "_optimize_functions",
    "_optimize_final_module",
    "_finalize_final_module",
    "_finalize_dynamic_globals",
)


class _NoEngine:
    """Stands in for the code generator, which would look for machine code."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def set_env(self, name: str, environment: object) -> None:
        pass

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)


class _UnfinishedLibrary(JITCodeLibrary):  # type: ignore[misc]
    @property
    def codegen(self) -> _NoEngine:
        return _NoEngine(self._codegen)

    def get_pointer_to_function(self, name: str) -> int:
        self._ensure_finalized()
        return 0

    def _optimize_functions(self, module: Any) -> None:
        module.data_layout = self._codegen._data_layout

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalize_dynamic_globals()
        self._finalized = True


class _UnfinishedCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _UnfinishedLibrary(self.state.targetctx.codegen(), function.__qualname__)
        return super().compile_extra(function)


def formula_compiler() -> type:
    """The borrowed names are numba's private ones. A release without them only compiles more slowly."""
    is_familiar = all(hasattr(JITCodeLibrary, name) for name in _BORROWED)
    return _UnfinishedCompiler if is_familiar else Compiler
