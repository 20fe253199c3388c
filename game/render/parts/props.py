"""Drawing props: all that share a mesh go in one call."""

from collections.abc import Iterable

import moderngl
import numpy as np

from game.render.device.gpu import Gpu, packed, refill
from game.render.device.resident import Resident, Residents
from game.render.mesh import Mesh
from game.render.palette import rgba
from game.render.scene import Prop, Shape
from game.render.shapes import mesh_of
from precompute.character.skin.mesh import vertex_normals
from solver.body.arrays import Floats

Batches = dict[Mesh, Floats]
"""For each mesh, a row for each prop: position, size, colour with alpha, and rotation."""


def _vertices(mesh: Mesh) -> Floats:
    normals = vertex_normals(mesh.positions, mesh.triangles) if mesh.normals is None else mesh.normals
    return np.hstack(
        [mesh.positions, normals, np.ones_like(normals) if mesh.colours is None else mesh.colours]
    )


class _Surface(Resident):
    """The buffers of every mesh with these triangles, holding the one drawn last."""

    def __init__(self, gpu: Gpu, mesh: Mesh) -> None:
        super().__init__(gpu, _vertices(mesh), mesh.triangles, ("3f 3f 3f", "position", "normal", "colour"))
        self._mesh = mesh

    def show(self, mesh: Mesh) -> None:
        if mesh is not self._mesh:
            refill(self.vertices, packed(_vertices(mesh)))
            self._mesh = mesh


def is_solid(prop: Prop) -> bool:
    return prop.shape is not Shape.NET and rgba(prop.colour)[3] >= 1


def batched(props: Iterable[Prop]) -> Batches:
    rows: dict[Mesh, list[tuple[float, ...]]] = {}
    for shape, position, size, colour, rotation in props:
        mesh = shape if isinstance(shape, Mesh) else mesh_of(shape)
        rows.setdefault(mesh, []).append((*position, *size, *rgba(colour), *rotation))
    return {mesh: np.array(instances) for mesh, instances in rows.items()}


class Props:
    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self.surfaces: Residents[_Surface] = Residents()
        self._instances = gpu.stream()

    def draw(self, batches: Batches, **variant: int) -> None:
        """`variant` holds the defines of prop.glsl."""
        ctx = self._gpu.ctx
        for mesh, instances in batches.items():
            program = self._gpu.program("prop", NET=mesh is mesh_of(Shape.NET), **variant)
            surface = self._surface(mesh)
            (ctx.enable if mesh.closed else ctx.disable)(moderngl.CULL_FACE)
            refill(self._instances, packed(instances))
            layout = (self._instances, "3f 3f 4f 4f/i", "place", "size", "tint", "turn")
            surface.array(program, layout).render(instances=len(instances))
        ctx.disable(moderngl.CULL_FACE)

    def _surface(self, mesh: Mesh) -> _Surface:
        surface = self.surfaces.get(mesh.triangles, lambda: _Surface(self._gpu, mesh))
        surface.show(mesh)
        return surface
