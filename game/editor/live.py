"""The solver's thread, which always works on the newest edit and forgets those it had no time for."""

import threading
from typing import NamedTuple

from game.editor.solved import Solved
from game.editor.solver_process import SolverProcess
from game.editor.source import Source
from game.editor.tasks import sentence_for
from solver.spacetime.edit import Edit
from solver.spacetime.solution import solve_edit


class Request(NamedTuple):
    """A `hurried` solve starts from the last. Any other is the very one that `hangtime edit` makes."""

    source: Source
    edit: Edit
    hurried: bool = False


class Answer(NamedTuple):
    """Where `failure` says why the edit cannot be solved, `solved` is the last one that could."""

    request: Request
    solved: Solved
    failure: str = ""


class LiveSolver:
    """solves: how many edits it has solved. process: where it solves them, if not on its own thread."""

    def __init__(self) -> None:
        self.solves = 0
        self.process: SolverProcess | None = None
        self._wanted: Request | None = None
        self._answer: Answer | None = None
        self._wake, self._open = threading.Event(), True
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    @property
    def busy(self) -> bool:
        return self._wanted is not (self._answer and self._answer.request)

    def ask(self, request: Request) -> None:
        """Returns at once. Call it every frame; an edit that is already in hand is not solved again."""
        last = self._wanted
        if last is None or last[:2] != request[:2] or (last.hurried and not request.hurried):
            self._wanted = request
            self._wake.set()

    def answer_for(self, source: Source) -> Answer:
        """The latest; the unedited clip until there is one."""
        answer = self._answer
        if answer and answer.request.source is source:
            return answer
        return Answer(Request(source, Edit()), source.unedited)

    def close(self) -> None:
        self._open = False
        self._wake.set()
        self._thread.join()
        if self.process:
            self.process.close()

    def _work(self) -> None:
        while self._wake.wait():
            self._wake.clear()
            if not self._open:
                return
            if self.busy and (request := self._wanted):
                self._answer = self._solve(request)

    def _solve(self, request: Request) -> Answer:
        source, solve = request.source, self.process or solve_edit
        last = self.answer_for(source).solved
        try:
            solution = solve(source.seed, request.edit, last.solution.change if request.hurried else None)
            solution.check()
            solved = Solved(source.rig, request.edit, solution)
        except Exception as error:
            return Answer(request, last, sentence_for(error))
        self.solves += 1
        return Answer(request, solved)
