import json
import sys

import numpy as np
import pytest

from tests.displays import xvfb
from tests.export.tools import output_of
from tests.support import ROOT

EXAMPLE = ROOT / "examples" / "panda3d_runner.py"
PLAYER = """
import json, runpy, sys
from pathlib import Path
from types import SimpleNamespace
from panda3d.core import ClockObject, load_prc_file_data

load_prc_file_data("", "audio-library-name null\\nmodel-cache-dir\\nwin-size 320 240")
game = runpy.run_path(sys.argv[1])["Game"](Path(sys.argv[2]))
game.clock.mode = ClockObject.M_non_real_time
game.clock.dt = 0.1
game.mouseWatcherNode = SimpleNamespace(is_button_down=lambda key: key == "arrow_up")
for _ in range(15):
    game.task_mgr.step()
names = [bone.name for bone in game.bones]
joints = [game.actor.expose_joint(None, "modelRoot", name) for name in names]
game.actor.update(force=True)
drawn = [list(joint.get_pos(game.render)) for joint in joints]
print(json.dumps([drawn, game.character.step(0, (0, 1)).positions.tolist(), game.character.velocity]))
"""


def test_the_example_is_short_and_puts_pandas_joints_where_the_character_has_them(exported):
    assert len(EXAMPLE.read_text().splitlines()) < 60
    pytest.importorskip("panda3d")
    folder = exported("c", "--level", "playground")
    with xvfb() as environment:
        environment |= {"PYTHONPATH": str(ROOT)}
        printed = output_of(sys.executable, "-c", PLAYER, EXAMPLE, folder, env=environment)
    drawn, posed, velocity = map(np.array, json.loads(printed.splitlines()[-1]))
    assert velocity[2] > 2
    np.testing.assert_allclose(drawn[:, (0, 2, 1)] * (1, 1, -1), posed, atol=1e-3)
