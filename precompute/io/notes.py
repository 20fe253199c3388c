"""Telling the user something on the side."""

import sys


def note(message: str) -> None:
    """An assumption or a warning. It goes to stderr, so that --json output stays one object."""
    print(message, file=sys.stderr)
