"""The terrain's queries, against plain loops over every triangle."""

import numpy as np
import pytest

from solver.control.level.queries import (
    NO_CEILING,
    NO_FLOOR,
    ceiling_above,
    first_hit,
    floor_below,
    nearest_wall,
)
from solver.control.level.terrain import endless_floor, is_endless, terrain_of


def terrain_from(corners):
    return terrain_of(corners.reshape(-1, 3), np.arange(corners.size // 3).reshape(-1, 3))


def soup(seed):
    """Triangles from a centimetre to tens of metres wide; some are level and some upright."""
    random = np.random.default_rng(seed)
    sizes = 10 ** random.uniform(-2, 0.3, (400, 1, 1))
    sizes[:4] = 30 * 10**seed
    corners = random.uniform(-3, 3, (400, 1, 3)) + sizes * random.normal(size=(400, 3, 3))
    corners[::4, :, 1] = corners[::4, :1, 1]
    corners[1::4, 1, ::2] = corners[1::4, 0, ::2]
    return corners


def fractions(corners, start, travel):
    """Where the line meets each triangle that it meets."""
    a, b, c = corners.transpose(1, 0, 2)
    systems = np.stack([b - a, c - a, np.broadcast_to(-travel, a.shape)], axis=-1)
    solvable = np.abs(np.linalg.det(systems)) > 1e-13
    u, v, t = np.linalg.solve(systems[solvable], (start - a)[solvable, :, None])[..., 0].T
    return t[(u >= 0) & (v >= 0) & (u + v <= 1)]


def clipped(polygon, height, side):
    kept = []
    for a, b in zip(polygon, polygon[1:] + polygon[:1], strict=True):
        if side * (a[1] - height) >= 0:
            kept.append(a)
        if (a[1] - height) * (b[1] - height) < 0:
            kept.append(a + (b - a) * (height - a[1]) / (b[1] - a[1]))
    return kept


def wall_distance(corners, point, low, high):
    if any(0 <= t <= 1 for t in fractions(corners, np.insert(point, 1, low), np.array([0, high - low, 0]))):
        return 0.0
    least = np.inf
    for triangle in corners[(corners[..., 1].max(1) >= low) & (corners[..., 1].min(1) <= high)]:
        outline = [corner[::2] - point for corner in clipped(clipped(list(triangle), low, 1), high, -1)]
        for a, b in zip(outline, outline[1:] + outline[:1], strict=True):
            share = np.clip(-a @ (b - a) / max((b - a) @ (b - a), 1e-30), 0, 1)
            least = min(least, np.linalg.norm(a + share * (b - a)))
    return least


@pytest.mark.parametrize("seed", range(3))
def test_floors_ceilings_and_rays_match_every_triangle_tried(seed):
    corners = soup(seed)
    terrain = terrain_from(corners)
    for start, end in np.random.default_rng(seed).uniform(-4, 4, (300, 2, 3)):
        above = fractions(corners, start, np.array([0.0, 1.0, 0.0]))
        floor = max(start[1] + above[above <= 0], default=NO_FLOOR)
        ceiling = min(start[1] + above[above > 0], default=NO_CEILING)
        assert floor_below(terrain, *start)[0] == pytest.approx(floor, abs=1e-7)
        assert ceiling_above(terrain, *start) == pytest.approx(ceiling, abs=1e-7)
        hits = fractions(corners, start, end - start)
        assert first_hit(terrain, tuple(start), tuple(end)) == pytest.approx(min([1, *hits[hits >= 0]]))


@pytest.mark.parametrize("seed", range(3))
def test_walls_match_every_triangle_clipped(seed):
    corners = soup(seed)
    terrain = terrain_from(corners)
    random = np.random.default_rng(seed)
    for x, low, z in random.uniform(-4, 4, (60, 3)):
        high = low + random.uniform(0, 1)
        distance, *away = nearest_wall(terrain, x, z, low, high, 0.6)
        assert distance == pytest.approx(
            min(wall_distance(corners, np.array([x, z]), low, high), 0.6), abs=2e-5
        )
        if 0 < distance < 0.6:
            touch = np.array([x, z]) - distance * np.array(away)
            assert nearest_wall(terrain, *touch, low, high, 0.6)[0] < 2e-5


def test_shared_edges_and_corners_are_watertight():
    turn = np.linspace(0, 2 * np.pi, 41)
    rim = np.c_[7 * np.cos(turn), 0.7 * np.cos(turn) - 1.4 * np.sin(turn), 7 * np.sin(turn)]
    terrain = terrain_from(np.stack([0 * rim[1:], rim[1:], rim[:-1]], axis=1))
    for x, y, z in (rim[:, None] * np.linspace(0, 1, 9)[:, None]).reshape(-1, 3):
        assert floor_below(terrain, x, y, z) == pytest.approx((y, 0.1, -0.2))
        assert first_hit(terrain, (x, y + 1, z), (x, y - 1, z)) == pytest.approx(0.5)


@pytest.mark.parametrize("far", [1e30, -1e30, np.inf, np.nan])
def test_points_far_outside_find_nothing(far):
    terrain = terrain_from(soup(0))
    assert floor_below(terrain, far, 0.0, 0.0)[0] == NO_FLOOR
    assert ceiling_above(terrain, 0.0, 0.0, far) == NO_CEILING
    assert nearest_wall(terrain, far, 0.0, 0.0, 1.0, 0.5) == (0.5, 0, 0)
    assert first_hit(terrain, (far, 0.0, 0.0), (far, 1.0, 0.0)) == 1


def test_the_endless_floor_is_the_plane_at_zero():
    floor = endless_floor()
    assert is_endless(floor) and not is_endless(terrain_from(soup(0)))
    assert floor_below(floor, 1e7, 0.0, -3.0) == (0, 0, 0)
    assert ceiling_above(floor, 0.0, 0.0, 0.0) == NO_CEILING
    assert nearest_wall(floor, 0.0, 0.0, 0.1, 2.0, 0.4) == (0.4, 0, 0)
    assert first_hit(floor, (0.0, 1.0, 0.0), (5.0, -3.0, 0.0)) == 0.25
