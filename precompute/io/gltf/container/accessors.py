"""A file's typed arrays: strided, sparse or normalised."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from precompute.io.gltf.container.document import Document
from precompute.io.gltf.container.schema import Accessor, Sparse
from solver.body.arrays import Floats, Ints

_DTYPES = {5120: "<i1", 5121: "<u1", 5122: "<i2", 5123: "<u2", 5125: "<u4", 5126: "<f4"}
_WIDTHS = {"SCALAR": 1, "VEC2": 2, "VEC3": 3, "VEC4": 4, "MAT4": 16}
# Accessors may overlap or have no data at all, so a small file could ask for any amount of memory.
_FREE_NUMBERS, _NUMBERS_PER_BYTE = 2_000_000, 4


class Accessors:
    """Each is decoded once; callers share the arrays and must not change them."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._decoded: dict[int, Floats] = {}
        self._numbers = 0

    def floats(self, index: int, *types: str) -> Floats:
        """Finite rows (count, components) of an accessor of one of these types, such as "VEC3"."""
        rows = self.unchecked(index, *types)
        if not np.isfinite(rows).all():
            raise self._document.error(f"accessor {index} holds a value that is not a number")
        return rows

    def indices(self, index: int, kind: str, below: int) -> Ints:
        rows = self.floats(index, kind)
        if rows.min() < 0 or rows.max() >= below:
            raise self._document.error(f"accessor {index} holds an index outside 0 to {below - 1}")
        return rows.astype(np.int64)

    def unchecked(self, index: int, *types: str) -> Floats:
        accessor = self._document.pick(self._document.gltf.accessors, index, "accessor")
        if accessor.type not in types or accessor.count == 0:
            found = f"{accessor.count} of {accessor.type[:20]!r}"
            raise self._document.error(f"accessor {index} holds {found} where {types[0]} values are needed")
        if index not in self._decoded:
            self._decoded[index] = self._decode(accessor)
        return self._decoded[index]

    def _decode(self, accessor: Accessor) -> Floats:
        dtype, shape = np.dtype(_DTYPES[accessor.component_type]), (accessor.count, _WIDTHS[accessor.type])
        stored: NDArray[Any] = np.broadcast_to(np.zeros((), dtype), shape)
        if accessor.buffer_view is not None:
            stored = self._stored(accessor.buffer_view, accessor.byte_offset, dtype, shape)
        self._numbers += stored.size
        if self._numbers > _FREE_NUMBERS + _NUMBERS_PER_BYTE * self._document.bytes_read:
            raise self._document.error("its accessors claim far more values than the file holds")
        with np.errstate(invalid="ignore"):  # a signalling NaN
            rows = stored.astype(float)
            if accessor.sparse is not None:
                self._substitute(rows, accessor.sparse, dtype)
        if accessor.normalized and dtype.kind != "f":
            return np.asarray(np.maximum(rows / np.iinfo(dtype).max, -1.0))
        return rows

    def _substitute(self, rows: Floats, sparse: Sparse, dtype: np.dtype[Any]) -> None:
        places, values = sparse.indices, sparse.values
        index_type = np.dtype(_DTYPES[places.component_type])
        where = self._stored(places.buffer_view, places.byte_offset, index_type, (sparse.count, 1))[:, 0]
        if sparse.count > len(rows) or where.max(initial=0) >= len(rows):
            raise self._document.error("a sparse accessor changes rows that it does not have")
        rows[where] = self._stored(
            values.buffer_view, values.byte_offset, dtype, (sparse.count, rows.shape[1])
        )

    def _stored(self, view: int, offset: int, dtype: np.dtype[Any], shape: tuple[int, int]) -> NDArray[Any]:
        data, row = self._document.view(view), shape[1] * dtype.itemsize
        stride = max(self._document.gltf.buffer_views[view].byte_stride, row)
        if offset + max(shape[0] * stride - stride + row, 0) > len(data):
            raise self._document.error(f"{shape[0]:,} rows do not fit in buffer view {view}")
        return np.ndarray(shape, dtype, data, offset, (stride, dtype.itemsize))
