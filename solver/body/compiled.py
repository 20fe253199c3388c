"""How functions become numba kernels."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import register_jitable

from solver.body.compiler.formulas import formula_compiler
from solver.body.kernel_cache import KernelCache

Function = TypeVar("Function", bound=Callable[..., Any])

# Lets sums vectorise, but keeps NaN and infinity meaningful.
_OPTIONS = {
    "fastmath": {"contract", "reassoc", "arcp", "nsz"},
    "error_model": "numpy",
    "no_cfunc_wrapper": True,
}


def kernel(function: Function) -> Function:
    """Compile on first call, cache on disk, and release the GIL while running."""
    return _compile(function, nogil=True)


def lean_kernel(function: Function) -> Function:
    """A kernel that allocates nothing and returns no array, and so can skip all reference counting."""
    return _compile(function, nogil=True, _nrt=False)


def brief_kernel(function: Function) -> Function:
    """A lean kernel that keeps the GIL: it ends sooner than another thread could take it and give it back."""
    return _compile(function, nogil=False, _nrt=False)


def _compile(function: Function, **options: bool) -> Function:
    dispatcher = numba.njit(**_OPTIONS, **options)(function)
    dispatcher._cache = KernelCache(function, options)
    return cast(Function, dispatcher)


def formula(function: Function) -> Function:
    """Callable from kernels, and from Python as it stands: one source for scalars and NumPy arrays."""
    return _register(function, forceinline=False)


def inline_formula(function: Function) -> Function:
    """A formula that is pasted into every caller, however long it is."""
    return _register(function, forceinline=True)


def _register(function: Function, **options: bool) -> Function:
    return cast(
        Function, register_jitable(**_OPTIONS, **options, pipeline_class=formula_compiler())(function)
    )
