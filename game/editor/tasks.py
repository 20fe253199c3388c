"""Slow work off the drawing thread, with progress and cancelling."""

import traceback
from collections.abc import Callable
from typing import Any, Generic, TypeVar

from game.loading import Job
from precompute.io.notes import note
from solver.body.errors import InputError, SolveError

Result = TypeVar("Result")


class Cancelled(Exception):
    """Ends a task's work at its next report of progress."""


def sentence_for(error: Exception) -> str:
    """A fault of ours is shown like any other, since a crash would lose the user's work."""
    if isinstance(error, InputError | SolveError):
        return str(error)
    note("".join(traceback.format_exception(error)))
    return f"That failed unexpectedly ({type(error).__name__}: {error}); the terminal has the details."


class Task(Generic[Result]):
    """`work` runs on a thread and is given the task; `then` gets its result on the drawing thread.

    share: of the work done, where that is known. writes: whether it must be left to finish.
    """

    def __init__(
        self,
        label: str,
        work: Callable[["Task[Result]"], Result],
        then: Callable[[Result], None],
        writes: bool = False,
    ) -> None:
        self.label, self.writes, self.cancelled = label, writes, False
        self.share: float | None = None
        self._then = then
        self.job = Job(lambda: work(self))

    def tell(self, sentence: str) -> None:
        self.label = sentence

    def progress(self, done: int, total: int) -> None:
        if self.cancelled:
            raise Cancelled
        self.share = done / total

    def finish(self) -> None:
        self._then(self.job.result())


class Tasks:
    """One of each kind at a time: a new one cancels the last."""

    def __init__(self, fail: Callable[[str], None]) -> None:
        self.running: dict[str, Task[Any]] = {}
        self._fail = fail

    def start(self, kind: str, task: Task[Any]) -> None:
        self.cancel(kind)
        self.running[kind] = task

    def cancel(self, *kinds: str) -> None:
        for kind in kinds:
            if task := self.running.pop(kind, None):
                task.cancelled = True

    def update(self) -> None:
        for kind, task in list(self.running.items()):
            if not task.cancelled and task.job.wait(0):
                del self.running[kind]
                try:
                    task.finish()
                except Exception as error:
                    self._fail(sentence_for(error))

    def close(self) -> None:
        for task in self.running.values():
            if task.writes:
                task.job.wait(None)
        self.cancel(*self.running)
