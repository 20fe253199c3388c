"""The moves file, whose arrays docs/running.md lists."""

import functools
from pathlib import Path

import numpy as np

from precompute.io.bundled import asset_path
from precompute.io.family_file import stored_body
from precompute.io.formats.archive import Archive, Entries
from precompute.io.output import replacing
from solver.body.errors import InputError
from solver.body.skeleton import Skeleton
from solver.control.runner.moves.move_set import MoveSet, Samples, check_move_set
from solver.control.runner.moves.roles import ROLES

_MOVES = Archive("hangtime_moves", 1, "moves file", "precompute --family moves")


@functools.cache
def bundled_moves() -> MoveSet:
    return load_moves(asset_path("moves", "athlete.npz"))


def is_moves_file(path: Path) -> bool:
    return _MOVES.is_kind_of(path)


def load_moves(path: Path) -> MoveSet:
    return _MOVES.load(path, _move_set)


def unpack_moves(data: bytes, path: Path) -> MoveSet:
    """`path` only names the data in errors."""
    return _MOVES.unpack(data, path, _move_set)


def check_moves_path(path: Path) -> None:
    if path.suffix.lower() != ".npz":
        raise InputError(f"Cannot write moves to {path}; give a name that ends in .npz.")


def save_moves(path: Path, moves: MoveSet) -> None:
    check_moves_path(path)
    with replacing(path) as temporary:
        temporary.write_bytes(pack_moves(moves))


def pack_moves(moves: MoveSet) -> bytes:
    body = moves.body
    arrays = {"t_pose": body.t_pose, **body.mass._asdict()}
    for role, samples in zip(ROLES, moves.roles, strict=True):
        arrays |= {f"{role.name}.{field}": array for field, array in samples._asdict().items()}
    return _MOVES.pack(body.skeleton, {"humanoid": body.humanoid._asdict()}, arrays)


def _move_set(skeleton: Skeleton, header: Entries, arrays: Entries) -> MoveSet:
    moves = MoveSet(
        stored_body(skeleton, header, arrays), tuple(_samples(arrays, role.name) for role in ROLES)
    )
    check_move_set(moves)
    return moves


def _samples(arrays: Entries, role: str) -> Samples:
    stored = [arrays[f"{role}.{field}"] for field in Samples._fields]
    return Samples(
        *(array.astype(np.float32 if array.ndim > 1 else float, casting="same_kind") for array in stored)
    )
