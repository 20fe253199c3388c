"""Install the last commit as a newcomer would, in new environments, then play the course and export it.

    python -m scripts.check_install [readme | wheel | git ...]        (needs git, node and a package index)

Each way starts with an empty cache, and takes a few minutes. `readme` runs the README's two commands in a new
clone, the second on one file of tests.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
_GIT_URL = ROOT.as_uri().replace("file://", "git+file://localhost")  # an old pip insists on a host
_UNATTENDED = [
    "--mode",
    "course",
    "--headless",
    "--autoplay",
    "--seconds",
    "3",
    "--size",
    "320x180",
    "--screenshot",
    "course.png",
]
_SPRINT = """
import { load } from "./site/hangtime.js";
const character = (await load()).character();
character.step(1.5, { stick: [Math.sin(character.heading), Math.cos(character.heading)] });
if (!(Math.hypot(...character.velocity) > 2)) throw new Error("The exported character does not run.");
"""


def run(folder: Path, *command: str | Path) -> None:
    """With nothing of this checkout or this user's settings in reach."""
    print(*command, flush=True)
    environment = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    environment |= {
        "HANGTIME_CACHE": str(folder.parent / "cache"),
        "HANGTIME_DATA": str(folder.parent / "data"),
    }
    subprocess.run(command, cwd=folder, env=environment, check=True)


def play_and_export(folder: Path, *hangtime: str | Path) -> None:
    run(folder, *hangtime, *_UNATTENDED)
    assert (folder / "course.png").stat().st_size
    run(folder, *hangtime, "export", "web", "-o", "site")
    run(folder, "node", "--input-type=module", "-e", _SPRINT)


def from_readme(folder: Path) -> None:
    run(folder, "git", "clone", "--quiet", ROOT, ".")
    play_and_export(folder, sys.executable, "run.py")
    run(folder, sys.executable, "run.py", "test", "-n0", "-q", "tests/test_install.py")


def from_wheel(folder: Path) -> None:
    programs = _new_environment(folder)
    run(folder, programs / "pip", "wheel", "--quiet", "--no-deps", _GIT_URL, "-w", "dist")
    wheel = next(folder.glob("dist/*.whl"))
    run(folder, programs / "pip", "install", "--quiet", f"{wheel}[export]")
    play_and_export(folder, programs / "hangtime")


def from_git(folder: Path) -> None:
    programs = _new_environment(folder)
    run(folder, programs / "pip", "install", "--quiet", f"hangtime[export] @ {_GIT_URL}")
    play_and_export(folder, programs / "hangtime")


def _new_environment(folder: Path) -> Path:
    """Returns the folder of its programs."""
    venv.create(folder.parent / "environment", with_pip=True)
    return folder.parent / "environment" / ("Scripts" if os.name == "nt" else "bin")


WAYS = {"readme": from_readme, "wheel": from_wheel, "git": from_git}


def main(names: list[str]) -> None:
    for name in names or WAYS:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch, "project")
            folder.mkdir()
            WAYS[name](folder)
        print(f"{name}: it installs, plays and exports.\n", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
