"""Dust, spray and confetti."""

import numpy as np
from numpy.typing import ArrayLike

from game.render import palette
from solver.body.arrays import Floats
from solver.body.momentum import GRAVITY

_MOST = 600
_PARTICLE = np.dtype(
    [
        ("position", float, 3),
        ("velocity", float, 3),
        ("colour", float, 4),
        ("radius", float),
        ("age", float),  # 0 at birth, 1 at the end
        ("life", float),  # seconds
        ("gravity", float),
        ("drag", float),
        ("blur", float),  # the share of the radius that fades out
        ("spin", float, 3),  # radians a second; a particle that spins is a strip of paper
    ]
)


class Dust:
    """A cloud of short-lived particles; the oldest make way when it is full."""

    def __init__(self, seed: int = 0) -> None:
        self._random = np.random.default_rng(seed)
        self.particles = np.zeros(0, _PARTICLE)

    def __len__(self) -> int:
        return len(self.particles)

    def puff(self, position: ArrayLike, strength: float = 1.0) -> None:
        """A ring of dust along the floor; `strength` 1 is an ordinary landing."""
        strength = min(max(strength, 0.1), 3.0)
        new = self._burst(position, round(8 + 14 * strength), 2.4 * strength**0.5, 0.45, 0.6)
        new["colour"], new["gravity"], new["drag"] = palette.faded(palette.CREAM, 0.5), -0.35, 5.0
        new["radius"] *= 0.095 * strength**0.3
        new["blur"] = 0.75
        self._add(new)

    def scuff(self, position: ArrayLike, velocity: ArrayLike) -> None:
        """The little that a running foot kicks up."""
        new = self._burst(position, 4, 0.7, 0.8, 0.4)
        new["velocity"] += np.multiply(velocity, (0.3, 0.0, 0.3))
        new["colour"], new["gravity"], new["drag"] = palette.faded(palette.CREAM, 0.4), -0.35, 5.0
        new["radius"] *= 0.07
        new["blur"] = 0.75
        self._add(new)

    def splash(self, position: ArrayLike) -> None:
        new = self._burst(position, 70, 1.6, 4.6, 1.0)
        new["colour"], new["gravity"], new["drag"] = (0.88, 0.97, 1.0, 0.9), GRAVITY, 0.4
        new["radius"] *= 0.05
        self._add(new)

    def confetti(self, position: ArrayLike) -> None:
        new = self._burst(position, 110, 4.5, 7.0, 2.4)
        colours = np.array([palette.rgba(colour) for colour in (*palette.PLAYERS, palette.CREAM)])
        new["colour"], new["gravity"], new["drag"] = self._random.choice(colours, len(new)), 3.5, 2.6
        new["radius"] *= 0.022
        new["spin"] = self._random.normal(0, 9, (len(new), 3))
        self._add(new)

    def step(self, dt: float) -> None:
        if not len(self):
            return
        cloud = self.particles
        cloud["velocity"][:, 1] -= cloud["gravity"] * dt
        cloud["velocity"] *= np.exp(-cloud["drag"] * dt)[:, None]
        cloud["position"] += cloud["velocity"] * dt
        cloud["age"] += dt / cloud["life"]
        self.particles = cloud[cloud["age"] < 1]

    def shapes(self) -> tuple[Floats, Floats, Floats, Floats]:
        """Each particle's two ends (n, 3), which coincide for a round one, radius (n,) and colour (n, 4)."""
        cloud = self.particles
        age = cloud["age"]
        radii = cloud["radius"] * np.minimum(0.5 + 4 * age, 1.0) * np.sqrt(1 - age**2)
        reach = 1.5 * radii[:, None] * np.sin(cloud["spin"] * (1 + age * cloud["life"])[:, None])
        colours = cloud["colour"].copy()
        colours[:, 3] *= 1 - age**3
        return cloud["position"] - reach, cloud["position"] + reach, radii, colours

    def _burst(
        self, position: ArrayLike, count: int, outward: float, upward: float, life: float
    ) -> np.ndarray:
        new = np.zeros(count, _PARTICLE)
        angle = self._random.uniform(0, 2 * np.pi, count)
        out, up, size, span = self._random.uniform(0.4, 1.0, (4, count))
        new["velocity"] = np.column_stack(
            [outward * out * np.sin(angle), upward * up, outward * out * np.cos(angle)]
        )
        new["position"] = np.asarray(position) + 0.05 * new["velocity"]
        new["radius"], new["life"] = 1.3 * size, life * (0.4 + 0.6 * span)
        return new

    def _add(self, new: np.ndarray) -> None:
        self.particles = np.concatenate([self.particles, new])[-_MOST:]
