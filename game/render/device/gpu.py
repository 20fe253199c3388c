"""OpenGL objects, each with an owner that counts it and frees it."""

from typing import Any, TypeVar

import moderngl
import numpy as np
from numpy.typing import ArrayLike

from assets import asset_path

Resource = TypeVar("Resource")
FRAME_BINDING, JOINTS_BINDING = 0, 1
SHADOW_UNIT = 1


def packed(values: ArrayLike, dtype: str = "f4") -> bytes:
    return np.asarray(values, dtype).tobytes()


class Gpu:
    """Makes the objects of one context."""

    def __init__(self, ctx: moderngl.Context) -> None:
        self.ctx = ctx
        self._live: dict[int, Any] = {}
        self._programs: dict[tuple[object, ...], moderngl.Program] = {}
        self._fill: moderngl.VertexArray | None = None

    def __len__(self) -> int:
        return len(self._live)

    def own(self, resource: Resource) -> Resource:
        self._live[id(resource)] = resource
        return resource

    def release(self, *resources: Any) -> None:
        for resource in resources:
            self._live.pop(id(resource)).release()

    def release_all(self) -> None:
        self.release(*reversed(self._live.values()))

    def buffer(self, values: ArrayLike, dtype: str = "f4") -> moderngl.Buffer:
        return self.own(self.ctx.buffer(packed(values, dtype)))

    def stream(self, size: int = 256) -> moderngl.Buffer:
        """A buffer for `refill`."""
        return self.own(self.ctx.buffer(reserve=size, dynamic=True))

    def vertex_array(
        self, program: moderngl.Program, *content: tuple[Any, ...], indices: moderngl.Buffer | None = None
    ) -> moderngl.VertexArray:
        """Attributes that this variant of a shader does not read are skipped."""
        return self.own(self.ctx.vertex_array(program, list(content), indices, skip_errors=True))

    def program(self, name: str, **defines: int) -> moderngl.Program:
        """`assets/shaders/<name>.glsl`, which holds both stages, compiled once for each set of defines."""
        key = (name, *sorted(defines.items()))
        if key not in self._programs:
            self._programs[key] = self.own(self._compile(name, defines))
        return self._programs[key]

    def fill_with(self, picture: moderngl.Texture) -> None:
        """Stretch a picture over the framebuffer in use."""
        self._fill = self._fill or self.vertex_array(self.program("copy"))
        self.ctx.enable_only(moderngl.NOTHING)
        picture.use(0)
        self._fill.render(vertices=3)

    def _compile(self, name: str, defines: dict[str, int]) -> moderngl.Program:
        source = "".join(f"#define {word} {int(value)}\n" for word, value in defines.items() if value)
        source += "".join(
            asset_path("shaders", f"{part}.glsl").read_text("utf-8") for part in ("common", name)
        )
        program = self.ctx.program(
            f"#version 330 core\n#define VERTEX\n#define BETWEEN out\n{source}",
            f"#version 330 core\n#define BETWEEN in\n{source}",
        )
        for block, binding in (("Frame", FRAME_BINDING), ("Joints", JOINTS_BINDING)):
            if block in program:
                program[block].binding = binding
        if "shadow_map" in program:
            program["shadow_map"].value = SHADOW_UNIT
        return program


def refill(buffer: moderngl.Buffer, data: bytes) -> None:
    """Replace the contents without waiting for draws that still read the old ones."""
    buffer.orphan(max(len(data), buffer.size))
    buffer.write(data)


class Target:
    """A colour and depth image to draw into. With `samples` it must be resolved before it is read."""

    def __init__(self, gpu: Gpu, size: tuple[int, int], samples: int = 0) -> None:
        self._gpu, self.size, self.samples = gpu, size, samples
        make = gpu.ctx.renderbuffer if samples else gpu.ctx.texture
        self.colour = gpu.own(make(size, 4, samples=samples))
        if not samples:
            self.colour.repeat_x = self.colour.repeat_y = False
        self._depth = gpu.own(gpu.ctx.depth_renderbuffer(size, samples=samples))
        self.framebuffer = gpu.own(gpu.ctx.framebuffer(self.colour, self._depth))

    def release(self) -> None:
        self._gpu.release(self.framebuffer, self._depth, self.colour)


class Quads:
    """One quad for each row of floats. `layout` is moderngl's format of a row, then the attributes' names."""

    def __init__(self, gpu: Gpu, layout: tuple[str, ...]) -> None:
        self._gpu, self._layout, self._buffer = gpu, layout, gpu.stream()
        self._row_bytes = 4 * sum(int(word[0]) for word in layout[0].split())
        self._arrays: dict[int, moderngl.VertexArray] = {}

    def draw(self, program: moderngl.Program, rows: bytes) -> None:
        if program.glo not in self._arrays:
            self._arrays[program.glo] = self._gpu.vertex_array(program, (self._buffer, *self._layout))
        if rows:
            refill(self._buffer, rows)
            self._arrays[program.glo].render(
                moderngl.TRIANGLE_STRIP, 4, instances=len(rows) // self._row_bytes
            )
