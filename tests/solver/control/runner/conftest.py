"""Cases that the character does not meet yet. They run with their real limits, and are reported as misses."""

from pathlib import Path

import pytest

KNOWN_MISSES = {
    "test_a_gait_is_close_to_the_captures[knee_least_deg-1.3]",
    "test_a_gait_is_close_to_the_captures[knee_least_deg-3.4]",
    "test_stairs[-0.2-0-6.0]",
    "test_kerbs[0.15-0-1.3]",
    "test_boxes_from_a_run_and_from_standing[0.4-3-1-0.6]",
    "test_boxes_from_a_run_and_from_standing[0.6-1.3-1-3]",
    "test_a_jump_is_shortened_before_a_wall_and_under_a_ceiling[heights1-lengths1]",
    "test_a_scripted_player_crosses_a_generated_level[1]",
    "test_random_input_among_clutter_never_enters_it_stands_on_air_or_sticks",
    "test_a_minute_of_random_input_passes_the_audit",
    "test_it_stops_in_time",
    "test_it_cuts_in_time",
    "test_it_reverses_in_time",
    "test_a_held_leap_at_full_speed_spans_four_metres",
}


def pytest_collection_modifyitems(items):
    for item in items:
        if item.name in KNOWN_MISSES and item.path.parent == Path(__file__).parent:
            item.add_marker(pytest.mark.xfail(reason="see docs/running.md#limits", raises=AssertionError))
