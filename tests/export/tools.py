"""Other people's programs, which .ci/run installs."""

import os
import shutil
import subprocess

import pytest

from tests.support import ROOT

NODE_MODULES = ROOT / ".venv" / "browser" / "node_modules"


def need(*programs):
    """Names on the PATH, or paths. Skips where one is missing, except in CI."""
    for program in programs:
        if not (shutil.which(program) or os.path.isdir(program)):
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(f"{program} is not installed")


def output_of(*command, cwd=None, env=None):
    done = subprocess.run(command, cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
