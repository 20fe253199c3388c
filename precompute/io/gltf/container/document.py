"""An opened glTF or GLB file: its checked JSON, and the bytes that it points to."""

import base64
import struct
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar
from urllib.parse import unquote

import msgspec

from precompute.io.formats.text.decoding import decode, read_bytes
from precompute.io.gltf.container.schema import Asset, Gltf, Part
from solver.body.errors import InputError

Item = TypeVar("Item")
_AGAIN = "export it again as glTF 2.0"


class _Header(Part, frozen=True):
    asset: Asset


def _gltf_bytes(path: Path) -> bytes:
    if path.suffix.lower() != ".fbx":
        return read_bytes(path)
    from precompute.io.fbx.conversion import fbx_as_glb

    return fbx_as_glb(path)


class Document:
    """Side files are read only when needed, and only from the file's own folder or below it.

    An FBX file is converted, so `data` always holds glTF or GLB.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        self._side_files: dict[Path, bytes] = {}
        self._buffers: dict[int, bytes] = {}
        self.data = data = _gltf_bytes(path)
        self.bytes_read = len(data)
        text, self._chunk = self._chunks(data) if data[:4] == b"glTF" else (data, None)
        self.gltf = self._decode(text)

    def error(self, cause: str, remedy: str = "") -> InputError:
        remedy = remedy or ("export it again" if self.path.suffix.lower() == ".fbx" else _AGAIN)
        return InputError(f"{self.path}: {cause}; {remedy}.")

    def pick(self, items: Sequence[Item], index: int, kind: str) -> Item:
        if index >= len(items):
            raise self.error(f"it refers to {kind} {index}, but has only {len(items)}")
        return items[index]

    def view(self, index: int) -> memoryview:
        view = self.pick(self.gltf.buffer_views, index, "buffer view")
        if any("meshopt" in name for name in view.extensions):
            raise self.error("its data is compressed with meshopt", "export it without compression")
        data, end = self._buffer(view.buffer), view.byte_offset + view.byte_length
        if end > len(data):
            raise self.error(f"buffer view {index} runs past the end of its buffer")
        return memoryview(data)[view.byte_offset : end]

    def linked(self, uri: str) -> bytes:
        """The contents of a data URI or a side file."""
        if uri[:5].lower() == "data:":
            try:
                return base64.b64decode(unquote(uri.partition(",")[2]) + "==")
            except ValueError:
                raise self.error("its embedded data is not valid base64") from None
        path = self._side_path(uri)
        if path not in self._side_files:
            self._side_files[path] = read_bytes(path)
            self.bytes_read += len(self._side_files[path])
        return self._side_files[path]

    def _side_path(self, uri: str) -> Path:
        name, remedy = unquote(uri).replace("\\", "/"), "put that file beside it, or export one GLB"
        outside = self.error(f"it refers to {uri[:200]!r}, which is outside its own folder", remedy)
        # Checked as text first: on Windows, even resolving a network path makes a connection.
        if ":" in name or name.startswith("/") or ".." in name.split("/"):
            raise outside
        try:
            folder = self.path.parent.resolve()
            path = (folder / name).resolve()
            if not path.is_relative_to(folder):
                raise outside
            if path.is_file():
                return path
        except InputError:
            raise
        except (OSError, RuntimeError, ValueError):  # a name too long, a loop of links, a null byte
            pass
        raise self.error(f"it needs {uri[:200]!r}, which is missing", remedy)

    def _buffer(self, index: int) -> bytes:
        if index not in self._buffers:
            uri = self.pick(self.gltf.buffers, index, "buffer").uri
            data = self._chunk if uri is None else self.linked(uri)
            if data is None:
                raise self.error(f"buffer {index} has no data")
            self._buffers[index] = data
        return self._buffers[index]

    def _chunks(self, data: bytes) -> tuple[bytes, bytes | None]:
        version, length = struct.unpack_from("<II", data.ljust(12, b"\2"), 4)
        if len(data) >= 12 and version != 2:
            raise self.error(f"it is glTF version {version}")
        if length > len(data) or len(data) < 20:
            raise self.error(f"it is cut short after {len(data):,} bytes", "copy or export it again")
        end = 20 + int.from_bytes(data[12:16], "little")
        binary = data[end + 8 : length] if data[end + 4 : end + 8] == b"BIN\0" else None
        return data[20:end].rstrip(b"\0"), binary

    def _decode(self, data: bytes) -> Gltf:
        text = decode(data)
        if text.startswith("version https://git-lfs"):
            raise self.error("it is a Git LFS pointer, not the model", "run `git lfs pull`")
        try:
            version = msgspec.json.decode(text, type=_Header).asset.version
            if version.partition(".")[0] != "2":
                raise self.error(f"it is glTF version {version[:20]!r}")
            return msgspec.json.decode(text, type=Gltf, strict=False)
        except msgspec.DecodeError as error:
            raise self.error(f"it is not valid glTF ({str(error)[:200]})") from None
        except RecursionError:
            raise self.error("its JSON is nested too deeply") from None
