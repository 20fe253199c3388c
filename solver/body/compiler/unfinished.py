"""A formula's code, taken only as far as LLVM's intermediate text.

numba copies every callee into its caller, optimises the two and makes their machine code, at every level
of nesting. A formula is only ever called by kernels, so all of that can wait for the kernel at the top.
"""

from collections.abc import Callable, Iterable
from typing import Any

from llvmlite import binding
from numba.core.codegen import JITCodeLibrary


class _NoEngine:
    """Stands in for the code generator, which would look for machine code."""

    def __init__(self, codegen: Any) -> None:
        self._codegen = codegen

    def set_env(self, name: str, environment: object) -> None:
        pass

    def __getattr__(self, name: str) -> Any:
        return getattr(self._codegen, name)


class UnfinishedLibrary(JITCodeLibrary):  # type: ignore[misc]
    """texts: the function's own modules. callees: the libraries of what it calls."""

    def __init__(self, codegen: Any, name: str) -> None:
        super().__init__(codegen, name)
        self.texts: list[str] = []
        self.callees: list[Any] = []
        self._whole: Any = None

    @property
    def codegen(self) -> _NoEngine:
        return _NoEngine(self._codegen)

    def add_ir_module(self, module: Any) -> None:
        for function in module.functions:
            if function.blocks and function.linkage in ("", "external"):
                function.linkage = "weak_odr"  # two processes may each have made it
        self.texts.append(str(module))

    def add_linking_library(self, library: Any) -> None:
        library._ensure_finalized()
        self.callees.append(library)

    def finalize(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        self.finalize()
        return 0

    def _get_module_for_linking(self) -> Any:
        """For numba's own libraries, which may link it many times over."""
        if self._whole is None:
            self._whole = linked([], [self])
            for function in self._whole.functions:
                if function.linkage == binding.Linkage.weak_odr:
                    function.linkage = "linkonce_odr"  # dropped where nothing calls it
        return self._whole


def linked(texts: list[str], callees: Iterable[Any], edit: Callable[[str], str] = str) -> Any:
    """One module from these texts and one copy of all that they call. Each text goes through `edit`."""
    libraries = _reached(callees)
    unfinished = [library for library in libraries if isinstance(library, UnfinishedLibrary)]
    texts = texts + [text for library in unfinished for text in library.texts]
    whole = _joined([binding.parse_assembly(edit(text)) for text in texts])
    # These come last, as the linker takes from them only what is already wanted.
    for library in libraries:
        if not isinstance(library, UnfinishedLibrary):
            whole.link_in(binding.parse_assembly(edit(text_of(library))))
    return whole


def text_of(finished: Any) -> str:
    """Of one of numba's own libraries, with all that it calls. It may be that text already."""
    return finished if isinstance(finished, str) else str(finished._get_module_for_linking())


def _reached(callees: Iterable[Any]) -> list[Any]:
    found: dict[Any, None] = {}
    waiting = list(callees)
    while waiting:
        if (library := waiting.pop()) not in found:
            found[library] = None
            if isinstance(library, UnfinishedLibrary):
                waiting += library.callees
    return list(found)


def _joined(modules: list[Any]) -> Any:
    """By halves, as each link reads the whole of its destination."""
    if len(modules) == 1:
        return modules[0]
    half = len(modules) // 2
    whole = _joined(modules[:half])
    whole.link_in(_joined(modules[half:]))
    return whole
