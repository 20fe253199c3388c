"""How large and how new a file may be. The sizes are far above real captures, and are checked early."""

from pathlib import Path

from solver.body.errors import InputError

MAX_BYTES = 1 << 30
MAX_FRAMES = 2_000_000
MAX_JOINTS = 4096
MAX_DEPTH = 256
MAX_JOINT_FRAMES = 20_000_000
MAX_VALUE = 1e12
FPS_RANGE = (0.1, 100_000.0)


def check_size(path: Path, frames: int, joints: int) -> None:
    for count, limit, what in (
        (frames, MAX_FRAMES, "frames"),
        (joints, MAX_JOINTS, "joints or markers"),
        (frames * joints, MAX_JOINT_FRAMES, "frames times joints"),
    ):
        if count > limit:
            raise InputError(f"{path} has more than {limit:,} {what}; export a smaller part of it.")


def check_version(path: Path, found: int, newest: int) -> None:
    if found > newest:
        raise InputError(
            f"{path} is version {found}, and this program reads up to {newest}; upgrade to a newer Hangtime."
        )
