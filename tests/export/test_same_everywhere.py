import numpy as np
import pytest

from benchmarks.bench_export import character_on
from benchmarks.replay import players
from benchmarks.replay.script import seeded_script
from game.export.level import exported_level
from precompute.export.targets import native_target
from precompute.moves.moves_file import bundled_moves
from tests.export.tools import need


@pytest.mark.parametrize(("level", "seconds"), [("playground", 600), ("park", 120)])
def test_seeded_play_is_the_same_in_python_in_node_and_from_c(exported, level, seconds):
    need("node")
    script = seeded_script(bundled_moves(), exported_level(level), seconds)
    truth = players.play_in_python(character_on(level), script)
    kinds = truth.events[:, players.EVENT_COLUMNS.index("kind")]
    assert len(kinds) > seconds and {0, 1, 2} <= set(kinds)
    assert len(np.unique(truth.events[:, players.EVENT_COLUMNS.index("y")].round(2))) > 1
    for player in (
        players.c_player(exported("c", "--level", level), native_target()),
        players.node_player(exported("web", "--level", level)),
    ):
        played = players.play_with(player, script)
        np.testing.assert_array_equal(played.events, truth.events)
        np.testing.assert_array_equal(played.positions, truth.positions)
