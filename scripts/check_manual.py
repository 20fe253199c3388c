"""Run the manual's commands as they are printed, on stand-ins for the reader's own files.

    python -m scripts.check_manual [PAGE ...]        (needs npm and cmake; PAGE is a name such as `clips`)

The tests run the `sh` blocks and the code samples. This takes the `text` blocks and the commands within
sentences, in a copy of the checkout. A command that would open a window runs headless instead.
"""

import contextlib
import os
import re
import shutil
import signal
import subprocess
import sys
import tempfile
import urllib.request
from collections.abc import Iterator
from pathlib import Path

from tests.stand_ins import write_stand_ins
from tests.support import ROOT
from tests.test_docs import PAGES, blocks

_PROGRAMS = r"(?:hangtime|python3?|pip|cd|npm|until|\.venv/bin/python) "
# These install, or are long checks in their own right. `scripts.check_install` runs the first two.
_ELSEWHERE = re.compile(r"run\.py|^pip |bpy|--wine|-m scripts\.")
# Within a sentence, these name a command and are not a whole one.
_IS_A_NAME = re.compile(r"hangtime \w+$|hangtime precompute --family \w+$|\bFILE\b|^npm ")
_PATIENCE = 1200  # seconds: one command starts again whenever it fails
_HEADLESS = """#!/bin/sh
case "$*" in
    *--help*) ;;
    play*) set -- "$@" --headless --seconds 1 --size 320x180 ;;
    editor*) set -- "$@" --headless --size 640x360 --screenshot window.png ;;
    tween*--view) set -- $(echo "$*" | sed s/--view//) --screenshot window.png ;;
esac
exec "{python}" -m hangtime "$@"
"""


def commands_of(page: Path) -> Iterator[list[str]]:
    """In order, as groups of lines that share a shell."""
    text = page.read_text(encoding="utf-8")
    for block, inline in re.findall(rf"^```\w+\n(.*?)^```|`({_PROGRAMS}[^`]+)`", text, re.S | re.M):
        if inline and not _IS_A_NAME.search(inline):
            yield [inline.replace("CLONE", ".")]
        elif block in blocks(page, "text") and re.match(_PROGRAMS, block):
            yield block.splitlines()
        elif block.startswith("moves = "):
            yield [f"python - <<'END'\nfrom hangtime import Moves\n{block}END"]


def fault_of(line: str, folder: Path, environment: dict[str, str]) -> str | None:
    if line.startswith("npm run dev"):
        return _fault_of_server(line, folder, environment)
    done = subprocess.run(
        line, shell=True, cwd=folder, env=environment, capture_output=True, text=True, timeout=_PATIENCE
    )
    return done.stdout[-500:] + done.stderr[-1500:] if done.returncode else None


def _fault_of_server(line: str, folder: Path, environment: dict[str, str]) -> str | None:
    """It never ends, so it is stopped once it has served the page at the address that it prints."""
    with subprocess.Popen(
        line,
        shell=True,
        cwd=folder,
        env=environment,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        process_group=0,
    ) as server:
        try:
            for printed in server.stdout or ():
                if address := re.search(r"http://(localhost|127\.0\.0\.1):\d+/?", printed):
                    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
                    with direct.open(address[0], timeout=60) as page:
                        return None if b"<script" in page.read() else "The page has no script."
        finally:
            with contextlib.suppress(ProcessLookupError):
                os.killpg(server.pid, signal.SIGTERM)
    return "It printed no address."


def check_page(page: Path, home: Path, environment: dict[str, str]) -> int:
    """Returns how many commands failed."""
    failures = 0
    for lines in commands_of(page):
        folder = home
        for line in lines:
            if _ELSEWHERE.search(line):
                print(f"{page.name}: left out  {line}")
                continue
            fault = fault_of(line, folder, environment)
            print(f"{page.name}: {'FAILED' if fault else 'ran'}  {line}\n{fault or ''}".strip(), flush=True)
            failures += fault is not None
            if entered := re.match(r"cd (\S+)", line):
                folder = folder / entered[1]
    return failures


def _prepare(scratch: Path) -> tuple[Path, dict[str, str]]:
    """The reader's folder, and an environment whose `hangtime` opens no window."""
    home = scratch / "home"
    for name in ("assets", "scripts"):
        shutil.copytree(ROOT / name, home / name)
    with contextlib.chdir(home):
        write_stand_ins(blocks(ROOT / "docs" / "key-poses.md", "toml")[1])
    command = scratch / "bin" / "hangtime"
    command.parent.mkdir()
    command.write_text(_HEADLESS.format(python=sys.executable))
    command.chmod(0o755)
    path = os.pathsep.join([str(command.parent), str(Path(sys.executable).parent), os.environ["PATH"]])
    changes = {"PATH": path, "PYTHONPATH": str(ROOT), "HANGTIME_DATA": str(scratch / "data"), "NO_COLOR": "1"}
    return home, os.environ | changes


def main(names: list[str]) -> int:
    failures = 0
    with tempfile.TemporaryDirectory() as scratch:
        home, environment = _prepare(Path(scratch))
        for page in PAGES:
            if page.stem in names or not names:
                own = shutil.copytree(home, Path(scratch, page.stem))
                failures += check_page(page, own, environment)
    print(f"{failures} failed.")
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
