"""Making LLVM code exact, before it is optimised."""

import inspect
import re
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numba
from llvmlite import ir

from solver.body.compiler.formulas import formula_compiler
from solver.body.compiler.unfinished import linked
from solver.control.exact.maths import REPLACEMENTS

_LIBERTIES = re.compile(r" (?:reassoc|nsz|arcp|contract|afn|nnan|ninf|fast)(?= )")
# As an intrinsic, as C spells it, or as numba does on Windows.
_NAME = rf'@"?(?:llvm\.|_|numba_)?({"|".join(REPLACEMENTS)})(?:\.f64|_fixed)?"?\('
_DECLARATION = re.compile(rf"\ndeclare double {_NAME}.*")
_CALL = re.compile(_NAME)
_PREFIX = "exact_"
_PLAIN_FORMULA = re.compile(r"(\ndefine weak_odr .*\))\s*\n")  # one with no attribute, such as alwaysinline
_LONG = 600  # lines


def linked_exactly(modules: Sequence[ir.Module], callees: Iterable[Any]) -> Any:
    """These modules and all that they call, with their own maths functions and no licence to reorder or fuse.

    Only what `modules` define can be called from outside.
    """
    whole = linked([str(module) for module in modules], callees, lambda text: _kept_apart(_exact_text(text)))
    wanted = {function.name for function in whole.functions if function.is_declaration}
    if replacements := [_replacement(name) for name in REPLACEMENTS if _PREFIX + name in wanted]:
        texts, libraries = zip(*replacements, strict=True)
        whole.link_in(linked(list(texts), libraries, _exact_text))
    entries = {function.name for module in modules for function in module.functions if function.blocks}
    for function in whole.functions:
        # Kernels in one process lend each other formulas by name, even private ones whose arguments
        # the optimiser has changed. These copies must be neither lent nor replaced.
        if not function.is_declaration and function.name not in entries:
            function.linkage = "internal"
            function.name += ".exact"
    return whole


def _exact_text(text: str) -> str:
    needed = sorted(set(_DECLARATION.findall(text)))
    text = _LIBERTIES.sub("", text)
    if needed:
        text = _CALL.sub(rf"@{_PREFIX}\1(", _DECLARATION.sub("\n", text))
    for name in needed:
        text += f"\ndeclare double @{_PREFIX}{name}({', '.join(['double'] * _arity(name))})"
    return text


def _kept_apart(text: str) -> str:
    """A long formula stays a call, or LLVM would optimise it again inside each of the formulas above it."""
    return _PLAIN_FORMULA.sub(r"\1 noinline\n", text) if text.count("\n") > _LONG else text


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


def _replacement(name: str) -> tuple[str, Any]:
    """A module that defines `exact_name` as C would, and the library that it calls."""
    kinds = (numba.float64,) * _arity(name)
    compiled = compile_unoptimised(REPLACEMENTS[name], kinds)
    context = compiled.target_context
    module = context.create_module(name)
    double = ir.DoubleType()
    function = ir.Function(module, ir.FunctionType(double, [double] * len(kinds)), _PREFIX + name)
    builder = ir.IRBuilder(function.append_basic_block())
    inner = context.declare_function(module, compiled.fndesc)
    builder.ret(context.call_conv.call_function(builder, inner, numba.float64, kinds, function.args)[1])
    return str(module), compiled.library
