"""What our own files note in `asset.extras`, so that reading one gives back the motion that was written."""

from typing import Annotated, Literal

import msgspec

from solver.body.skeleton import FileStyle, Skeleton

VERSION = 1


class Stamp(msgspec.Struct, rename="camel", frozen=True):
    """Joints go by name, because tools that rewrite a file reorder its nodes. The last three are `FileStyle`'s."""

    version: int
    fps: Annotated[float, msgspec.Meta(ge=1e-3, le=1e6)]
    root_bone: str
    joints: tuple[str, ...]
    end_sites: tuple[str, ...]
    metres_per_unit: Annotated[float, msgspec.Meta(ge=1e-9, le=1e9)]
    up_axis: Literal["x", "y", "z", "-x", "-y", "-z"]
    channels: tuple[tuple[str, ...], ...]

    @property
    def style(self) -> FileStyle:
        return FileStyle(self.metres_per_unit, self.up_axis, self.channels)


def extras(skeleton: Skeleton, fps: float, root_bone: str) -> dict[str, object]:
    style = skeleton.style
    stamp = {
        "version": VERSION,
        "fps": float(fps),
        "rootBone": root_bone,
        "joints": skeleton.names,
        "endSites": [name for name, end in zip(skeleton.names, skeleton.end_sites, strict=True) if end],
        "metresPerUnit": float(style.metres_per_unit),
        "upAxis": style.up_axis,
        "channels": style.channels,
    }
    return {"hangtime": stamp}
