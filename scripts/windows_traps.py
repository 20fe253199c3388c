"""What only Windows does differently. `wine_check.sh` runs it, at 192 dpi, in a scratch folder."""

import os
import subprocess
import sys
from pathlib import Path

from game import sdl
from game.input.devices import Devices
from game.storage.settings import Settings
from game.storage.store import data_folder
from game.window import open_window
from precompute.io.output import replacing
from solver.body.errors import InputError


def a_window_has_every_pixel_at_its_usual_size() -> None:
    with open_window(size=(320, 180)) as window:
        window.present()
        assert (window.points, window.size) == ((320, 180), (640, 360)), (window.points, window.size)


def pad_mappings_are_read_from_any_folder() -> None:
    with open_window(size=(64, 64), headless=True):
        counts = []
        for lines in ("# none", "0300000012340000abcd000000000000,Stick,a:b5,platform:Windows,"):
            data_folder().mkdir(exist_ok=True)
            (data_folder() / "gamecontrollerdb.txt").write_text(lines + "\n")
            devices = Devices(Settings())
            counts.append(sdl.library().SDL_GameControllerNumMappings())
            devices.close()
        assert counts[1] == counts[0] + 1, counts


def a_file_that_is_open_elsewhere_loses_nothing() -> None:
    Path("take_2.txt").unlink(missing_ok=True)
    with open("take.txt", "w"):
        try:
            with replacing(Path("take.txt")) as temporary:
                temporary.write_text("new")
        except InputError as error:
            print(error)
    assert Path("take_2.txt").read_text() == "new"


def a_closed_pipe_is_silent() -> None:
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([sys.executable, "-m", "hangtime", "--help"], stdout=writer, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (141, b""), done


if __name__ == "__main__":
    for check in (
        a_file_that_is_open_elsewhere_loses_nothing,
        a_closed_pipe_is_silent,
        pad_mappings_are_read_from_any_folder,
        a_window_has_every_pixel_at_its_usual_size,
    ):
        check()
        print(check.__name__.replace("_", " "), flush=True)
