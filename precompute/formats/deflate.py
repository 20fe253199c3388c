"""Deflate on every core, for the large members of a zip file."""

import zlib
from concurrent.futures import Executor
from typing import IO

_PIECE = 1 << 18  # bytes; many times deflate's window, so that cutting costs little


class _Deflater:
    """Pieces that each end on a byte, with no last block, join into one ordinary stream."""

    def __init__(self, pool: Executor, effort: int) -> None:
        self._pool, self._effort = pool, effort

    def compress(self, data: bytes) -> bytes:
        whole = memoryview(data).cast("B")
        pieces = (whole[start : start + _PIECE] for start in range(0, len(whole), _PIECE))
        return b"".join(self._pool.map(self._piece, pieces))

    def flush(self) -> bytes:
        return zlib.compressobj(wbits=-zlib.MAX_WBITS).flush()

    def _piece(self, data: memoryview) -> bytes:
        stream = zlib.compressobj(self._effort, wbits=-zlib.MAX_WBITS)
        return stream.compress(data) + stream.flush(zlib.Z_SYNC_FLUSH)


def deflate_on(pool: Executor, member: IO[bytes], effort: int) -> None:
    """`member` is newly opened for writing. A zipfile without this private name keeps to one core."""
    if hasattr(member, "_compressor"):
        member._compressor = _Deflater(pool, effort)
