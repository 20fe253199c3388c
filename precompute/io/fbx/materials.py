"""An FBX material's colour and texture as a glTF material."""

import io
import os
import warnings
from pathlib import Path, PureWindowsPath

from PIL import Image

from precompute.io.fbx.contents import Material
from precompute.io.formats.text.decoding import read_bytes
from precompute.io.gltf.container.builder import GlbBuilder

_AS_THEY_ARE = {"PNG": "image/png", "JPEG": "image/jpeg"}
_FORMATS = (*_AS_THEY_ARE, "WEBP", "BMP", "TIFF", "DDS", "TGA")
_MOST_PIXELS = 8192**2


def add_material(glb: GlbBuilder, path: Path, material: Material) -> int:
    """A texture that is missing or unreadable leaves the plain colour, as FBX files often come without."""
    surface: dict[str, object] = {"baseColorFactor": [*material.colour, 1.0], "metallicFactor": 0.0}
    if picture := _picture(path, material):
        data, kind = picture
        source = glb.add("images", bufferView=glb.view(data), mimeType=kind)
        surface["baseColorFactor"] = [1.0] * 4  # in FBX a texture replaces the colour
        surface["baseColorTexture"] = {"index": glb.add("textures", source=source)}
    alpha = "MASK" if material.has_holes else None
    return glb.add("materials", name=material.name, pbrMetallicRoughness=surface, alphaMode=alpha)


def _picture(path: Path, material: Material) -> tuple[bytes, str] | None:
    """PNG or JPEG bytes, and their media type."""
    try:
        data = material.image or _beside(path, material.image_name)
        with warnings.catch_warnings(action="ignore"):
            image = Image.open(io.BytesIO(data), formats=_FORMATS)
            if image.format in _AS_THEY_ARE:
                return data, _AS_THEY_ARE[image.format]
            if image.width * image.height > _MOST_PIXELS:
                return None
            png = io.BytesIO()
            image.convert("RGBA").save(png, "PNG", compress_level=1)
            return png.getvalue(), _AS_THEY_ARE["PNG"]
    except (OSError, SyntaxError, ValueError, RuntimeError, Image.DecompressionBombError):
        return None


def _beside(path: Path, stored: str) -> bytes:
    """The stored path is the artist's, so only its last part counts, in the model's folder or one below."""
    name = PureWindowsPath(stored).name.casefold()
    if not name:
        return b""
    home = path.parent.resolve()
    for folder in (home, *sorted(entry for entry in home.iterdir() if entry.is_dir())):
        for entry in os.listdir(folder) if os.access(folder, os.R_OK) else ():
            if entry.casefold() == name and (folder / entry).resolve().is_relative_to(home):
                return read_bytes(folder / entry)
    return b""
