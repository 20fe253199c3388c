"""A progress bar for the solves of a family."""

import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from typing import Any


@contextmanager
def solve_progress(delay: float = 0.0) -> Iterator[Callable[[int, int], None]]:
    """Takes the solves done and their total. It shows only on a terminal, after `delay` seconds."""
    bar: Any = None
    shown = sys.stderr is not None and sys.stderr.isatty()

    def progress(done: int, total: int) -> None:
        nonlocal bar
        if shown and bar is None:
            from tqdm import tqdm  # slow to import, and by now the workers are busy

            bar = stack.enter_context(
                tqdm(desc="Solving", unit=" motions", total=total, leave=False, delay=delay)
            )
        if shown:
            bar.update(done - bar.n)

    with ExitStack() as stack:
        yield progress
