"""Records: annotated classes that describe the rows of NumPy structured arrays.

Kernels and Python read the same fields by name, and mypy checks them. The classes are never instantiated.
"""

import functools
from typing import Any, Protocol, TypeVar, cast, get_type_hints

import numpy as np

Record = TypeVar("Record")
_FORMATS = {float: np.float64, int: np.int64, bool: np.bool_, complex: np.complex128}


class Records(Protocol[Record]):
    """An array of one kind of record."""

    def __getitem__(self, index: int) -> Record: ...

    def __setitem__(self, index: int, record: Record) -> None: ...

    def __len__(self) -> int: ...


def array_field(length: int, kind: type = float) -> Any:
    return np.dtype((_FORMATS[kind], (length,)))


@functools.cache
def dtype_of(kind: type) -> np.dtype[np.void]:
    hints = get_type_hints(kind)
    fields = [(name, vars(kind)[name] if name in vars(kind) else _FORMATS[hints[name]]) for name in hints]
    return np.dtype(fields, align=True)


def records(kind: type[Record], *shape: int) -> Records[Record]:
    """Zeroed."""
    return cast(Records[Record], np.zeros(shape, dtype_of(cast(type, kind))).view(np.recarray))
