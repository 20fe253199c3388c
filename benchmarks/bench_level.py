"""Loading a level and querying it, as its triangles multiply. The baseline is the smallest level."""

import tempfile
from functools import partial
from pathlib import Path

import numpy as np
import trimesh

from benchmarks.measure import best_seconds, print_table
from hangtime import Level
from precompute.levels.solids import Solids
from solver.body.arrays import Floats, Ints
from solver.body.compiled import lean_kernel
from solver.control.level.queries import floor_below, nearest_wall
from solver.control.level.terrain import Terrain

SIZES = (10_000, 100_000, 1_000_000)


def town(triangles: int) -> tuple[Floats, Ints]:
    """Rolling ground in half-metre squares on a slab 2 km wide, with a turned box to every 16 m²."""
    cuts = round((triangles / 2.19) ** 0.5)
    half = cuts / 4
    x, z = np.meshgrid(*[np.linspace(-half, half, cuts + 1)] * 2)
    ground = np.stack([x, 0.1 * np.sin(x) * np.sin(0.7 * z), z], axis=-1).reshape(-1, 3)
    first = np.arange(len(ground)).reshape(cuts + 1, -1)[:-1, :-1].reshape(-1, 1, 1)
    squares = (first + np.array([(0, cuts + 1, 1), (1, cuts + 1, cuts + 2)])).reshape(-1, 3)
    solids = Solids()
    solids.box((-1000, 1000), (-2, -1), (-1000, 1000))
    for across, along, turn in np.random.default_rng(0).uniform(-half, half, (cuts**2 // 64, 3)):
        solids.at((across, 0, along), turn).box((-0.7, 0.7), (-0.2, 1.2), (-0.5, 0.5))
    corners, faces = solids.mesh()
    return np.concatenate([ground, corners]), np.concatenate([squares, faces + len(ground)])


@lean_kernel
def floors(terrain: Terrain, places: Floats) -> float:
    total = 0.0
    for row in range(len(places)):
        total += floor_below(terrain, places[row, 0], 0.7, places[row, 1])[0]
    return total


@lean_kernel
def walls(terrain: Terrain, places: Floats) -> float:
    total = 0.0
    for row in range(len(places)):
        total += nearest_wall(terrain, places[row, 0], places[row, 1], 0.3, 1.8, 0.4)[0]
    return total


def measure(size: int, folder: Path) -> list[float]:
    """Triangles, then seconds: from arrays, from a GLB, a floor query and a wall query."""
    vertices, triangles = town(size)
    trimesh.Trimesh(vertices, triangles, process=False).export(folder / "town.glb")
    terrain = Level(vertices, triangles)._terrain
    random = np.random.default_rng(1)
    footsteps = random.uniform(-1, 1, (400, 1, 2)) * (-vertices[0, 0] - 1)
    places = (footsteps + random.uniform(-1, 1, (400, 500, 2))).reshape(-1, 2)
    return [
        len(triangles),
        best_seconds(lambda: Level(vertices, triangles), 2),
        best_seconds(lambda: Level.load(folder / "town.glb"), 2),
        *(best_seconds(partial(query, terrain, places)) / len(places) for query in (floors, walls)),
    ]


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        results = np.array([measure(size, Path(folder)) for size in SIZES])
    scales = ((1, ""), (1e3, " ms"), (1e3, " ms"), (1e9, " ns"), (1e9, " ns"))
    rows = [
        [
            f"{value * scale:,.0f}{unit} ({value / first:.1f}×)"
            for value, first, (scale, unit) in zip(row, results[0], scales, strict=True)
        ]
        for row in results
    ]
    print_table(("Triangles", "From arrays", "From a GLB", "Floor query", "Wall query"), rows)


if __name__ == "__main__":
    main()
