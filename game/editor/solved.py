"""A solved edit, with everything that the window shows of it."""

from game.editor.performance import Performance
from solver.control.pose.rig import Rig
from solver.spacetime.clip.curve_traces import Trace, trace
from solver.spacetime.edit import Edit
from solver.spacetime.solution import Solution


class Solved:
    """force: (nodes, 3), the ground force per kilogram."""

    def __init__(self, rig: Rig, edit: Edit, solution: Solution) -> None:
        self.edit, self.solution = edit, solution
        self.performance = Performance(rig, solution.trajectory)
        self.force, self.demands = solution.wrench[:, :3], solution.demands
        self.warnings = self.demands.warnings(solution.guess.stages)
        self._traces: dict[int, Trace] = {}

    def trace(self, component: int) -> Trace:
        """Of the momentum: 0 to 2 are linear and 3 to 5 angular."""
        if component not in self._traces:
            self._traces[component] = trace(self.solution.guess, self.solution.controls, component)
        return self._traces[component]
