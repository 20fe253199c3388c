"""What every run of a command owes its user, whatever it is given."""

import traceback
import warnings
from pathlib import Path

from tests.deadline import deadline
from tests.support import hangtime


def _contents():
    return {file: file.read_bytes() for file in Path().iterdir() if file.is_file()}


def fault_of(words, seconds=20):
    """None if the command, run in the present folder, gives a result or one sentence and harms no file.

    Only files named `out.*` may change, and only on success.
    """
    before = _contents()
    try:
        with deadline(seconds), warnings.catch_warnings(action="error", category=RuntimeWarning):
            status, out, err = hangtime(*words)
    except Exception as error:
        frames = [
            frame for frame in traceback.extract_tb(error.__traceback__) if ".venv" not in frame.filename
        ]
        return f"{error!r:.200} at {Path(frames[-1].filename).name}:{frames[-1].lineno}"
    after = _contents()
    changed = {file for file in before | after if before.get(file) != after.get(file)}
    if harmed := [file.name for file in changed if status or not file.name.startswith("out")]:
        return f"status {status}, and {harmed} changed"
    if status == 0:
        return f"it printed {out!r:.200}" if {"nan", "inf"} & set(out.replace(",", " ").split()) else None
    last = err.rstrip("\n").rpartition("\n")[2]
    if status not in (1, 2) or not last.startswith("hangtime") or len(last) > 600:
        return f"status {status}: {err[-200:]!r}"
    return None
