"""Saving pictures."""

from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from precompute.io.output import replacing
from solver.body.errors import InputError

_SUFFIXES = (".png", ".jpg", ".jpeg", ".webp", ".bmp")


def check_picture_name(path: Path) -> None:
    if path.suffix.lower() not in _SUFFIXES:
        raise InputError(f"Cannot write a picture to {path}; end the name in one of {', '.join(_SUFFIXES)}.")


def save_picture(path: Path, pixels: NDArray[np.uint8]) -> None:
    """`pixels` is (height, width, 3), top row first; the extension picks the format."""
    path = Path(path)
    check_picture_name(path)
    with replacing(path) as temporary:
        Image.fromarray(pixels).save(temporary)
