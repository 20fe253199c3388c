import os
import subprocess
import sys
import textwrap

import numpy as np
import pytest
from PIL import Image

from game.render.renderer import Renderer
from game.window import open_window
from solver.body.errors import InputError
from tests.displays import xvfb
from tests.support import ROOT

PRELUDE = """
import os, time
import numpy as np, pygame
from PIL import ImageGrab
from game import display, sdl
from game.render.renderer import Renderer
from game.render.scene import Scene
from game.display import has_display
from game.window import open_window

def show(window, renderer):
    for _ in range(4):
        pygame.event.pump()
        renderer.overlay.text("Top left", (0, 0), 200)
        renderer.draw(Scene())
        window.present()
        time.sleep(0.05)

def assert_on_screen(window):
    ours, (x, y), (width, height) = window.screenshot(), window._window.position, window.size
    screen = np.asarray(ImageGrab.grab(xdisplay=os.environ["DISPLAY"]))[y : y + height, x : x + width]
    assert ours.std() > 20
    assert np.abs(screen.astype(int) - ours).max() <= 2
"""


def run_python(script, environment):
    command = [sys.executable, "-c", PRELUDE + textwrap.dedent(script)]
    done = subprocess.run(command, env=environment, cwd=ROOT, capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


# Wayland gives its context through EGL, as X11 does when told to.
@pytest.mark.parametrize("through_egl", ["0", "1"])
def test_a_real_window_shows_the_frame_and_follows_a_resize(through_egl):
    script = """
        assert has_display()
        with open_window(headless=True, size=(8, 8)):
            pass
        with open_window("Test", (320, 200)) as window:
            assert window.ctx.info["GL_CONTEXT_PROFILE_MASK"] & 1, "macOS needs a core profile"
            assert pygame.display.gl_get_attribute(pygame.GL_CONTEXT_FLAGS) & 2, "and forward compatibility"
            assert not sdl.library().SDL_IsTextInputActive(), "a held key would open the input method"
            renderer = Renderer(window, "low")
            show(window, renderer)
            assert_on_screen(window)
            objects = renderer.gl_objects
            window._window.size = (480, 300)  # as a drag on the frame does
            show(window, renderer)
            assert window.size == (480, 300) and renderer.gl_objects == objects
            assert_on_screen(window)
            window.set_fullscreen(True)
            show(window, renderer)
            assert window.fullscreen and window.size == window.points
            window.set_fullscreen(False)
            show(window, renderer)
            assert window.size == (480, 300) and window.ctx.error == "GL_NO_ERROR"
        with open_window(headless=True, size=(64, 36)) as window:
            show(window, Renderer(window, "low"))
            assert window.screenshot().std() > 20
    """
    with xvfb((640, 400)) as environment:
        run_python(script, environment | {"SDL_VIDEO_X11_FORCE_EGL": through_egl})


def test_headless_windows_close_cleanly_without_egl():
    script = """
        for _ in range(3):
            with open_window(headless=True, size=(64, 36)) as window:
                show(window, Renderer(window, "low"))
                assert window.screenshot().std() > 20
    """
    with xvfb((64, 64)) as environment:
        run_python(script, environment | {"__EGL_VENDOR_LIBRARY_FILENAMES": "/nonexistent"})


def test_on_hidpi_the_frame_has_every_pixel_and_the_mouse_still_points_true():
    script = """
        with open_window("Test", (640, 360)) as window:
            pygame.event.pump()
            type(window).points = (320, 180)  # as SDL reports it on a Retina screen
            renderer = Renderer(window, "low")
            show(window, renderer)
            assert window.size == (640, 360)
            assert_on_screen(window)
            assert renderer.overlay.from_window((320, 180)) == renderer.overlay.size
    """
    with xvfb((640, 400)) as environment:
        run_python(script, environment)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_no_display_and_no_opengl_are_each_told_plainly():
    script = """
        from solver.body.errors import InputError
        assert not has_display()
        os.environ["SDL_VIDEODRIVER"] = "dummy"
        for headless in (True, False):
            try:
                open_window(headless=headless)
            except InputError as error:
                print(error)
            assert not pygame.display.get_init()
    """
    bare = {name: value for name, value in os.environ.items() if "DISPLAY" not in name and "SDL" not in name}
    hidden = {"__EGL_VENDOR_LIBRARY_FILENAMES": "/nonexistent", "XDG_RUNTIME_DIR": "/nonexistent"}
    sentences = run_python(script, bare | hidden).splitlines()
    assert len(sentences) == 2
    assert all(line.startswith("Cannot start OpenGL 3.3") and "libgl1" in line for line in sentences)


def test_screenshots_are_upright_survive_a_resize_and_never_harm_a_file(tmp_path):
    with open_window(size=(64, 36), headless=True) as window:
        renderer = Renderer(window)
        renderer.overlay.panel((0, 0, 640, 360), (1, 0, 0), radius=0)
        renderer.draw(None)
        window.resize((128, 72))
        window.resize((0, 0))
        window.save_screenshot(tmp_path / "shot.png")
        (tmp_path / "notes.txt").write_text("keep")
        with pytest.raises(InputError, match=r"notes\.txt.*\.png"):
            window.save_screenshot(tmp_path / "notes.txt")
    red = (np.asarray(Image.open(tmp_path / "shot.png")) == (255, 0, 0)).all(-1)
    assert red.shape == (72, 128) and red[:34, :62].all() and not red[38:].any() and not red[:, 66:].any()
    assert (tmp_path / "notes.txt").read_text() == "keep"
