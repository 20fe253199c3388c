"""A private X server, for tests that open a real window."""

import os
import shutil
import subprocess
from contextlib import contextmanager

import pytest


@contextmanager
def xvfb(size=(1280, 720)):
    """Yields the environment for a process that shows its windows there. Without Xvfb, skips except in CI."""
    if not shutil.which("Xvfb"):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("Xvfb is not installed")
    command = ["Xvfb", "-displayfd", "1", "-screen", "0", f"{size[0]}x{size[1]}x24", "-nolisten", "tcp"]
    command += ["-noreset"]  # or it refuses connections for a moment whenever its last client leaves
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        try:
            number = int(server.stdout.readline())
            yield os.environ | {"DISPLAY": f":{number}", "SDL_VIDEODRIVER": "x11"}
        finally:
            server.terminate()
