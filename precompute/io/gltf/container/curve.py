"""An animated value, as glTF's samplers define it."""

from typing import NamedTuple

import numpy as np

from solver.body import rotations as rot
from solver.body.arrays import Floats
from solver.body.splines import hermite_weights


class Curve(NamedTuple):
    """Linear between keys (slerp for quaternions), unless `stepped` or given `rates`.

    times: (keys,), seconds, increasing. values: (keys, ..., components).
    rates: (keys, 2, ..., components), per second, arriving at and leaving each key. They make each
        component a cubic Hermite curve; quaternions are normalised afterwards and their signs matter.
    """

    times: Floats
    values: Floats
    rates: Floats | None = None
    stepped: bool = False

    def column(self, index: int) -> "Curve":
        """One joint's curve out of `values` (keys, joints, components)."""
        rates = None if self.rates is None else self.rates[:, :, index]
        return self._replace(values=self.values[:, index], rates=rates)

    def at(self, times: Floats) -> Floats:
        """Vectors or unit quaternions (times, ..., 3 or 4), held before the first key and after the last."""
        last, turning = len(self.times) - 1, self.values.shape[-1] == 4
        # Key times are stored in single precision, so a step may lie a rounding error after its frame.
        reached = times + self.stepped * (1e-6 + 2e-7 * np.abs(times))
        before = np.clip(np.searchsorted(self.times, reached, side="right") - 1, 0, last)
        after = np.minimum(before + 1, last)
        shape = (-1,) + (1,) * (self.values.ndim - 1)
        duration = (self.times[after] - self.times[before]).reshape(shape)
        fraction = np.clip((times - self.times[before]).reshape(shape) / np.maximum(duration, 1e-12), 0, 1)
        start, end = self.values[before], self.values[after]
        if self.stepped:
            mixed = start
        elif self.rates is not None:
            a, b, c, d = hermite_weights(fraction, duration)
            mixed = a * start + b * self.rates[before, 1] + c * end + d * self.rates[after, 0]
        elif turning:
            mixed = rot.slerp(rot.normalise(start), rot.normalise(end), fraction[..., 0])
        else:
            mixed = start + fraction * (end - start)
        return rot.normalise(mixed) if turning else mixed
