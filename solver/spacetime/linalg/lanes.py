"""Eight doubles as one value inside kernels.

numba vectorises only long loops, and the tiles of a thin band are too short for that. LLVM maps
this type onto whatever vector registers the processor has.
"""

from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core.cgutils import int32_t, voidptr_t
from numba.extending import intrinsic, models, register_model

LANES = 8
_VECTOR = ir.VectorType(ir.DoubleType(), LANES)
_FUSE = ("contract",)


class _LanesType(types.Type):  # type: ignore[misc]
    pass


_lanes = _LanesType("lanes")
register_model(_LanesType)(lambda manager, kind: models.PrimitiveModel(manager, kind, _VECTOR))


def _address(context: Any, builder: Any, signature: Any, args: Any) -> Any:
    data = context.make_array(signature.args[0])(context, builder, args[0]).data
    return builder.bitcast(builder.gep(data, [args[1]]), _VECTOR.as_pointer())


def _spread(builder: Any, value: Any) -> Any:
    first = builder.insert_element(_VECTOR(ir.Undefined), value, ir.IntType(32)(0))
    return builder.shuffle_vector(first, first, ir.VectorType(ir.IntType(32), LANES)([0] * LANES))


def _load(_: Any, array: Any, index: Any) -> Any:
    """array[index : index + 8] of a contiguous array, unchecked."""
    return _lanes(array, types.intp), lambda c, b, s, args: b.load(_address(c, b, s, args), align=8)


def _item(_: Any, array: Any, index: Any) -> Any:
    """array[index] of a contiguous array, without the test for a negative index."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.load(builder.gep(context.make_array(array)(context, builder, args[0]).data, [args[1]]))

    return array.dtype(array, types.intp), emit


def _store(_: Any, array: Any, index: Any, vector: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        builder.store(args[2], _address(context, builder, signature, args), align=8)

    return types.void(array, types.intp, _lanes), emit


def _prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start to bring array[index : index + 8] into the cache. An index out of bounds does no harm."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> None:
        address = builder.bitcast(_address(context, builder, signature, args), voidptr_t)
        kind = ir.FunctionType(ir.VoidType(), [voidptr_t, int32_t, int32_t, int32_t])
        hint = builder.module.declare_intrinsic("llvm.prefetch", [voidptr_t], kind)
        builder.call(hint, [address, int32_t(0), int32_t(3), int32_t(1)])  # to read, to keep close, as data

    return types.void(array, types.intp), emit


def _scaled(_: Any, vector: Any, factor: Any) -> Any:
    return _lanes(_lanes, types.float64), lambda c, b, s, args: b.fmul(args[0], _spread(b, args[1]))


def _minus_scaled(_: Any, total: Any, vector: Any, factor: Any) -> Any:
    """total − vector·factor."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.fsub(
            args[0], builder.fmul(args[1], _spread(builder, args[2]), flags=_FUSE), flags=_FUSE
        )

    return _lanes(_lanes, _lanes, types.float64), emit


def _plus_product(_: Any, total: Any, a: Any, b: Any) -> Any:
    """total + a·b, lane by lane."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        return builder.fadd(args[0], builder.fmul(args[1], args[2], flags=_FUSE), flags=_FUSE)

    return _lanes(_lanes, _lanes, _lanes), emit


def _plus(_: Any, a: Any, b: Any) -> Any:
    return _lanes(_lanes, _lanes), lambda c, builder, s, args: builder.fadd(*args)


def _summed(_: Any, vector: Any) -> Any:
    """The sum of the eight lanes, added in halves."""

    def emit(context: Any, builder: Any, signature: Any, args: Any) -> Any:
        partial = args[0]
        for half in (4, 2, 1):
            swapped = ir.VectorType(int32_t, LANES)([lane ^ half for lane in range(LANES)])
            partial = builder.fadd(partial, builder.shuffle_vector(partial, partial, swapped))
        return builder.extract_element(partial, int32_t(0))

    return types.float64(_lanes), emit


def _times(_: Any, a: Any, b: Any) -> Any:
    return _lanes(_lanes, _lanes), lambda c, builder, s, args: builder.fmul(*args)


def _zeros(_: Any) -> Any:
    return _lanes(), lambda *_: _VECTOR([0.0] * LANES)


load: Callable[..., Any] = intrinsic(_load)
item: Callable[..., Any] = intrinsic(_item)
store: Callable[..., None] = intrinsic(_store)
prefetch: Callable[..., None] = intrinsic(_prefetch)
scaled: Callable[..., Any] = intrinsic(_scaled)
minus_scaled: Callable[..., Any] = intrinsic(_minus_scaled)
plus: Callable[..., Any] = intrinsic(_plus)
times: Callable[..., Any] = intrinsic(_times)
summed: Callable[..., float] = intrinsic(_summed)
zeros: Callable[..., Any] = intrinsic(_zeros)
plus_product: Callable[..., Any] = intrinsic(_plus_product)
