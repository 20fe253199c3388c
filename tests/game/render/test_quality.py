import pytest

from game.render.quality import LEVELS, Governor, starting_level
from solver.body.errors import InputError


def names_over(seconds, costs, governor):
    level, names = LEVELS["high"], []
    while seconds > 0:
        seconds -= costs[level.name]
        level = governor.level_after(costs[level.name])
        names.append(level.name)
    return names


def test_it_steps_down_until_frames_are_quick_enough():
    costs = {"high": 0.08, "medium": 0.04, "low": 0.016}
    assert names_over(3, costs, Governor(LEVELS["high"]))[-1] == "low"
    assert names_over(30, costs | {"medium": 1 / 60}, Governor(LEVELS["high"]))[-1] == "medium"


def test_one_long_hitch_changes_nothing():
    governor = Governor(LEVELS["high"])
    assert {governor.level_after(seconds).name for seconds in [5.0, *[1 / 60] * 200]} == {"high"}


def test_quality_returns_after_a_slow_spell_but_rarely_stutters_on_a_slow_machine():
    governor = Governor(LEVELS["high"])
    assert names_over(5, dict.fromkeys(LEVELS, 0.1), governor)[-1] == "low"
    assert names_over(700, dict.fromkeys(LEVELS, 1 / 60), governor)[-1] == "high"
    hour = names_over(3600, {"high": 0.05, "medium": 1 / 60}, Governor(LEVELS["high"]))
    assert hour.count("high") * 0.05 < 6


def test_a_chosen_level_stays_and_an_automatic_one_adapts(renderer):
    for choice, expected in (("high", "high"), (None, "low")):
        renderer.set_quality(choice)
        for _ in range(30):
            renderer.adapt(0.2)
        assert renderer.quality.name == expected
    with pytest.raises(InputError, match="high, medium, low"):
        renderer.set_quality("ultra")


def test_software_renderers_start_lower():
    assert starting_level("llvmpipe (LLVM 15.0.6, 256 bits)").name == "medium"
    assert starting_level("Apple M2").name == "high"
