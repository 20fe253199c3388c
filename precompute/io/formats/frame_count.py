"""What to do when a header and the data disagree about the number of frames."""

from pathlib import Path

from solver.body.errors import InputError

_FEW = 10


def check_frame_count(path: Path, declared: int, found: int) -> tuple[str, ...]:
    """The data wins, with a note, unless so much is missing that the file must have been cut short."""
    if found == 0:
        raise InputError(f"{path} has no complete frame; it may have been cut short, so export it again.")
    if declared - found > max(_FEW, declared // 100):
        raise InputError(
            f"{path} is cut short: its header promises {declared} frames and it holds {found}; "
            "export it again, or correct the header's count."
        )
    return (f"The header says {declared} frames; read the {found} that are there.",) * (found != declared)
