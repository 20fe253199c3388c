"""A built family, and the blend of it that the user is looking at."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from game.editor.document import Work
from game.editor.performance import Performance
from precompute.jumps.families import BuiltFamily
from precompute.jumps.recipe import Recipe
from solver.body.arrays import Floats
from solver.control.aim.inverse import Reacher
from solver.control.family.blend import Blender
from solver.spacetime.edit import Edit

REACHERS = ("Left hand", "Right hand", "Head")
_NUDGE = 1e-4  # of an axis's span, for slopes


def family_recipe(recipe: Recipe) -> Recipe:
    """Without what its family does not depend on: a chain places its own jumps."""
    return replace(recipe, edit=Edit()) if recipe.chain else recipe


class Reaching:
    """Inverse control: one of `REACHERS` is to be at `target` at `node`."""

    def __init__(self, built: BuiltFamily, part: str) -> None:
        body = built.family.body
        joints = *(arm.wrist for arm in body.humanoid.arms), body.humanoid.head
        self.part, self.joint = part, joints[REACHERS.index(part)]
        self.reacher = Reacher(body, built.family.grid, self.joint)
        self.target: Floats = np.zeros(3)
        self.node = self.miss = 0.0


class Explorer:
    """movable: the ground stages whose place differs between the samples."""

    def __init__(self, work: Work, built: BuiltFamily) -> None:
        self.built, self.grid, self.source = built, built.family.grid, work.source
        self._recipe, self._blender = family_recipe(work.recipe), Blender(self.grid)
        self._low, self._high = np.transpose([axis.values[[0, -1]] for axis in self.grid.axes])
        self.landings = self.grid.samples.anchors.reshape(-1, *self.grid.samples.anchors.shape[-2:])
        self.movable = [int(k) for k in np.flatnonzero(np.ptp(self.landings, axis=0).max(1) > 0.01)]
        self.reaching: Reaching | None = None
        self.blend(np.zeros(len(self._low)))

    def matches(self, recipe: Recipe) -> bool:
        return family_recipe(recipe) == self._recipe

    def blend(self, parameters: Sequence[float] | Floats) -> None:
        self.parameters = np.clip(np.nan_to_num(parameters), self._low, self._high)
        self.performance = Performance(self.source.rig, self._blender(self.parameters))

    def weights(self) -> Floats:
        """(samples,), in the order of `landings`."""
        weights, mix = np.zeros(len(self.landings)), self._blender.mix(self.parameters)
        np.add.at(weights, mix.samples, mix.weights)
        return weights

    def land_near(self, stage: int, point: Floats) -> None:
        """Blend so that a ground stage comes as near to `point` as it can, by damped Gauss-Newton steps."""
        parameters, span = self.parameters, self._high - self._low
        for _ in range(4):
            here = self._blender(parameters).anchors[stage]
            inwards = np.where(parameters > self._low + span / 2, -_NUDGE, _NUDGE)
            nudged = [self._blender(parameters + step).anchors[stage] for step in np.diag(inwards * span)]
            slopes = (nudged - here) / inwards[:, None]
            step = np.linalg.solve(slopes @ slopes.T + 1e-4 * np.eye(len(span)), slopes @ (point - here))
            parameters = np.clip(parameters + span * np.clip(step, -0.25, 0.25), self._low, self._high)
        self.blend(parameters)

    def reach_from(self, node: float) -> None:
        """Put the target where its joint is at this moment."""
        if reaching := self.reaching:
            reaching.target = self.performance.pose(node)[0][reaching.joint]
            reaching.node, reaching.miss = node, 0.0

    def reach(self, target: Floats) -> None:
        if reaching := self.reaching:
            hit = reaching.reacher.solve(target, node=reaching.node)
            reaching.target, reaching.miss = target, hit.miss
            self.blend(hit.parameters)
