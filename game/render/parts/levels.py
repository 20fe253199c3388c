"""Drawing a level: only the chunks in sight, the nearest first so that hidden pixels are never shaded."""

from typing import NamedTuple

import moderngl
import numpy as np

from game.render.device.gpu import Gpu
from game.render.device.resident import Resident, Residents
from game.render.parts.level_mesh import LAYOUT, Batch, Depth, LevelMesh
from game.render.quality import is_software
from solver.body.arrays import Bools, Floats, Ints


class Sight(NamedTuple):
    clip_from_world: Floats
    shadow_from_world: Floats
    eye: Floats


class _Uploaded(Resident):
    def __init__(self, gpu: Gpu, batch: Batch) -> None:
        corners, image, *_ = batch.part
        super().__init__(gpu, corners, np.arange(3 * len(corners)), LAYOUT)
        self.image = None if image is None else self.texture(image)
        if self.image is not None:
            self.image.anisotropy = 1.0 if is_software(gpu.ctx.info["GL_RENDERER"]) else 8.0


class Levels:
    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self.uploads: Residents[_Uploaded] = Residents()

    def cast_shadows(self, level: LevelMesh, shadow_from_world: Floats) -> None:
        program = self._gpu.program("level", CASTING=True)
        self._gpu.ctx.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE * level.closed)
        for batch in level.batches:
            if batch.part.depth is Depth.SOLID:
                self._draw_chunks(batch, program, np.flatnonzero(_within(batch.boxes, shadow_from_world)))
        self._gpu.ctx.enable_only(moderngl.DEPTH_TEST)

    def draw(self, level: LevelMesh, sight: Sight, taps: int, unshadowed: bool = True) -> None:
        """`taps` is 0 for no shadows. Without `unshadowed`, only the chunks that can show one are drawn."""
        clip_from_world, shadow_from_world, eye = sight
        self._gpu.ctx.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE * level.closed)
        for batch in level.batches:
            _, image, depth, plain = batch.part
            variant = {"TEXTURED": image is not None, "PLAIN": plain, "TWO_SIDED": not level.closed}
            seen = np.flatnonzero(_within(batch.boxes, clip_from_world))
            low, high = batch.boxes[seen].transpose(1, 0, 2)
            distances = np.linalg.norm(eye.clip(low, high) - eye, axis=1)
            seen = seen[distances.argsort()]
            shadowed = _within(batch.boxes, shadow_from_world)[seen] & (depth is not Depth.FAR and taps > 0)
            self._draw_chunks(batch, self._gpu.program("level", TAPS=taps, **variant), seen[shadowed])
            self._draw_chunks(batch, self._gpu.program("level", **variant), seen[~shadowed & unshadowed])
        self._gpu.ctx.enable_only(moderngl.DEPTH_TEST)

    def _draw_chunks(self, batch: Batch, program: moderngl.Program, chunks: Ints) -> None:
        uploaded = self.uploads.get(batch, lambda: _Uploaded(self._gpu, batch))
        if uploaded.image is not None:
            uploaded.image.use(0)
        array = uploaded.array(program)
        for first, count in batch.spans[chunks].tolist():
            array.render(vertices=3 * count, first=3 * first)


def _within(boxes: Floats, clip_from_world: Floats) -> Bools:
    """Which boxes (n, 2, 3) may reach into the volume that the matrix keeps."""
    planes = np.concatenate(
        [clip_from_world[3] + clip_from_world[:3], clip_from_world[3] - clip_from_world[:3]]
    )
    normals = planes[:, :3].T
    deepest = boxes[:, 1] @ normals.clip(min=0) + boxes[:, 0] @ normals.clip(max=0) + planes[:, 3]
    return np.asarray((deepest >= 0).all(1))
