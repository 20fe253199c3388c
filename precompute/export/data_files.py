"""moves.bin and level.bin.

Each is a header and then every leaf of its contents: an array's shape as int64s, and its bytes padded to
a multiple of eight. All is little-endian.
"""

import struct
import zlib
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from precompute.export.contents import Kit, LevelData, Workspace
from precompute.export.leaves import layout_of, leaves
from precompute.io.gltf.character.avatar import Avatar
from solver.body.arrays import dense
from solver.body.cache import cache_key
from solver.body.sources import fingerprint
from solver.control.pose.retarget import Retargeter
from solver.control.pose.rig import Posture
from solver.control.runner.moves.move_set import MoveSet
from solver.control.runner.runner import Runner
from solver.control.runner.runners import Runners
from solver.control.runner.state import MOST_PRINTS

_PREFIX = struct.Struct("<4sI8s")  # magic, version and signature; a CRC-32 of the body follows
_CHECKSUM = struct.Struct("<I")
_VERSION = 1
LEVEL_PREFIX = _PREFIX.pack(b"HTLV", _VERSION, bytes(8))


def kit_of(moves: MoveSet, avatar: Avatar | None = None) -> Kit:
    """An avatar must be as tall as the moves' body."""
    body = moves.body
    runners = Runners(moves, None, 1)
    skeleton = (avatar or moves).body.skeleton
    retargeter = avatar.retargeter(body) if avatar else Retargeter(body, body, body.sole_depth)
    blank = Workspace(
        runners.troupe,
        _blank_pose(len(body.skeleton)),
        _blank_pose(len(skeleton)),
        np.zeros((MOST_PRINTS, 4)),
        np.zeros_like(Runner(moves).arc),
    )
    names = b"".join(name.replace("\0", "").encode(errors="replace") + b"\0" for name in skeleton.names)
    return Kit(
        runners.world,
        blank,
        retargeter.plan,
        avatar is not None,
        dense(skeleton.parents, np.int64),
        np.frombuffer(names, np.uint8).copy(),
        np.array(_saved_leaves(runners), np.int64),
        np.frombuffer(runners.save(0)[: _PREFIX.size], np.uint8).copy(),
        runners._longest_part,
    )


def moves_prefix(kit: Kit) -> bytes:
    """Moves fit only a library of the same kernels, which the signature stands for."""
    key = cache_key(fingerprint(Path(__file__).with_name("entries.py")), layout_of(kit))
    return _PREFIX.pack(b"HTMV", _VERSION, bytes.fromhex(key))


def moves_file(kit: Kit) -> bytes:
    return _packed(moves_prefix(kit), kit)


def level_file(vertices: ArrayLike, triangles: ArrayLike, start: ArrayLike, heading: float) -> bytes:
    """A level with no triangles is the endless floor."""
    x, y, z = dense(start).tolist()
    mesh = dense(vertices).reshape(-1, 3), dense(triangles, np.int32).reshape(-1, 3)
    return _packed(LEVEL_PREFIX, LevelData(*mesh, (x, y, z), float(heading)))


def _packed(prefix: bytes, contents: tuple[object, ...]) -> bytes:
    body = b"".join(
        np.array(leaf.shape, "<i8").tobytes() + leaf.tobytes() + bytes(-leaf.nbytes % 8)
        for _, leaf in leaves(contents)
    )
    return prefix + _CHECKSUM.pack(zlib.crc32(body)) + body


def _blank_pose(joints: int) -> Posture:
    return Posture(np.zeros((1, joints, 3)), np.zeros((1, joints, 4)), np.zeros((1, joints, 4)))


def _saved_leaves(runners: Runners) -> list[int]:
    """Which of the troupe's leaves `save` writes, in its order. Each is marked, and then looked for.

    The troupe is left zeroed but for what a new character starts with, so that exports are repeatable.
    """
    arrays = {
        place: leaf.reshape(-1).view(np.uint8)
        for place, (_, leaf) in enumerate(leaves(runners.troupe))
        if leaf.ndim and leaf.size
    }
    fresh = runners.save(0)
    random = np.random.default_rng(0)
    for array in arrays.values():
        array[:] = random.integers(256, size=len(array))
    body = runners.save(0)[_PREFIX.size + _CHECKSUM.size :]
    starts = {place: body.find(array.tobytes()) for place, array in arrays.items()}
    order = sorted((place for place, start in starts.items() if start >= 0), key=starts.__getitem__)
    if b"".join(arrays[place].tobytes() for place in order) != body:
        raise TypeError("A saved state must be a header and then whole arrays of the troupe.")
    for array in arrays.values():
        array[:] = 0
    runners.restore(0, fresh)
    return order
