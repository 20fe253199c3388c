"""How functions become numba kernels, and where their machine code is cached.

numba's own cache goes stale when a kernel calls into another file that has changed, and fails in
a read-only install. So each module's cache lives in the user's cache folder, under a hash of its
source and of every module that it imports.
"""

import functools
import os
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from numba.extending import register_jitable

from solver.body.kernel_cache import load_quickly
from solver.body.sources import fingerprint

Function = TypeVar("Function", bound=Callable[..., Any])

# Lets sums vectorise, but keeps NaN and infinity meaningful.
_OPTIONS = {"fastmath": {"contract", "reassoc", "arcp", "nsz"}, "error_model": "numpy"}


def kernel(function: Function) -> Function:
    """Compile on first call, cache on disk, and release the GIL while running."""
    return _compile(function)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing and returns no array, and so can skip all reference counting."""
    return _compile(function, _nrt=False)


def brief_kernel(function: Function) -> Function:
    """A lean kernel that keeps the GIL: it ends sooner than another thread could take it and give it back."""
    return _compile(function, nogil=False, _nrt=False)


def _compile(function: Function, nogil: bool = True, **options: bool) -> Function:
    root = cache_folder()
    previous = numba.config.CACHE_DIR
    if root is not None:
        numba.config.CACHE_DIR = str(root / "kernels" / fingerprint(Path(function.__code__.co_filename)))
    try:
        dispatcher = numba.njit(cache=root is not None, nogil=nogil, **_OPTIONS, **options)(function)
    finally:
        numba.config.CACHE_DIR = previous
    load_quickly(dispatcher)
    return cast(Function, dispatcher)


def formula(function: Function) -> Function:
    """Callable from kernels, and from Python as it stands: one source for scalars and NumPy arrays."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


@functools.cache
def cache_folder() -> Path | None:
    """The first writable of $HANGTIME_CACHE and the user's cache folder; None turns caching off."""
    for choice in (os.environ.get("HANGTIME_CACHE"), platformdirs.user_cache_dir("hangtime")):
        if choice and _is_writable(Path(choice)):
            return Path(choice)
    return None


def _is_writable(folder: Path) -> bool:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        return False
    return True
