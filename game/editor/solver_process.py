"""`solve_edit` in a second process.

OpenGL calls hold Python's lock, and on a software renderer they fill most of each frame, so a solver in
the same process would stand idle through them.
"""

import multiprocessing
import signal
import threading
from contextlib import suppress
from multiprocessing.connection import Connection

from solver.body.arrays import Floats
from solver.spacetime.clip.seed import Seed
from solver.spacetime.edit import Edit
from solver.spacetime.solution import Solution, solve_edit


def _serve(connection: Connection) -> None:
    """Until the editor's end closes, however that comes about. None stands for a solve that raised."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    with suppress(EOFError, OSError):
        while True:
            request, solution = connection.recv(), None
            with suppress(Exception):
                solution = solve_edit(*request)
            connection.send(solution)


class SolverProcess:
    """Call it from one thread. It solves on that thread until the process is `ready`, and if that dies."""

    def __init__(self, seed: Seed) -> None:
        """`seed` is solved once, to load the kernels."""
        context = multiprocessing.get_context("spawn")
        self._connection, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs,), daemon=True)
        with theirs, suppress(OSError):
            self._process.start()
        self._rehearsal = threading.Thread(target=self._ask, args=(seed, Edit(), None), daemon=True)
        self._rehearsal.start()

    @property
    def ready(self) -> bool:
        return not self._rehearsal.is_alive() and self._process.is_alive()

    def __call__(self, seed: Seed, edit: Edit, warm: Floats | None) -> Solution:
        """What raised over there is solved again here, so that it raises here too."""
        return (self._ask(seed, edit, warm) if self.ready else None) or solve_edit(seed, edit, warm)

    def _ask(self, seed: Seed, edit: Edit, warm: Floats | None) -> Solution | None:
        with suppress(EOFError, OSError):
            self._connection.send((seed, edit, warm))
            solution: Solution | None = self._connection.recv()
            return solution
        return None

    def close(self) -> None:
        if self._process.is_alive():
            self._process.terminate()
            self._process.join()
        self._rehearsal.join()
        self._connection.close()
