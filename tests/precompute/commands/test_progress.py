import io
import sys

import pytest

from precompute.commands.progress import solve_progress


@pytest.mark.parametrize("terminal", [True, False])
def test_the_bar_shows_only_on_a_terminal(monkeypatch, terminal):
    stream = io.StringIO()
    stream.isatty = lambda: terminal
    monkeypatch.setattr(sys, "stderr", stream)
    with solve_progress() as progress:
        for done in range(1, 8):
            progress(done, 7)
    assert (
        ("Solving" in stream.getvalue() and "/7" in stream.getvalue()) if terminal else not stream.getvalue()
    )
