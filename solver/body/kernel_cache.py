"""Loading a cached kernel without waking numba's compiler.

Before it reads its cache, numba imports and registers everything that it can compile, SciPy's linear
algebra included. That is about half of a command's start. Machine code needs only numba's allocator:
it imports the modules that it came from, and a compilation registers the rest for itself.
"""

from typing import Any

from numba.core.caching import FunctionCache
from numba.core.runtime import rtsys

_BORROWED = "_guard_against_spurious_io_errors", "_load_overload"


class _QuickCache(FunctionCache):  # type: ignore[misc]
    def load_overload(self, signature: Any, context: Any) -> Any:
        rtsys.initialize(context)
        with self._guard_against_spurious_io_errors():
            return self._load_overload(signature, context)


def load_quickly(dispatcher: Any) -> None:
    """These names are numba's private ones. A release without them keeps its own, slower cache."""
    cache = getattr(dispatcher, "_cache", None)
    if type(cache) is FunctionCache and all(hasattr(cache, name) for name in _BORROWED):
        cache.__class__ = _QuickCache
