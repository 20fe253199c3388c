"""Drawing skinned characters."""

from collections.abc import Sequence
from typing import NamedTuple

import moderngl
import numpy as np
from numpy.typing import NDArray

from game.render.device.gpu import JOINTS_BINDING, Gpu, refill
from game.render.device.resident import Resident, Residents
from game.render.quality import Quality
from game.render.scene import Character
from precompute.character.skin.athlete import athlete
from precompute.character.skin.mesh import Sampling, SkinnedMesh, Wrap
from precompute.io.gltf.character.avatar import Avatar
from solver.body import rotations as rot
from solver.body.errors import InputError

_MOST_JOINTS = 512  # what the smallest uniform buffer that OpenGL allows can hold
_LAYOUT = ("3f 3f 4f 2f 4f 4f", "position", "normal", "colour", "uv", "joints", "weights")
# (v, 0) q = v[i] q[j] _VECTOR_TIMES[i, j]
_VECTOR_TIMES = rot.multiply(np.eye(4)[:3, None], np.eye(4)).reshape(12, 4)


class _Span(NamedTuple):
    start: int
    stop: int
    texture: moderngl.Texture | None


class _Skin(Resident):
    """A skinned mesh on the GPU."""

    def __init__(self, gpu: Gpu, mesh: SkinnedMesh) -> None:
        self._joints, rows = np.unique(mesh.joints, return_inverse=True)
        if len(self._joints) > _MOST_JOINTS:
            raise InputError(
                f"The character is bound to {len(self._joints)} joints and only {_MOST_JOINTS} can be drawn;"
                " export it with its deforming bones only."
            )
        count = len(mesh.positions)
        team = np.zeros(count) if mesh.team is None else mesh.team
        uvs = np.zeros((count, 2)) if mesh.uvs is None else mesh.uvs.copy()
        for start, stop, _, sampling in mesh.textures:
            uvs[np.unique(mesh.triangles[start:stop])] /= _copies(sampling)
        columns = [mesh.positions, mesh.normals, mesh.colours, team, uvs, rows.reshape(-1, 4), mesh.weights]
        super().__init__(gpu, np.column_stack(columns), mesh.triangles, _LAYOUT)
        self.spans = self._spans(mesh)
        # Both parts of a joint's dual quaternion are linear in its world rotation.
        unbind = rot.multiply(np.eye(4), rot.inverse(mesh.bind_rotations[self._joints, None]))
        origins = np.pad(mesh.bind_positions[self._joints, None], ((0, 0), (0, 0), (0, 1)))
        self._from_rotation = np.concatenate([unbind, -0.5 * rot.multiply(unbind, origins)], axis=-1)

    def dual_quaternions(self, character: Character) -> bytes:
        parts = (character.rotations[self._joints, None] @ self._from_rotation)[:, 0]
        products = character.positions[self._joints, :, None] * parts[:, None, :4]
        parts[:, 4:] += 0.5 * products.reshape(-1, 12) @ _VECTOR_TIMES
        return bytes(parts.astype(np.float32).tobytes())

    def _spans(self, mesh: SkinnedMesh) -> list[_Span]:
        spans, done, textures = [], 0, {}
        for start, stop, image, sampling in sorted(mesh.textures, key=lambda part: part.start):
            if (key := (id(image), sampling)) not in textures:
                textures[key] = self._sampled(image, sampling)
            spans += [_Span(done, start, None), _Span(start, stop, textures[key])]
            done = stop
        return [span for span in (*spans, _Span(done, len(mesh.triangles), None)) if span.stop > span.start]

    def _sampled(self, image: NDArray[np.uint8], sampling: Sampling) -> moderngl.Texture:
        across, down = _copies(sampling)
        height, width, _ = image.shape
        padding = (0, (down - 1) * height), (0, (across - 1) * width), (0, 0)
        texture = self.texture(np.pad(image, padding, "symmetric"))
        texture.repeat_x = sampling.across != Wrap.CLAMP
        texture.repeat_y = sampling.down != Wrap.CLAMP
        if sampling.sharp:
            texture.filter = moderngl.LINEAR_MIPMAP_LINEAR, moderngl.NEAREST
        return texture


def _copies(sampling: Sampling) -> list[int]:
    """Across and down. moderngl cannot mirror a texture, so it repeats the image beside its reflection."""
    return [2 if wrap == Wrap.MIRROR else 1 for wrap in (sampling.across, sampling.down)]


def recast(character: Character, avatar: Avatar | None) -> Character:
    """The user's own character in the athlete's pose."""
    if avatar is None or isinstance(character.body, SkinnedMesh):
        return character
    mesh, positions, rotations = avatar.standing_in(
        character.body, character.positions, character.rotations, character.floors
    )
    return character._replace(body=mesh, positions=positions, rotations=rotations)


class Characters:
    """Ghosts and shadows use a rougher athlete than the quality level's own."""

    def __init__(self, gpu: Gpu) -> None:
        self._gpu = gpu
        self.skins: Residents[_Skin] = Residents()
        self._joints = gpu.stream(_MOST_JOINTS * 32)

    def cast_shadows(self, characters: Sequence[Character], quality: Quality) -> None:
        program = self._gpu.program("character", CASTING=True)
        for character in characters:
            self._posed(character, quality.detail - 1).array(program).render()

    def draw(self, characters: Sequence[Character], quality: Quality) -> None:
        for character in characters:
            skin = self._posed(character, quality.detail)
            generated = not isinstance(character.body, SkinnedMesh)  # a user's capes and hair have two sides
            self._gpu.ctx.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE * generated)
            for start, stop, texture in skin.spans:
                program = self._gpu.program("character", TAPS=quality.body_taps, TEXTURED=texture is not None)
                program["player"].value = (*character.colour[:3], 1.0)
                if texture is not None:
                    texture.use(0)
                skin.array(program).render(vertices=3 * (stop - start), first=3 * start)

    def draw_ghosts(self, ghosts: Sequence[Character], quality: Quality, into: moderngl.Framebuffer) -> None:
        """Depth before colour, so that only a ghost's outside shows. The strongest go first, unhidden."""
        program = self._gpu.program("character", GHOST=True)
        self._gpu.ctx.enable_only(moderngl.DEPTH_TEST | moderngl.CULL_FACE | moderngl.BLEND)
        for ghost in sorted(ghosts, key=lambda ghost: -ghost.opacity):
            program["player"].value = (*ghost.colour[:3], ghost.opacity)
            array = self._posed(ghost, quality.detail - 1).array(program)
            for painting in (False, True):
                into.color_mask = (painting,) * 4
                array.render()

    def _posed(self, character: Character, detail: int) -> _Skin:
        mesh = character.body if isinstance(character.body, SkinnedMesh) else athlete(character.body, detail)
        skin = self.skins.get(mesh, lambda: _Skin(self._gpu, mesh))
        refill(self._joints, skin.dual_quaternions(character))
        self._joints.bind_to_uniform_block(JOINTS_BINDING)
        return skin
