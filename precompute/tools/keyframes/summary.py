"""What `hangtime keyframes` says about its result."""

from pathlib import Path
from typing import NamedTuple

import numpy as np

from precompute.tools.keyframes.source import Source
from solver.keyframes.channels import to_channels
from solver.keyframes.keys import Keys


class Summary(NamedTuple):
    """Frames are numbered as in the source file. `size_ratio` is of numbers: every frame's to the keys'."""

    method: str
    frames: int
    fps: float
    keys: int
    stored_poses: int
    key_frames: list[int]
    size_ratio: float
    mean_error_mm: float
    worst_error_mm: float
    worst_joint: str
    worst_frame: int
    output: str
    output_bytes: int
    notes: tuple[str, ...]

    def lines(self) -> list[str]:
        reused = f", {self.stored_poses} of them distinct" if self.stored_poses < self.keys else ""
        return [
            f"Keys:        {self.keys} of {self.frames} frames ({self.keys / self.frames:.1%}){reused}",
            f"Size ratio:  {self.size_ratio:.1f} to 1",
            f"Mean error:  {self.mean_error_mm:.2f} mm",
            f"Worst error: {self.worst_error_mm:.2f} mm ({self.worst_joint}, frame {self.worst_frame})",
            f"Wrote {self.output} ({self.output_bytes / 1e3:,.1f} kB).",
        ]


def summarise(source: Source, keys: Keys, method: str, output: Path) -> Summary:
    errors, stored = 1e3 * keys.errors(source.motion), len(keys.distinct_poses()[0])
    frame, joint = np.unravel_index(errors.argmax(), errors.shape)
    per_pose = to_channels(keys.poses).shape[1] - 3
    tangents = 0 if keys.spins is None else int(np.count_nonzero(keys.spins))
    return Summary(
        method=method,
        frames=keys.length,
        fps=source.motion.fps,
        keys=len(keys),
        stored_poses=stored,
        key_frames=(keys.frames + source.first_frame).tolist(),
        size_ratio=keys.length * (3 + per_pose) / (3 * len(keys) + stored * per_pose + tangents),
        mean_error_mm=float(errors.mean()),
        worst_error_mm=float(errors.max()),
        worst_joint=source.motion.skeleton.names[joint],
        worst_frame=int(frame) + source.first_frame,
        output=str(output),
        output_bytes=output.stat().st_size,
        notes=source.notes,
    )
