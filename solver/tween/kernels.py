"""The work of one frame. Per-triangle arrays are (components, triangles), so that the loops vectorise."""

import numpy as np

from solver.body import algebra as al
from solver.body.arrays import Floats, Ints
from solver.body.compiled import formula, kernel, lean_kernel
from solver.tween.parts import Layout


@formula
def sine_cosine(angle: float) -> tuple[float, float]:
    """To 1e-12, by a series and three doublings: the library's versions do not vectorise."""
    x = (angle - 2 * np.pi * np.rint(angle / (2 * np.pi))) / 8
    square = x * x
    sine = x * (
        1 - square / 6 * (1 - square / 20 * (1 - square / 42 * (1 - square / 72 * (1 - square / 110))))
    )
    cosine = 1 - square / 2 * (1 - square / 12 * (1 - square / 30 * (1 - square / 56 * (1 - square / 90))))
    cosine += square**6 / 479001600
    for _ in range(3):
        sine, cosine = 2 * sine * cosine, 1 - 2 * sine * sine
    return sine, cosine


@lean_kernel
def turn_further(start: Floats, factor: Floats, share: float, result: Floats) -> None:
    """Quaternions `result` = exp(`share` × factor) · `start`. A factor is a unit axis and half an angle."""
    for t in range(start.shape[1]):
        sine, cosine = sine_cosine(share * factor[3, t])
        step = sine * factor[0, t], sine * factor[1, t], sine * factor[2, t], cosine
        x, y, z, w = al.multiply(step, (start[0, t], start[1, t], start[2, t], start[3, t]))
        result[0, t], result[1, t], result[2, t], result[3, t] = x, y, z, w


@lean_kernel
def gather_loads(triangles: Ints, orientations: Floats, pulls: Floats, loads: Floats) -> None:
    """Add each triangle's area · R S ∇φ to its corners' rows of the right-hand side."""
    for t in range(len(triangles)):
        q = orientations[0, t], orientations[1, t], orientations[2, t], orientations[3, t]
        second = al.rotate(q, (pulls[0, t], pulls[1, t], 0.0))
        third = al.rotate(q, (pulls[2, t], pulls[3, t], 0.0))
        a, b, c = al.vec_at(triangles, t)
        al.put(loads, a, al.sub(al.vec_at(loads, a), al.add(second, third)))
        al.put(loads, b, al.add(al.vec_at(loads, b), second))
        al.put(loads, c, al.add(al.vec_at(loads, c), third))


@kernel
def place_parts(
    layout: Layout, places: Floats, triangles: Ints, orientations: Floats, solved: Floats
) -> Floats:
    """The vertices (vertices, 3), from nodes `solved` with each part anywhere; see `parts.lay_out`."""
    nodes, parts, riders, groups, counts = layout
    sums, shifts, totals = np.zeros(places.shape), np.zeros(places.shape), np.zeros((len(places), 4))
    for v in range(len(nodes)):
        al.put(sums, parts[v], al.add(al.vec_at(sums, parts[v]), al.vec_at(solved, nodes[v])))
    for r in range(len(riders)):
        part, t, host = riders[r, 0], riders[r, 1], riders[r, 2]
        q = orientations[0, t], orientations[1, t], orientations[2, t], orientations[3, t]
        seat = al.add(al.rotate(q, al.vec_at(places, part)), al.vec_at(shifts, host))
        for corner in range(3):
            seat = al.add(seat, al.scale(al.vec_at(solved, triangles[t, corner]), 1 / 3))
        al.put(shifts, part, al.sub(seat, al.scale(al.vec_at(sums, part), 1 / counts[part])))
    for part in range(len(places)):
        totals[groups[part], 3] += counts[part]
        for k in range(3):
            totals[groups[part], k] += sums[part, k] + counts[part] * shifts[part, k]
    for part in range(len(places)):
        for k in range(3):
            shifts[part, k] += places[groups[part], k] - totals[groups[part], k] / totals[groups[part], 3]
    vertices = np.empty((len(nodes), 3))
    for v in range(len(nodes)):
        al.put(vertices, v, al.add(al.vec_at(solved, nodes[v]), al.vec_at(shifts, parts[v])))
    return vertices
