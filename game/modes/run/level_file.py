"""The user's level, read again whenever its file is saved."""

from pathlib import Path

from game.loading import Job
from game.modes.run.grounds import Grounds, grounds_from
from precompute.io.notes import note
from solver.body.errors import InputError

_POLL = 0.3  # seconds

Stamp = tuple[int, int] | None


class LevelFile:
    """grounds: the latest that could be read. fault: why the newest save could not, if so."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._read = self._seen = self._stamp()
        self.grounds = grounds_from(path)
        self.fault = ""
        self._job: Job[Grounds] | None = None
        self._wait = _POLL

    def watch(self, dt: float) -> None:
        """A save is read once the file has stopped changing, and on a thread, so that play goes on."""
        self._wait -= dt
        if self._job and self._job.wait(0.0):
            job, self._job = self._job, None
            try:
                self.grounds = job.result()
                self.fault = ""
            except InputError as error:
                self.fault = str(error)
                note(f"{error} Until then the level stays as it was.")
        elif not self._job and self._wait <= 0:
            self._wait = _POLL
            before, self._seen = self._seen, self._stamp()
            if self._seen and self._seen == before != self._read:
                self._read = self._seen
                self._job = Job(lambda: grounds_from(self._path))

    def _stamp(self) -> Stamp:
        try:
            status = self._path.stat()
        except OSError:  # some programs remove the file before they write it
            return None
        return status.st_mtime_ns, status.st_size
