"""Meshes kept on the GPU for as long as they are being drawn."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar

import moderngl
import numpy as np
from numpy.typing import NDArray

from game.render.device.gpu import Gpu
from solver.body.arrays import Floats, Ints

IDLE_FRAMES = 120


class Resident:
    """`layout` is moderngl's format for a row of `vertices`, then the attributes' names."""

    def __init__(self, gpu: Gpu, vertices: Floats, triangles: Ints, layout: tuple[str, ...]) -> None:
        self._gpu, self._layout = gpu, layout
        self.vertices, self._indices = gpu.buffer(vertices), gpu.buffer(triangles, "u4")
        self._arrays: dict[int, moderngl.VertexArray] = {}
        self._textures: list[moderngl.Texture] = []

    def array(self, program: moderngl.Program, *instances: tuple[Any, ...]) -> moderngl.VertexArray:
        if program.glo not in self._arrays:
            content = (self.vertices, *self._layout)
            self._arrays[program.glo] = self._gpu.vertex_array(
                program, content, *instances, indices=self._indices
            )
        return self._arrays[program.glo]

    def texture(self, image: NDArray[np.uint8]) -> moderngl.Texture:
        texture = self._gpu.own(self._gpu.ctx.texture(image.shape[1::-1], 4, image.tobytes()))
        texture.build_mipmaps()
        self._textures.append(texture)
        return texture

    def release(self) -> None:
        self._gpu.release(*self._arrays.values(), *self._textures, self.vertices, self._indices)


Kind = TypeVar("Kind", bound=Resident)


class Residents(Generic[Kind]):
    """Found by the identity of what they were made from, and freed once they have been idle for a while."""

    def __init__(self) -> None:
        self._frame = 0
        self._entries: dict[int, tuple[object, Kind, int]] = {}  # holding the source keeps its id unique

    def get(self, source: object, make: Callable[[], Kind]) -> Kind:
        entry = self._entries.get(id(source))
        resident = entry[1] if entry else make()
        self._entries[id(source)] = (source, resident, self._frame)
        return resident

    def end_frame(self) -> None:
        self._frame += 1
        for key, (_, resident, last_drawn) in list(self._entries.items()):
            if self._frame - last_drawn > IDLE_FRAMES:
                resident.release()
                del self._entries[key]
