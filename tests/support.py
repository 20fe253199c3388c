"""Helpers that tests in every folder use."""

import contextlib
import io
import json
import subprocess
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from hangtime.cli import main

ROOT = Path(__file__).resolve().parents[1]
SHARED = ROOT.parent / "shared"
CMU = SHARED / "data" / "cmu"
needs_shared = pytest.mark.skipif(not SHARED.is_dir(), reason="../shared is absent")


class Outcome(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        assert self.status == 0, self.err
        return json.loads(self.out)


def hangtime(*words):
    """Run the command line in this process."""
    out, err = io.StringIO(), io.StringIO()
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(err):
        try:
            status = main([str(word) for word in words])
        except SystemExit as stop:
            status = stop.code
    return Outcome(status, out.getvalue(), err.getvalue())


def audit(path, *flags):
    """The independent audit's verdict on a BVH file; `broken` is empty when it passes."""
    command = [sys.executable, SHARED / "tools" / "audit.py", path, "--json", *map(str, flags)]
    done = subprocess.run(command, capture_output=True, text=True, check=False)
    assert done.stdout, done.stderr
    return json.loads(done.stdout)
