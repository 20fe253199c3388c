"""Letters, rasterised at the size they are shown at and packed into one image.

The type is Red Hat Display (MCKL, SIL Open Font License), from the `font-rhd` package. Letters that it
lacks come from the DejaVu Sans that ships with matplotlib.
"""

from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from solver.body.arrays import Floats

STYLES = {"regular": "Medium", "bold": "Bold", "title": "BlackItalic"}
ATLAS_SIZE = 2048
CAP_HEIGHT, LINE_HEIGHT = 0.7, 1.3  # in units of the size
_MEASURING_SIZE = 256
_SPACE = 0.26  # the font's own is too narrow to read from afar
_BRIGHTER = [round(255 * (level / 255) ** 0.8) for level in range(256)]  # blending in sRGB thins light type
_MOST_LAYOUTS = 512


class AtlasFull(Exception):
    """There is no room for another letter until the atlas is cleared."""


class Glyph(NamedTuple):
    """Pixels: the offset from the pen on the baseline, the size, and the corner in the atlas."""

    left: int
    top: int
    width: int
    height: int
    x: int
    y: int


def _package_file(package: str, relative: str) -> Path:
    spec = find_spec(package)  # without importing it: matplotlib is slow to load
    assert spec and spec.origin, f"{package} is not installed"
    return Path(spec.origin).parent / relative


@lru_cache(maxsize=48)
def font(style: str | None, size: int) -> ImageFont.FreeTypeFont:
    """One of `STYLES`, or the fallback for None."""
    if style is None:
        path = _package_file("matplotlib", "mpl-data/fonts/ttf/DejaVuSans.ttf")
    else:
        path = _package_file("font_rhd", f"files/RedHatDisplay-{STYLES[style]}.ttf")
    return ImageFont.truetype(path, size, layout_engine=ImageFont.Layout.BASIC)


@cache
def _style_with(letter: str, style: str) -> str | None:
    face = font(style, 24)
    missing = not letter.isascii() and bytes(face.getmask(letter)) == bytes(face.getmask("\uffff"))
    return None if missing else style


@cache
def _advance(letter: str, style: str) -> float:
    if letter.isspace():
        return _SPACE
    return font(_style_with(letter, style), _MEASURING_SIZE).getlength(letter) / _MEASURING_SIZE


@lru_cache(maxsize=2048)
def text_width(text: str, style: str) -> float:
    """Of the longest line, in units of the size."""
    return max(sum(_advance(letter, style) for letter in line) for line in text.split("\n"))


@lru_cache(maxsize=128)
def wrapped(text: str, width: float, style: str) -> str:
    """Broken into lines no wider than `width`, in units of the size; inside a word only if it must be."""
    lines = []
    for paragraph in text.split("\n"):
        line = ""
        for letter in paragraph:
            if line and letter != " " and text_width(line + letter, style) > width:
                done, space, line = line.rpartition(" ")
                done, line = (done, line) if space else (line, "")
                lines.append(done)
            line += letter
        lines.append(line)
    return "\n".join(lines)


def _oversampling(size: int) -> int:
    """Small letters are drawn larger and shrunk, or hinting and whole pixels would space them badly."""
    return 3 if size < 28 else 1


def _rasterised(letter: str, style: str, size: int, phase: int) -> tuple[Image.Image, int, int]:
    """The letter with a clear border, and its offset from the pen. `phase` slides it by part of a pixel."""
    fine = _oversampling(size)
    face = font(_style_with(letter, style), size * fine)
    left, top, right, bottom = (int(edge // fine) for edge in face.getbbox(letter, anchor="ls"))
    image = Image.new("L", (fine * (right - left + 4), fine * (bottom - top + 3)))
    ImageDraw.Draw(image).text((fine * (1 - left) + phase, fine * (1 - top)), letter, 255, face, anchor="ls")
    return image.reduce(fine).point(_BRIGHTER), left - 1, top - 1


class Atlas:
    """`pixels` (ATLAS_SIZE, ATLAS_SIZE) holds the coverage; rows from `stale_from` on await uploading."""

    def __init__(self) -> None:
        self.pixels = np.zeros((ATLAS_SIZE, ATLAS_SIZE), np.uint8)
        self._glyphs: dict[tuple[str, str, int, int], Glyph] = {}
        self._layouts: dict[tuple[str, str, int, float], Floats] = {}
        self._x = self._y = self.rows_used = 0
        self.stale_from: int | None = None

    def layout(self, text: str, style: str, size: int, align: float) -> Floats:
        """Rows of `Glyph`, placed from the first line's baseline; `align` 0 is flush left and 1 right."""
        key = (text, style, size, align)
        if key not in self._layouts:
            if len(self._layouts) >= _MOST_LAYOUTS:
                self._layouts.clear()
            rows, phases = [], _oversampling(size)
            for number, line in enumerate(text.split("\n")):
                pen, baseline = -align * size * text_width(line, style), round(number * size * LINE_HEIGHT)
                for letter in line:
                    if not letter.isspace():
                        whole, part = divmod(round(pen * phases), phases)
                        left, top, *rest = self._glyph(letter, style, size, part)
                        rows.append((whole + left, baseline + top, *rest))
                    pen += size * _advance(letter, style)
            self._layouts[key] = np.array(rows, np.float32).reshape(-1, 6)
        return self._layouts[key]

    def _glyph(self, letter: str, style: str, size: int, phase: int) -> Glyph:
        key = (letter, style, size, phase)
        if key not in self._glyphs:
            image, left, top = _rasterised(letter, style, size, phase)
            self._glyphs[key] = Glyph(left, top, *image.size, *self._place(image))
        return self._glyphs[key]

    def _place(self, image: Image.Image) -> tuple[int, int]:
        if self._x + image.width > ATLAS_SIZE:
            self._x, self._y = 0, self.rows_used
        x, y = self._x, self._y
        if y + image.height > ATLAS_SIZE:
            raise AtlasFull
        self.pixels[y : y + image.height, x : x + image.width] = np.asarray(image)
        self._x, self.rows_used = x + image.width, max(self.rows_used, y + image.height)
        self.stale_from = y if self.stale_from is None else self.stale_from
        return x, y
