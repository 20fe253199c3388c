"""Records: annotated classes that describe the rows of NumPy structured arrays.

Kernels and Python read the same fields by name, and mypy checks them. The classes are never instantiated.
A field is a float, an int, a bool, a complex, an `array_field` or another such class.
"""

import functools
from typing import Any, Protocol, TypeVar, cast, get_type_hints

import numpy as np

Record = TypeVar("Record")
_SCALARS = {float: np.float64, int: np.int64, bool: np.bool_, complex: np.complex128}


class Records(Protocol[Record]):
    """An array of one kind of record."""

    def __getitem__(self, index: int) -> Record: ...

    def __setitem__(self, index: int, record: Record) -> None: ...

    def __len__(self) -> int: ...


def array_field(shape: int | tuple[int, ...], kind: type = float) -> Any:
    return np.dtype((_SCALARS[kind], shape if isinstance(shape, tuple) else (shape,)))


@functools.cache
def record_type(kind: type) -> np.dtype[Any]:
    fields = [(name, _field_type(kind, name, hint)) for name, hint in get_type_hints(kind).items()]
    return np.dtype((np.record, np.dtype(fields, align=True)))


def _field_type(kind: type, name: str, hint: Any) -> Any:
    if isinstance(vars(kind).get(name), np.dtype):
        return vars(kind)[name]
    return _SCALARS[hint] if hint in _SCALARS else record_type(hint)


def records(kind: type[Record], *shape: int) -> Records[Record]:
    """Zeroed."""
    return cast(Records[Record], np.zeros(shape, record_type(cast(type, kind))).view(np.recarray))
