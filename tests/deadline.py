"""A guard against work that runs on and on. It counts processor time, so a busy machine does not trip it."""

import signal
from contextlib import contextmanager


@contextmanager
def deadline(seconds):
    def give_up(*_):
        raise AssertionError(f"still running after {seconds} s")

    if not hasattr(signal, "SIGPROF"):
        yield
        return
    usual = signal.signal(signal.SIGPROF, give_up)
    signal.setitimer(signal.ITIMER_PROF, seconds, 1.0)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, usual)
