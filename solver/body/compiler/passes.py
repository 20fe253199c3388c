"""numba's passes, less the work that is of no use to code which allocates nothing."""

import dis
import gc
from collections.abc import Callable
from typing import Any

from numba.core.compiler import Compiler
from numba.core.compiler_machinery import PassManager

# They repeat earlier work, or deal with closures, `with`, whole-array expressions and dropping references.
_NEEDLESS = {
    "IRProcessing",
    "WithLifting",
    "InlineClosureLikes",
    "MakeFunctionToJitFunction",
    "RewriteDynamicRaises",
    "NopythonRewrites",
    "IRLegalization",
    "AnnotateTypes",
    "DumpParforDiagnostics",
}
# A function with one of these instructions gets every pass.
_UNUSUAL = {"MAKE_FUNCTION", "BEFORE_WITH", "RAISE_VARARGS", "YIELD_VALUE", "LIST_APPEND"}


class _BarePasses(PassManager):  # type: ignore[misc]
    """Without the timers, events and checks that numba puts around each pass, if it calls this method."""

    needs: Any

    def _runPass(self, index: int, step: Any, state: Any) -> None:
        step.analysis = self.needs
        step.run_pass(state)


class LeanCompiler(Compiler):  # type: ignore[misc]
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        """Without the garbage collector, which would take a quarter of the time and free little."""
        was_collecting = gc.isenabled()
        gc.disable()
        try:
            return super().compile_extra(function)
        finally:
            if was_collecting:
                gc.enable()

    def define_pipelines(self) -> list[Any]:
        pipelines: list[Any] = super().define_pipelines()
        operations = {each.opname for each in dis.get_instructions(self.state.func_id.func)}
        if self.state.flags.nrt or operations & _UNUSUAL:
            return pipelines
        bare = _BarePasses(pipelines[0].pipeline_name)
        bare.passes = [each for each in pipelines[0].passes if each[0].__name__ not in _NEEDLESS]
        bare.finalize()
        bare.needs = bare.dependency_analysis()
        return [bare]
