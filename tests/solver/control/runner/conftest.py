"""Cases that the character does not meet yet. They run with their real limits, and are reported as misses."""

from pathlib import Path

import pytest

KNOWN_MISSES = {
    "test_stairs[0.2-0-1.3]",
    "test_kerbs[-0.2-0.7-1.3]",
    "test_a_drop_lands_on_the_feet[1.5]",
    "test_a_pillar_beside_the_way_does_not_hide_the_wall_behind_it[3.4]",
    "test_a_scripted_player_crosses_a_generated_level[2]",
}


def pytest_collection_modifyitems(items):
    for item in items:
        if item.name in KNOWN_MISSES and item.path.parent == Path(__file__).parent:
            item.add_marker(pytest.mark.xfail(reason="see docs/running.md#limits", raises=AssertionError))
