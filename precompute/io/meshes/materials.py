"""An OBJ's material libraries, and the pictures that go beside a mesh."""

import io
import math
import os
from contextlib import suppress
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from precompute.io.formats.reading import unique_names
from precompute.io.formats.text.decoding import read_text
from precompute.io.formats.text.numerals import number_or_nan
from precompute.io.inputs import mark_as_input
from precompute.io.meshes.polygons import Material
from precompute.io.output import write_side_file
from solver.body.errors import InputError

_Entry = dict[str, list[str]]  # the words after each keyword of one material


def libraries_named(folder: Path, text: str) -> list[Path]:
    """Of an `mtllib` line, which holds one name with spaces or several without."""
    text = text.replace("\\", "/").strip('"')
    several = all(word.lower().endswith(".mtl") for word in text.split())
    return [folder / name for name in (text.split() if several else [text])]


def read_materials(folder: Path, libraries: list[str], names: list[str]) -> tuple[Material, ...]:
    """One that no library describes is plain grey."""
    known: dict[str, Material] = {}
    for library in (path for text in libraries for path in libraries_named(folder, text)):
        with suppress(InputError):
            entries = _entries(read_text(library))
            known |= {name: _material(library.parent, name, entry) for name, entry in entries.items()}
    return tuple(known.get(name) or Material(name or "default") for name in names)


def _entries(library: str) -> dict[str, _Entry]:
    entries: dict[str, _Entry] = {}
    entry: _Entry = {}
    for line in library.split("\n"):
        keyword, *words = line.split() or [""]
        if keyword.lower() == "newmtl":
            entry = entries.setdefault(" ".join(words), {})
        else:
            entry[keyword.lower()] = words
    return entries


def _material(folder: Path, name: str, entry: _Entry) -> Material:
    for words in entry.values():  # bump maps and the like are not read, but the mesh needs them
        for path in _files_named(folder, words):
            mark_as_input(path)
    images = map(read_image, _files_named(folder, entry.get("map_kd", [])))
    if (image := next((found for found in images if found is not None), None)) is not None:
        return Material(
            name, (1.0, 1.0, 1.0), image
        )  # tools show it in place of the colour, not tinted by it
    given = [value for value in map(number_or_nan, entry.get("kd", [])) if not math.isnan(value)]
    return Material(name, tuple(np.resize(given or 0.8, 3).clip(0, 1).tolist()))


def _files_named(folder: Path, words: list[str]) -> list[Path]:
    """Options may come before the name, and the name may hold spaces."""
    names = (" ".join(words[start:]).replace("\\", "/").strip('"') for start in range(min(len(words), 32)))
    return [folder / name for name in names if os.path.isfile(folder / name)]


def read_image(path: Path) -> NDArray[np.uint8] | None:
    """None if it is missing or no picture: the shape is still of use without it."""
    try:
        with Image.open(path) as image:
            mark_as_input(path)
            return np.asarray(image.convert("RGBA"))
    except (OSError, ValueError, Image.DecompressionBombError):
        return None


def write_texture(stem: Path, index: int, material: Material) -> str:
    """Saves the material's image beside `stem`, and returns the name to refer to it by."""
    assert material.image is not None
    picture = io.BytesIO()
    Image.fromarray((material.image * (*material.colour, 1.0)).round().astype(np.uint8)).save(picture, "png")
    wanted = stem.with_name(f"{_one_word(stem.stem)}_texture{index}.png")
    return write_side_file(wanted, picture.getvalue()).name


def write_library(stem: Path, materials: tuple[Material, ...]) -> tuple[str, list[str]]:
    """Saves an MTL beside `stem`. Returns its name, and each material's name in it."""
    lines = []
    names = list(unique_names(_one_word(material.name) for material in materials))
    for index, (name, material) in enumerate(zip(names, materials, strict=True)):
        lines += [f"newmtl {name}", "Kd " + " ".join(f"{value:.4g}" for value in material.colour)]
        if material.image is not None:
            lines.append(f"map_Kd {write_texture(stem, index, material)}")
    wanted = stem.with_name(f"{_one_word(stem.stem)}.mtl")
    return write_side_file(wanted, "\n".join([*lines, ""]).encode()).name, names


def _one_word(name: str) -> str:
    return "_".join(name.replace("#", " ").split()) or "_"
