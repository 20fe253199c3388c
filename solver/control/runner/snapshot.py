"""A character's whole state as bytes, for rollback."""

import hashlib
import struct
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

from solver.body.errors import InputError
from solver.control.runner.stepping import Troupe, World

_MAGIC = b"HTCH"
_VERSION = 1
_HEADER = struct.Struct("<4sI8sI")  # magic, version, signature, checksum


def signature_of(world: World, troupe: Troupe) -> bytes:
    """Eight bytes that differ for other moves, or another layout of the state."""
    digest = hashlib.sha256(repr([(part.dtype.descr, part.shape) for part in _parts(troupe, 0)]).encode())
    for array in world.table:
        digest.update(np.ascontiguousarray(array).data)
    return digest.digest()[:8]


def _parts(troupe: Troupe, index: int) -> list[NDArray[Any]]:
    arrays = troupe.states, troupe.phases, troupe.prints, troupe.memories, troupe.arms, troupe.queues
    return [np.asarray(array)[index : index + 1] for array in (*arrays, troupe.shown)]


def save_state(troupe: Troupe, index: int, signature: bytes) -> bytes:
    body = b"".join(part.view(np.uint8).tobytes() for part in _parts(troupe, index))
    return _HEADER.pack(_MAGIC, _VERSION, signature, zlib.crc32(body)) + body


def restore_state(troupe: Troupe, index: int, signature: bytes, saved: bytes) -> None:
    if not isinstance(saved, bytes | bytearray | memoryview):
        raise InputError(f"Cannot restore from {type(saved).__name__}; give the bytes that `save` returned.")
    data = bytes(saved)
    if len(data) < _HEADER.size or not data.startswith(_MAGIC):
        raise InputError("These bytes are not a saved character; give those that `save` returned.")
    _, version, their_signature, checksum = _HEADER.unpack_from(data)
    if version != _VERSION or their_signature != signature:
        raise InputError("This state was saved with other moves or by another release; restore it there.")
    parts = _parts(troupe, index)
    body = np.frombuffer(data, np.uint8, offset=_HEADER.size)
    if len(body) != sum(part.nbytes for part in parts) or zlib.crc32(body.data) != checksum:
        raise InputError("This saved state is cut short or damaged; give the bytes as `save` returned them.")
    for part in parts:
        part.view(np.uint8).reshape(-1)[:] = body[: part.nbytes]
        body = body[part.nbytes :]
