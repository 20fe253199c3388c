import functools
import gzip
import json
import re
import shutil
import threading
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import numpy as np
from PIL import Image

from hangtime import Character, Moves
from tests.export.tools import NODE_MODULES, need, output_of

HERE = Path(__file__).parent


def test_the_wrapper_offers_what_python_does(exported):
    need("node")
    seen = json.loads(output_of("node", HERE / "wrapper.mjs", exported("web", "--level", "park")))
    moves = Moves.default()
    character = Character(moves, position=(1, 0, 2), heading=0.5, gravity=12)
    character.top_speed = 5
    character.jump_height = 0.8
    character.landing_help = 0.5
    character.step(1.5, (1, 0))
    pose = character.step(0.4, (1, 0), jump=True)
    assert seen.pop("jointNames") == list(moves.joint_names)
    assert seen.pop("parents") == list(moves.parents)
    events = [{**event, "position": tuple(event["position"]), "character": 0} for event in seen.pop("events")]
    assert events == [event._asdict() for event in pose.events] != []
    seen = {re.sub("[A-Z]", r"_\g<0>", name).lower(): value for name, value in seen.items()}
    for name, value in seen.items():
        assert (
            np.ravel(value).tolist()
            == np.ravel(getattr(pose if name in pose._fields else character, name)).tolist()
        )
    assert {name for name, member in vars(Character).items() if isinstance(member, property)} <= set(seen)


def test_the_pages_demonstration_finishes_the_course(exported):
    need("node")
    run = json.loads(output_of("node", HERE / "demonstration.mjs", exported("web", "--level", "park")))
    assert run["seconds"] < run["medals"]["bronze"]


def test_the_built_page_plays_by_keys_pad_and_touch(copy_of, tmp_path):
    need("npm", "chromium", NODE_MODULES / "playwright-core")
    project = copy_of("web", "--level", "park")
    output_of("npm", "install", "--no-audit", "--no-fund", cwd=project)
    output_of("npm", "run", "build", cwd=project)
    built = [file for file in (project / "dist").rglob("*") if file.is_file()]
    assert sum(len(gzip.compress(file.read_bytes(), 6)) for file in built) <= 6e6

    handler = functools.partial(SimpleHTTPRequestHandler, directory=project)
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        tools = NODE_MODULES / "playwright-core", shutil.which("chromium")
        url = f"http://127.0.0.1:{server.server_port}/dist/"
        try:
            report = json.loads(
                output_of("node", HERE / "drive_page.mjs", *tools, url, tmp_path / "page.png")
            )
        finally:
            server.shutdown()
    assert report["errors"] == []
    moved = {
        device: np.subtract(report[device]["position"], report["start"])
        for device in ("keys", "pad", "touch")
    }
    assert all(
        report[device]["device"] == device and report[device]["state"] == "playing" for device in moved
    )
    assert moved["keys"][2] > 3 and abs(moved["keys"][0]) < 0.5
    assert moved["pad"][0] < -0.4 < 0.4 < moved["touch"][0]  # facing +Z, the right is −X
    assert report["keys"]["clock"] != "0:00.0"
    picture = np.asarray(Image.open(tmp_path / "page.png").convert("RGB"), int)
    red, green, blue = picture[100:260, 280:360].T
    assert ((red > 200) & (green < 130) & (blue < 110)).sum() > 200  # the athlete's shirt
