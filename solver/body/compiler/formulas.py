"""The compiler of formulas, which takes each once and leaves it unfinished."""

from collections.abc import Callable
from typing import Any, NamedTuple

from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler, compile_result
from numba.core.environment import Environment

from solver.body.compiler.passes import LeanCompiler
from solver.body.compiler.unfinished import UnfinishedLibrary

_BORROWED = ("_finalized", "_ensure_finalized", "_get_module_for_linking")


class Lowered(NamedTuple):
    """All that a caller needs of a formula. The first two are numba's."""

    description: Any
    signature: Any
    library: UnfinishedLibrary


# numba would compile a formula again for each set of options among its callers.
_lowered: dict[object, Lowered] = {}


class FormulaCompiler(LeanCompiler):
    def compile_extra(self, function: Callable[..., Any]) -> Any:
        state = self.state
        key = function, tuple(state.args), state.flags.get_mangle_string()
        if key not in _lowered:
            _lowered[key] = self.lower(function)
        description, signature, library = _lowered[key]
        environment = Environment.from_fndesc(description)
        # Each dispatcher gets an entry of its own, as it withdraws that when it is collected.
        entry_point = state.targetctx.get_executable(library, description, environment)
        state.targetctx.insert_user_function(entry_point, description, [library])
        return compile_result(
            typing_context=state.typingctx,
            target_context=state.targetctx,
            entry_point=entry_point,
            signature=signature,
            objectmode=False,
            lifted=(),
            fndesc=description,
            library=library,
            environment=environment,
            reload_init=[],
        )

    def lower(self, function: Callable[..., Any]) -> Lowered:
        library = UnfinishedLibrary(self.state.targetctx.codegen(), function.__qualname__)
        self.state.library = library
        compiled = super().compile_extra(function)
        compiled.fndesc.typemap = compiled.fndesc.calltypes = None  # large, and of no use to a caller
        return Lowered(compiled.fndesc, compiled.signature, library)


def formula_compiler() -> type:
    """The borrowed names are numba's private ones. A release without them only compiles more slowly."""
    is_familiar = all(hasattr(JITCodeLibrary, name) for name in _BORROWED)
    return FormulaCompiler if is_familiar else Compiler
