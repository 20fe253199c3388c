"""Keeping the noise of system libraries off the terminal."""

import os
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def muffled_stderr() -> Iterator[None]:
    """ALSA and Wayland complain, from C, when SDL merely tries them."""
    try:
        saved = os.dup(2)
    except OSError:  # started without a console
        yield
        return
    with open(os.devnull, "wb") as nowhere:
        os.dup2(nowhere.fileno(), 2)
    try:
        yield
    finally:
        os.dup2(saved, 2)
        os.close(saved)
