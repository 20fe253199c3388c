"""Making LLVM code exact, before it is optimised."""

import functools
import inspect
import re
from collections.abc import Callable
from typing import Any

import numba
from llvmlite import binding, ir

from solver.body.unfinished import formula_compiler
from solver.control.exact.maths import REPLACEMENTS

_LIBERTIES = re.compile(r" (?:reassoc|nsz|arcp|contract|afn|nnan|ninf|fast)(?= )")
# As an intrinsic, as C spells it, or as numba does on Windows.
_NAME = rf"@(?:llvm\.|_|numba_)?({'|'.join(REPLACEMENTS)})(?:\.f64|_fixed)?\("
_DECLARATION = re.compile(rf"^declare double {_NAME}.*$", re.MULTILINE)
_CALL = re.compile(_NAME)


def made_exact(module: Any) -> Any:
    """A copy that may not reorder or fuse arithmetic, and has its own maths functions."""
    text = str(module)
    present = {function.name for function in module.functions}  # from an exact kernel that it calls
    needed = sorted({name for name in _DECLARATION.findall(text) if f"exact_{name}" not in present})
    text = _CALL.sub(r"@exact_\1(", _DECLARATION.sub("", _LIBERTIES.sub("", text)))
    for name in needed:
        text += f"\ndeclare double @exact_{name}({', '.join(['double'] * _arity(name))})"
    exact = binding.parse_assembly(text)
    exact.name = module.name
    for name in needed:
        exact.link_in(binding.parse_assembly(_replacement(name)))
    for function in exact.functions:
        # Or a kernel that was loaded earlier could lend its own, inexact, copy of a shared formula.
        if function.linkage == binding.Linkage.linkonce_odr or function.name.startswith("exact_"):
            function.linkage = "internal"
    return exact


def compile_unoptimised(function: Callable[..., Any], signature: tuple[Any, ...]) -> Any:
    """numba's result for a function that allocates nothing, with no machine code or way in from Python."""
    dispatcher = numba.njit(
        error_model="numpy",
        _nrt=False,
        no_cpython_wrapper=True,
        no_cfunc_wrapper=True,
        pipeline_class=formula_compiler(),
    )(function)
    dispatcher.compile(signature)
    return dispatcher.overloads[signature]


def _arity(name: str) -> int:
    return len(inspect.signature(REPLACEMENTS[name]).parameters)


@functools.cache
def _replacement(name: str) -> str:
    """A module that defines `exact_name` as C would."""
    kinds = (numba.float64,) * _arity(name)
    compiled = compile_unoptimised(REPLACEMENTS[name], kinds)
    context = compiled.target_context
    module = context.create_module(name)
    double = ir.DoubleType()
    function = ir.Function(module, ir.FunctionType(double, [double] * len(kinds)), f"exact_{name}")
    builder = ir.IRBuilder(function.append_basic_block())
    inner = context.declare_function(module, compiled.fndesc)
    builder.ret(context.call_conv.call_function(builder, inner, numba.float64, kinds, function.args)[1])
    whole = binding.parse_assembly(str(module))
    whole.link_in(compiled.library._get_module_for_linking(), preserve=True)
    return _LIBERTIES.sub("", str(whole))
