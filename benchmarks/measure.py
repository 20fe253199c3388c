"""Timing, tables and the shared data, for every benchmark."""

import sys
import time
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

import numpy as np

from solver.body.arrays import Floats

SHARED = Path(__file__).resolve().parents[2] / "shared"


def shared_file(relative: str) -> Path:
    """A file under `../shared`; the benchmark ends quietly where that folder is absent."""
    if not SHARED.is_dir():
        print("Skipped: this benchmark reads the captures in ../shared.")
        sys.exit(0)
    return SHARED / relative


def _seconds(work: Callable[[], object], calls: int = 1) -> float:
    """One timing, per call."""
    start = time.perf_counter()
    for _ in range(calls):
        work()
    return (time.perf_counter() - start) / calls


def best_seconds(work: Callable[[], object], repeats: int = 7, calls: int = 1) -> float:
    """The fastest of `repeats` timings, per call, after one call that warms the caches."""
    work()
    return min(_seconds(work, calls) for _ in range(repeats))


def in_turns(works: Sequence[Callable[[], object]], rounds: int) -> Floats:
    """Seconds (rounds, works), taken alternately so that a busy spell of the machine slows them all."""
    return np.array([[_seconds(work) for work in works] for _ in range(rounds)])


def print_table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """As Markdown, ready for the docs."""
    for row in (header, ["---"] * len(header), *rows):
        print("| " + " | ".join(map(str, row)) + " |")
    print()
