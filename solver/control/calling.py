"""Cheaper ways into and between kernels that take many arrays."""

from collections.abc import Callable
from typing import Any, cast

import numba

from solver.body.compiled import Function


def inlined(function: Function) -> Function:
    """Pasted into the kernel that calls it. numba optimises a callee anew at every level of nesting."""
    return cast(Function, numba.njit(inline="always")(function))


def specialised(kernel: Function, *example: object) -> Function:
    """The kernel's machine code for arguments of exactly these types, which it then never checks.

    Finding the types of nested tuples takes several times as long as a step of the controller.
    """
    if numba.config.DISABLE_JIT:
        return kernel
    compile_for: Callable[[tuple[Any, ...]], Function] = cast(Any, kernel).compile
    return compile_for(tuple(numba.typeof(argument) for argument in example))
