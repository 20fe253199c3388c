"""The decorator for exact kernels."""

from typing import Any, cast

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

from solver.body.compiled import Function
from solver.body.kernel_cache import KernelCache
from solver.control.exact.rewriting import made_exact


class _ExactLibrary(JITCodeLibrary):  # type: ignore[misc]
    _final_module: Any

    def _optimize_final_module(self) -> None:
        self._final_module = made_exact(self._final_module)
        super()._optimize_final_module()


class _ExactCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _ExactLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


def exact_kernel(function: Function) -> Function:
    """A `lean_kernel` that is exact, with all the formulas in it. Any kernel that it calls must be so too."""
    options = {"nogil": True, "_nrt": False, "error_model": "numpy"}
    dispatcher = numba.njit(**options, pipeline_class=_ExactCompiler)(function)
    dispatcher._cache = KernelCache(function, options)
    return cast(Function, dispatcher)
