"""Cases that the character does not meet yet. They run with their real limits, and are reported as misses."""

from pathlib import Path

import pytest

KNOWN_MISSES = set()


def pytest_collection_modifyitems(items):
    for item in items:
        if item.name in KNOWN_MISSES and item.path.parent == Path(__file__).parent:
            item.add_marker(pytest.mark.xfail(reason="see docs/running.md#limits", raises=AssertionError))
