import contextlib
import functools
import shutil

import pytest

from tests.support import hangtime


@contextlib.contextmanager
def _one_worker_at_a_time(folder):
    """Or each would compile the library for itself."""
    with (folder / "hangtime-export.lock").open("w") as lock:
        with contextlib.suppress(ImportError):
            import fcntl

            fcntl.flock(lock, fcntl.LOCK_EX)
        yield


@pytest.fixture(scope="session")
def exported(tmp_path_factory):
    """The folder that `hangtime export` writes with these words. Tests share it, so they only add to it."""
    pytest.importorskip("ziglang")
    failures = []  # to compile, which would take every test as long to repeat

    @functools.cache
    def folder_of(*words):
        folder = tmp_path_factory.mktemp("export")
        with _one_worker_at_a_time(tmp_path_factory.getbasetemp().parent):
            outcome = failures[0] if failures else hangtime("export", *words, "-o", folder)
        if outcome.status == 1:
            failures.append(outcome)
        assert outcome.status == 0, outcome.err
        return folder

    return folder_of


@pytest.fixture
def copy_of(exported, tmp_path):
    return lambda *words: shutil.copytree(exported(*words), tmp_path / "a copy")
