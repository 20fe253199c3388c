"""Reading a table's row without NumPy's rules, which take five instructions for each number."""

from typing import Any

from numba import types
from numba.extending import intrinsic, overload

from solver.body.compiler.formulas import formula_compiler

Row = Any  # indexed by column
_OPTIONS = {"pipeline_class": formula_compiler()}


def row_of(table: Any, index: int, width: int) -> Row:
    """`table[index]`, for a C-ordered table of `width` columns and an index that is not negative.

    In a kernel it is a bare pointer.
    """
    return table[index]


@intrinsic  # type: ignore[untyped-decorator]
def _pointer(_: Any, table: Any, offset: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        start = context.make_array(table)(context, builder, values[0]).data
        return builder.gep(start, [values[1]], inbounds=True)

    return types.CPointer(table.dtype)(table, types.int64), generate


@overload(row_of, strict=False, jit_options=_OPTIONS)  # type: ignore[untyped-decorator]
def _compiled_row_of(table: Any, index: Any, width: Any) -> Any:
    if table.layout == "C":
        return lambda table, index, width: _pointer(table, index * width)
    return None
