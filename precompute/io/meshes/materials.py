"""An OBJ's material libraries, and the pictures that go beside a mesh."""

from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from precompute.io.formats.reading import unique_names
from precompute.io.formats.text import read_text
from precompute.io.meshes.polygons import Material
from precompute.io.output import replacing
from solver.body.errors import InputError


def libraries_named(folder: Path, text: str) -> list[Path]:
    """Of an `mtllib` line, which holds one name with spaces or several without."""
    text = text.replace("\\", "/").strip('"')
    several = all(word.lower().endswith(".mtl") for word in text.split())
    return [folder / name for name in (text.split() if several else [text])]


def read_materials(folder: Path, libraries: list[str], names: list[str]) -> tuple[Material, ...]:
    """One that no library describes is plain grey."""
    from trimesh.exchange.obj import parse_mtl

    known: dict[str, Material] = {}
    for library in (path for text in libraries for path in libraries_named(folder, text)):
        with suppress(InputError):
            # Under another keyword trimesh hands over the texture's words instead of guessing at its path.
            entries: dict[str, Any] = parse_mtl(read_text(library).replace("map_Kd", "texture"))
            known |= {name: _material(library.parent, entry) for name, entry in entries.items()}
    return tuple(known.get(name) or Material(name or "default") for name in names)


def _material(folder: Path, entry: dict[str, Any]) -> Material:
    words = [word.replace("\\", "/") for word in entry.get("texture", ())]
    names = (" ".join(words[start:]) for start in range(len(words)))  # options may come before the name
    image = next((found for name in names if (found := read_image(folder / name)) is not None), None)
    if image is not None:  # tools show the texture in place of the colour, not tinted by it
        return Material(entry["name"], (1.0, 1.0, 1.0), image)
    colour = np.nan_to_num(np.resize(entry.get("kd", 0.8), 3)).clip(0, 1)
    return Material(entry["name"], tuple(colour.tolist()))


def read_image(path: Path) -> NDArray[np.uint8] | None:
    """None if it is missing or no picture: the shape is still of use without it."""
    try:
        with Image.open(path) as image:
            return np.asarray(image.convert("RGBA"))
    except (OSError, ValueError, Image.DecompressionBombError):
        return None


def write_texture(stem: Path, index: int, material: Material) -> str:
    """Saves the material's image beside `stem`, and returns the name to refer to it by."""
    assert material.image is not None
    path = stem.with_name(f"{_one_word(stem.stem)}_texture{index}.png")
    with replacing(path) as temporary:
        Image.fromarray((material.image * (*material.colour, 1.0)).round().astype(np.uint8)).save(temporary)
    return path.name


def write_library(stem: Path, materials: tuple[Material, ...]) -> tuple[str, list[str]]:
    """Saves an MTL beside `stem`. Returns its name, and each material's name in it."""
    path, lines = stem.with_name(f"{_one_word(stem.stem)}.mtl"), []
    names = list(unique_names(_one_word(material.name) for material in materials))
    for index, (name, material) in enumerate(zip(names, materials, strict=True)):
        lines += [f"newmtl {name}", "Kd " + " ".join(f"{value:.4g}" for value in material.colour)]
        if material.image is not None:
            lines.append(f"map_Kd {write_texture(stem, index, material)}")
    with replacing(path) as temporary:
        temporary.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path.name, names


def _one_word(name: str) -> str:
    return "_".join(name.replace("#", " ").split()) or "_"
