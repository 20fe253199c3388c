"""A kernel's machine code in the cache folder, in place of numba's own cache.

numba's goes stale when a kernel calls into another file that has changed, and runs whatever bytes it
finds, damaged or not. Before it reads anything it also imports all that it can compile, SciPy's linear
algebra included, which is about half of a command's start. Machine code needs only numba's allocator.
"""

import pickle
import sys
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any

import llvmlite
import numba
import numpy as np
from numba.core import sigutils, types
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.runtime import rtsys
from numba.core.serialize import dumps

from solver.body.cache import cache_folder, cache_key, read_entry, write_entry
from solver.body.sources import fingerprint

_KIND = "kernels"
TOOLCHAIN = (sys.version, numba.__version__, llvmlite.__version__, np.__version__)


class KernelCache(NullCache):  # type: ignore[misc]
    """One entry for each list of argument types. The methods are those that numba's dispatcher calls."""

    def __init__(self, function: Callable[..., Any], options: Mapping[str, object]) -> None:
        self._function = function
        self._options = sorted(options.items())
        # Now, as the files may change on disk while the program runs.
        self._sources = fingerprint(Path(function.__code__.co_filename))

    @property
    def cache_path(self) -> str:
        return str(cache_folder() / _KIND)

    def load_overload(self, signature: Any, context: Any) -> Any:
        content = read_entry(_KIND, self._key(signature, context.codegen()))
        if content is None:
            return None
        rtsys.initialize(context)
        return CompileResult._rebuild(context, *pickle.loads(content))

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if not compiled.library.has_dynamic_globals:  # addresses, which mean nothing to another process
            write_entry(_KIND, self._key(signature, compiled.codegen), dumps(compiled._reduce()))

    def _key(self, signature: Any, codegen: Any) -> str:
        function = self._function
        place = (function.__module__, function.__qualname__, function.__code__.co_firstlineno)
        captured = [dumps(cell.cell_contents) for cell in function.__closure__ or ()]
        arguments, _ = sigutils.normalize_signature(signature)
        target = (codegen.magic_tuple(), int(numba.config.OPT), numba.config.BOUNDSCHECK)
        layouts = [_layout(argument) for argument in arguments]
        return cache_key(TOOLCHAIN, target, self._sources, place, captured, self._options, layouts)


def _layout(kind: Any) -> object:
    """A type's name leaves out a named tuple's home and its fields, which the machine code relies on."""
    if isinstance(kind, types.BaseNamedTuple):
        record = kind.instance_class
        return record.__module__, record.__qualname__, kind.fields, [_layout(part) for part in kind.types]
    if isinstance(kind, types.BaseTuple):
        return [_layout(part) for part in kind.types]
    return str(kind)
