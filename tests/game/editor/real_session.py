"""Run as a program under an X server: `hangtime editor`, worked through xdotool, in the current folder."""

import sys
import time
from pathlib import Path
from unittest import mock

import numpy as np
import pygame

from hangtime.cli import main
from tests.game.editor.user import User, Xdotool


def work(app):
    user, clip, folder = User(app, Xdotool()), Path(sys.argv[1]), Path.cwd()
    user.settle()
    user.click("Open")
    user.enter(clip.parent)

    user.click(clip.name)
    user.click("Open###accept")
    user.settle()
    assert user.editor.document.name == clip.name

    while not user.editor.live.process.ready:
        time.sleep(0.05)
    user.slide(1, (0.5, 0, 0))
    moved = user.edit
    user.spin(1, 90)
    turned = user.edit
    user.click("Undo")
    assert user.edit == moved != turned
    user.click("Redo")
    assert user.edit == turned
    user.press("ctrl+z")
    assert user.edit == moved
    user.press("ctrl+shift+z")
    assert user.edit == turned

    user.click("  Save")
    user.enter(folder / "work.toml")
    user.click("Export")
    user.enter("jump.bvh")
    assert user.sees("Exported"), user.editor.message
    assert user.editor.live.process.ready
    np.save("shown.npy", user.editor.performance.trajectory.com)
    pygame.event.post(pygame.Event(pygame.QUIT))
    user.wait()
    assert not app.running


if __name__ == "__main__":
    with mock.patch("game.editor.session.run", work):
        sys.exit(main(["editor", "--size", "800x470", "--quality", "low"]))
