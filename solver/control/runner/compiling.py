"""How the running character's many inner kernels are compiled."""

from typing import cast

import numba

from solver.body.compiled import Function

_OPTIONS = {"error_model": "numpy", "fastmath": {"contract", "reassoc", "arcp", "nsz"}}


def routine(function: Function) -> Function:
    """A lean kernel that only other kernels call. Without a way in from Python it compiles far sooner."""
    from solver.body.kernel_cache import KernelCache

    dispatcher = numba.njit(no_cpython_wrapper=True, no_cfunc_wrapper=True, _nrt=False, **_OPTIONS)(function)
    dispatcher._cache = KernelCache(function, {})
    return cast(Function, dispatcher)
