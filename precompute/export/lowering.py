"""The entry kernels as LLVM code that suits any processor, with the C header that declares them.

numba optimises for this machine, which bakes its pointer size and instruction set into the code. Its
settings are fixed on import, so a child process compiles the kernels again without optimising.
"""

import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any, NamedTuple

import numba
from llvmlite import ir

from precompute.export.contents import Kit
from precompute.export.declarations import Declarations, is_by_value
from precompute.export.entries import ANY_LEVEL, entries
from solver.body.cache import cache_folder
from solver.body.errors import SolveError
from solver.body.sources import IMPORT_ROOT
from solver.control.exact.rewriting import compile_unoptimised, linked_exactly

ENTRY_PREFIX = "kernel_"
_UNOPTIMISED = {"NUMBA_OPT": "0", "NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}


class Lowered(NamedTuple):
    bitcode: bytes
    header: str


def lower(kit: Kit) -> Lowered:
    """Only the kit's types matter."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("NUMBA_")}
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "lowered")
        child = subprocess.run(
            [sys.executable, "-m", "precompute.export.lowering", result],
            input=pickle.dumps(kit),
            cwd=IMPORT_ROOT,
            env={**inherited, **_UNOPTIMISED, "HANGTIME_CACHE": str(cache_folder())},
            capture_output=True,
        )
        if child.returncode:
            raise SolveError(f"The controller did not compile:\n{child.stderr.decode(errors='replace')}")
        return Lowered(*pickle.loads(result.read_bytes()))


def _lower_here(kit: Kit) -> Lowered:
    declarations = Declarations()
    for example in (kit, ANY_LEVEL):
        declarations.variable(numba.typeof(example), "")
    for table in (kit, kit.blank, kit.world.terrain, ANY_LEVEL):
        declarations.leaf_table(table)
    declarations.record(numba.typeof(kit.blank.troupe.events).dtype, "Happening")
    modules = []
    libraries = []
    for kernel, arguments in entries(kit):
        name = ENTRY_PREFIX + kernel.__name__
        compiled = compile_unoptimised(
            getattr(kernel, "py_func", kernel), tuple(map(numba.typeof, arguments))
        )
        declarations.function(name, compiled.signature.args, compiled.signature.return_type)
        modules.append(_entry(name, compiled))
        libraries.append(compiled.library)
    return Lowered(linked_exactly(modules, libraries).as_bitcode(), "\n\n".join(declarations.lines) + "\n")


def _entry(name: str, compiled: Any) -> Any:
    """A module with the function that `Declarations.function` describes; 1 means the kernel raised."""
    context = compiled.target_context
    kinds = compiled.signature.args
    result = compiled.signature.return_type
    has_result = result != numba.types.none
    parameters = [context.get_data_type(kind) for kind in kinds]
    parameters = [
        stored if is_by_value(kind) else stored.as_pointer()
        for kind, stored in zip(kinds, parameters, strict=True)
    ]
    if has_result:
        parameters.append(context.get_data_type(result).as_pointer())
    module = context.create_module(name)
    entry = ir.Function(module, ir.FunctionType(ir.IntType(32), parameters), name)
    builder = ir.IRBuilder(entry.append_basic_block())
    arguments = [
        given if is_by_value(kind) else context.unpack_value(builder, kind, given)
        for kind, given in zip(kinds, entry.args, strict=False)
    ]
    kernel = context.declare_function(module, compiled.fndesc)
    status, value = context.call_conv.call_function(builder, kernel, result, kinds, arguments)
    if has_result:
        context.pack_value(builder, result, value, entry.args[-1])
    builder.ret(builder.zext(status.is_error, ir.IntType(32)))
    return module


if __name__ == "__main__":
    Path(sys.argv[1]).write_bytes(pickle.dumps(tuple(_lower_here(pickle.load(sys.stdin.buffer)))))
