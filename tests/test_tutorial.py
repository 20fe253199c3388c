"""The tutorial's commands, in order, from a clip to a page in a browser."""

import functools
import json
import shlex
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import numpy as np
import pytest

from hangtime import Level
from tests.export.tools import NODE_MODULES, need, output_of
from tests.support import ROOT, SHARED, hangtime
from tests.test_docs import blocks

COMMANDS = [shlex.split(line) for line in "".join(blocks(ROOT / "docs" / "tutorial.md", "text")).splitlines()]
LEVEL = ROOT / "tests" / "fixtures" / "blender_level" / "level.glb"


def played_in_chromium(folder, screenshot):
    """A plain server stands in for `npm run dev`, which never ends."""
    handler = functools.partial(SimpleHTTPRequestHandler, directory=folder)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        driver = ROOT / "tests" / "export" / "drive_page.mjs"
        tools = NODE_MODULES / "playwright-core", shutil.which("chromium")
        try:
            url = f"http://127.0.0.1:{server.server_port}/"
            return json.loads(output_of("node", driver, *tools, url, screenshot))
        finally:
            server.shutdown()


def test_a_clip_and_a_level_become_a_playable_page(tmp_path, monkeypatch):
    pytest.importorskip("ziglang")
    need("npm", "chromium", NODE_MODULES / "playwright-core")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path / "data"))
    shutil.copy(LEVEL, "level.glb")
    if SHARED.is_dir():
        shutil.copy(SHARED / "data" / "moves" / "35_17.bvh", "run.bvh")
    else:
        assert hangtime("convert", ROOT / "assets" / "moves" / "run.toml", "run.bvh").status == 0

    printed = ""
    for program, *words in COMMANDS:
        if program == "hangtime":
            unattended = ["--headless", "--seconds", "1", "--size", "320x180"] if words[0] == "play" else []
            outcome = hangtime(*words, *unattended)
            assert outcome.status == 0, outcome.err
            printed += outcome.out
        elif program == "cd":
            monkeypatch.chdir(*words)
        elif program == "npm" and words != ["run", "dev"]:
            output_of(program, *words)
    assert "a run at 3." in printed

    report = played_in_chromium(tmp_path / "site" / "dist", tmp_path / "page.png")
    assert report["errors"] == []
    assert report["start"] == pytest.approx(Level.load(LEVEL).start, abs=0.1)
    assert np.linalg.norm(np.subtract(report["keys"]["position"], report["start"])) > 3
