#!/usr/bin/env python3
"""Install Hangtime into .venv if needed, then run it: `run.py [ARGUMENTS | test | bench]`."""

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
PYTHON = VENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def install(extras: str) -> None:
    """Skips the work when this pyproject.toml was already installed from this folder."""
    fingerprint = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + bytes(ROOT)).hexdigest()
    stamp = VENV / f"installed{extras}"
    link_by_relative_path()
    if PYTHON.exists() and stamp.exists() and stamp.read_bytes() == fingerprint.encode():
        return
    print("Installing Hangtime into .venv; this happens once.", file=sys.stderr)
    if not (VENV / "installed").exists() and subprocess.call([sys.executable, "-m", "venv", str(VENV)]):
        sys.exit("Could not create .venv. On Debian and Ubuntu, install python3-venv first.")
    pip = [str(PYTHON), "-m", "pip", "install", "--quiet", "--prefer-binary", "--editable", f".{extras}"]
    failed = subprocess.call(pip, cwd=ROOT, stdout=sys.stderr)
    link_by_relative_path()
    if failed:
        sys.exit("The installation failed; pip's message above says why.")
    if hasattr(os, "sync"):
        os.sync()  # or a power cut could keep the stamp and lose the packages
    for done in (stamp, VENV / "installed"):
        done.write_text(fingerprint)


def link_by_relative_path() -> None:
    """Python 3.11 reads a .pth file in the locale's code page, and cannot start if a letter is not in it."""
    for packages in ("Lib/site-packages", "lib/python*/site-packages"):
        for link in VENV.glob(f"{packages}/*hangtime*.pth"):
            if not link.read_bytes().isascii():
                link.write_text(os.path.relpath(ROOT, link.parent.resolve()) + "\n")


def hand_over(arguments: list[str]) -> int:
    """Where it can, this process becomes the command, so that a signal reaches it."""
    command = [str(PYTHON), "-m", "hangtime", *arguments]
    if os.name == "posix":
        os.execv(PYTHON, command)
    return subprocess.call(command)


def main(arguments: list[str]) -> int:
    if sys.version_info < (3, 11):  # noqa: UP036 - this script runs before pip can check
        sys.exit("Hangtime needs Python 3.11 or newer.")
    if arguments[:1] == ["test"]:
        install("[test]")
        return subprocess.call([str(PYTHON), "-m", "pytest", "-n", "auto", *arguments[1:]], cwd=ROOT)
    if arguments[:1] == ["bench"]:
        install("[bench]")
        return subprocess.call([str(PYTHON), "-m", "benchmarks", *arguments[1:]], cwd=ROOT)
    install("[export]" if arguments[:1] == ["export"] else "")
    return hand_over(arguments)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
