"""What our own files note in `asset.extras`, so that reading one gives back the motion that was written."""

from typing import Annotated, Literal

import msgspec

from precompute.io.formats.limits import check_version
from precompute.io.gltf.container.document import Document
from solver.body.skeleton import FileStyle, Skeleton

VERSION = 1
Channel = Annotated[str, msgspec.Meta(pattern=r"\A[XYZ](position|rotation|scale)\Z")]


class Stamp(msgspec.Struct, rename="camel", frozen=True):
    """Joints go by name, because tools that rewrite a file reorder its nodes."""

    version: int
    fps: Annotated[float, msgspec.Meta(ge=1e-3, le=1e6)]
    root_bone: str
    joints: tuple[str, ...]
    end_sites: tuple[str, ...]
    metres_per_unit: Annotated[float, msgspec.Meta(ge=1e-9, le=1e9)]
    up_axis: Literal["x", "y", "z", "-x", "-y", "-z"]
    channels: tuple[tuple[Channel, ...], ...]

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


def read_stamp(document: Document) -> Stamp | None:
    """None for a file that another program wrote."""
    try:
        fields = msgspec.json.decode(document.gltf.asset.extras)["hangtime"]
        check_version(document.path, fields["version"], VERSION)
        return msgspec.convert(fields, Stamp)
    except (KeyError, TypeError, RecursionError, msgspec.DecodeError):
        return None
