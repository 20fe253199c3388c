"""The decorator for exact kernels."""

from typing import Any, cast

import numba
from llvmlite import binding
from numba.core.codegen import JITCodeLibrary

from solver.body.compiled import Function
from solver.body.compiler.passes import LeanCompiler
from solver.body.kernel_cache import KernelCache
from solver.control.exact.rewriting import linked_exactly


class _ExactLibrary(JITCodeLibrary):  # type: ignore[misc]
    """Gathers a kernel's code, and optimises it once where numba would do so three times."""

    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self._modules: list[Any] = []
        self._callees: list[Any] = []

    def add_ir_module(self, module: Any) -> None:
        self._modules.append(module)

    def add_linking_library(self, library: Any) -> None:
        self._callees.append(library)

    def finalize(self) -> None:
        module = linked_exactly(self._modules, self._callees)
        module.name = self.name
        self._modules.clear()
        if _is_familiar(self):
            _optimise(module, self.codegen._tm)
            self._final_module = module
            self._finalize_final_module()
        else:
            self.add_llvm_module(module)
            super().finalize()


def _is_familiar(library: Any) -> bool:
    """Whether numba has these private names. Without them a kernel only compiles more slowly."""
    return hasattr(library.codegen, "_tm") and hasattr(library, "_finalize_final_module")


def _optimise(module: Any, machine: Any) -> None:
    options = binding.create_pipeline_tuning_options(speed_level=int(numba.config.OPT))
    options.loop_interleaving = False  # the loops are too short to gain from it
    passes = binding.create_pass_builder(machine, options)
    passes.getModulePassManager().run(module, passes)


class _ExactCompiler(LeanCompiler):
    def compile_extra(self, function: Any) -> Any:
        self.state.library = _ExactLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(function)


def exact_kernel(function: Function) -> Function:
    """A `lean_kernel` that is exact, with all the formulas in it. Any kernel that it calls must be so too."""
    options = {"nogil": True, "_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}
    dispatcher = numba.njit(**options, pipeline_class=_ExactCompiler)(function)
    dispatcher._cache = KernelCache(function, options)
    return cast(Function, dispatcher)
