import math
import os
import shutil
import signal
import subprocess
import sys
import threading
import time

import av
import numpy as np
import pytest
from PIL import Image, ImageGrab

from game import director, display, session
from game.app import Game
from game.options import Options
from game.window import open_window
from precompute.io.formats.motion_files import read_motion, write_motion
from tests.displays import xvfb
from tests.support import CMU, ROOT, audit, hangtime, needs_shared

SMALL = ("--size", "160x90", "--quality", "low")


@pytest.fixture(autouse=True)
def data_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path / "data"))


@pytest.fixture
def all_directions(tmp_path):
    """Thirty seconds at full stick, in which every second change is a reversal."""
    angles = [2.4 * (k // 2) + math.pi * (k % 2) for k in range(20)]
    rows = [f"{1.47 * k},{math.sin(angle)},{math.cos(angle)}" for k, angle in enumerate(angles)]
    (path := tmp_path / "input.csv").write_text("\n".join(["time,x,z", *rows]))
    return path


@needs_shared
@pytest.mark.parametrize(
    "source", [(), ("--clip", CMU / "49_02.bvh", "--frames", "121:345")], ids=["hop", "49_02"]
)
def test_a_replay_in_all_directions_passes_the_audit(tmp_path, all_directions, source):
    take = tmp_path / "take.bvh"
    done = hangtime(
        "play", *source, "--headless", "--replay", all_directions, "--seconds", 30, "--record", take
    )
    assert done.status == 0, done.err
    verdict, motion = audit(take), read_motion(take)
    assert verdict["broken"] == [] and len(verdict["flights"]) > 30
    assert (motion.fps, len(motion)) == (60, 1800)
    toe = motion.world()[0][:, [motion.skeleton.index(f"{side}ToeBase") for side in ("Left", "Right")]].mean(
        1
    )
    first, last = verdict["flights"][0]["frames"]
    assert np.linalg.norm(toe[last + 8] - toe[first - 8]) >= 0.8


def test_a_recording_runs_on_past_the_end_of_a_round_without_a_jump(tmp_path):
    assert (
        hangtime("--headless", "--mode", "stones", "--seconds", 40, "--record", tmp_path / "take.bvh").status
        == 0
    )
    root = read_motion(tmp_path / "take.bvh").root_positions
    assert np.abs(np.diff(root, axis=0)).max() < 0.1 and np.ptp(root[-120:], axis=0).max() < 0.05


def test_a_glb_holds_the_same_take_as_a_bvh(tmp_path):
    for name in ("take.bvh", "take.glb"):
        assert hangtime("--headless", "--seconds", 2, "--record", tmp_path / name).status == 0
    bvh, glb = (read_motion(tmp_path / name).world()[0] for name in ("take.bvh", "take.glb"))
    assert np.abs(bvh - glb).max() < 1e-3 < np.ptp(bvh[:, 0, 0])


def test_with_no_display_it_says_so_and_saves_a_video_with_sound(tmp_path, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    done = hangtime("--size", "161x90", "--quality", "low", "--seconds", 1)
    path = tmp_path / "data" / "demonstration.mp4"
    assert done.status == 0 and "no display" in done.err and str(path) in done.out
    assert np.asarray(Image.open(path.with_suffix(".png"))).std() > 20
    with av.open(path) as video:
        assert video.streams.video[0].average_rate == 60
        frames = [frame.to_ndarray(format="gray") for frame in video.decode(video=0)]
    assert len(frames) == 60 and (frames[0] != frames[-1]).mean() > 0.3
    with av.open(path) as video:
        assert max(np.abs(frame.to_ndarray()).max() for frame in video.decode(audio=0)) > 0.02


def test_with_no_home_either_the_demonstration_goes_to_a_temporary_folder(tmp_path, monkeypatch):
    monkeypatch.setenv("SDL_VIDEODRIVER", "dummy")
    monkeypatch.setenv("HANGTIME_DATA", str(tmp_path / "file" / "data"))
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    (tmp_path / "file").touch()
    done = hangtime("--size", "160x90", "--quality", "low", "--seconds", 0.1, "--family", "hop")
    assert done.status == 0 and str(next(tmp_path.glob("hangtime-*/demonstration.mp4"))) in done.out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--clip", "empty.bvh"), "empty.bvh is empty"),
        (("--clip", "words.bvh"), "words.bvh"),
        (("--clip", "cut.bvh"), "cut.bvh"),
        (("--clip", "standing.bvh"), "no jump"),
        (("--family", "words.bvh"), "words.bvh"),
        (("--replay", "words.bvh"), "no header"),
        (("--frames", "1:9"), "--clip"),
        (("--screenshot", "shot.doc"), ".png"),
        (("--screenshot", "words.bvh/shot.png"), "Cannot write"),
        (("--record", "take.avi"), ".mp4"),
        (("--clip", "kept.bvh"), "own input"),
    ],
)
def test_bad_input_gets_one_sentence_and_harms_nothing(tmp_path, monkeypatch, words, cause):
    monkeypatch.chdir(tmp_path)
    write_motion(standing := tmp_path / "standing.bvh", read_motion(ROOT / "assets/poses/hop.toml")[:6])
    files = {
        "empty.bvh": "",
        "words.bvh": "Dear diary\n",
        "cut.bvh": standing.read_text()[:700],
        "kept.bvh": "mine",
    }
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    done = hangtime("--headless", "--record", "kept.bvh", *words)
    assert done.status == 2 and done.err.count("hangtime: ") == 1 and cause in done.err.splitlines()[-1]
    assert (tmp_path / "kept.bvh").read_text() == "mine"


def test_no_opengl_gets_one_sentence(monkeypatch):
    def refuse():
        raise OSError("libEGL.so.1 not found")

    monkeypatch.setattr(display, "headless_context", refuse)
    done = hangtime("--headless")
    assert done.status == 2 and done.err.count("\n") == 1 and "OpenGL" in done.err


def test_a_kiosk_fills_the_screen(monkeypatch):
    seen = []
    monkeypatch.setattr(session.loop, "run", lambda game, *_: seen.append(game.window.fullscreen))
    assert hangtime("--headless", "--kiosk", *SMALL).status == 0 and seen == [True]


def test_the_loading_screen_is_drawn_while_a_mode_warms_up(monkeypatch):
    compiled = threading.Event()
    monkeypatch.setattr(director, "rehearse", lambda *_: compiled.wait(60))
    with (
        open_window(size=(320, 180), headless=True) as window,
        Game(window, Options(), patient=False) as game,
    ):
        game.update(0.1)
        game.draw()
        assert game.director.round is None and game.time == 0 and window.screenshot().max() > 200
        compiled.set()
        while game.director.round is None:
            game.update(0.1)


def test_playing_neither_compiles_nor_imports_the_optimiser(tmp_path):
    script = """
import sys
from numba.core.event import install_recorder
from hangtime.cli import main
with install_recorder("numba:compile") as compilations:
    main(sys.argv[1:])
assert not compilations.buffer
print(*sys.modules)
"""
    words = ("--headless", "--seconds", "1", "--explain", "--screenshot", tmp_path / "shot.png", *SMALL)
    modules = subprocess.check_output([sys.executable, "-c", script, *words], text=True).split()
    heavy = ("solver.spacetime", "scipy.optimize", "scipy.sparse", "scipy.interpolate", "matplotlib")
    assert "game.modes.hop" in modules and not [name for name in modules if name.startswith(heavy)]


def test_a_real_kiosk_window_fills_a_bare_screen_and_is_played_with_real_keys(tmp_path):
    def xdotool(*words):
        subprocess.run(["xdotool", *map(str, words)], env=environment, check=True, timeout=60)

    def wait_until(condition):
        deadline = time.monotonic() + 240
        while not condition():
            assert child.poll() is None and time.monotonic() < deadline
            time.sleep(0.05)

    def showing(colour):
        pixels = np.asarray(ImageGrab.grab(xdisplay=environment["DISPLAY"]).convert("RGB"), int)
        return (np.abs(pixels - colour).max(2) < 12).sum() > 300

    gold, red, take = (255, 201, 60), (245, 56, 78), tmp_path / "take.bvh"
    with xvfb((320, 180)) as environment:
        if not shutil.which("xdotool"):
            (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("xdotool is not installed")
        environment["SDL_AUDIODRIVER"] = "no-such-driver"
        command = [
            sys.executable,
            "-m",
            "hangtime",
            "--kiosk",
            "--mode",
            "hop",
            "--quality",
            "low",
            "--record",
            take,
        ]
        with subprocess.Popen(command, env=environment) as child:
            try:
                wait_until(lambda: showing(gold) and showing((46, 140, 205)))
                assert ImageGrab.grab(xdisplay=environment["DISPLAY"]).getbbox() == (0, 0, 320, 180)
                xdotool("mousemove", 160, 90, "keydown", "w", "key", "c")
                wait_until(lambda: showing(red))
                wait_until(lambda: not showing(gold))  # the goal leaves after some seconds of play
            finally:
                child.send_signal(signal.SIGTERM)
    assert child.returncode == 0
    assert read_motion(take).root_positions[-1, 2] > 0.8


def test_the_goal_stays_out_of_a_somersaults_way(tmp_path):
    flags = "--mode", "trampoline", "--headless", "--size", "640x360", "--quality", "low", "--seconds", 2.3
    assert hangtime("play", *flags, "--screenshot", tmp_path / "a.png").status == 0
    picture = np.asarray(Image.open(tmp_path / "a.png").convert("RGB"), int)
    gold = picture[..., 0] - picture[..., 2] > 150
    assert gold[12:41, 380:610].mean() > 0.4 and gold[59:88, 210:430].mean() < 0.1
