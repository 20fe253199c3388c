"""Drawing Dear ImGui's triangles with moderngl. Its own Python back ends would add PyOpenGL."""

import ctypes

import moderngl
from imgui_bundle import imgui

from game.render.device.gpu import refill
from game.window import Window


class Painter:
    def __init__(self, window: Window) -> None:
        self._window, gpu = window, window.gpu
        self._program, self._vertices, self._indices = gpu.program("imgui"), gpu.stream(), gpu.stream()
        layout = (self._vertices, "2f 2f 4f1", "position", "uv", "colour")
        self._array = gpu.own(gpu.ctx.vertex_array(self._program, [layout], self._indices, imgui.INDEX_SIZE))
        self._textures: dict[int, moderngl.Texture] = {}
        imgui.get_io().backend_flags |= imgui.BackendFlags_.renderer_has_textures

    def paint(self, data: imgui.ImDrawData) -> None:
        """Over what the window's framebuffer holds."""
        for texture in imgui.get_platform_io().textures:
            if texture.status != imgui.ImTextureStatus.ok:
                self._update(texture)
        ctx, frame, (width, height) = self._window.ctx, self._window.framebuffer, self._window.size
        frame.use()
        ctx.enable_only(moderngl.BLEND)
        ctx.blend_func = moderngl.DEFAULT_BLENDING
        self._program["canvas"].value = data.display_size.x, data.display_size.y
        scale = width / data.display_size.x
        for batch in data.cmd_lists:
            for buffer, array, item in (
                (self._vertices, batch.vtx_buffer, imgui.VERTEX_SIZE),
                (self._indices, batch.idx_buffer, imgui.INDEX_SIZE),
            ):
                refill(buffer, ctypes.string_at(array.data_address(), array.size() * item))
            for command in batch.cmd_buffer:
                clip = command.clip_rect
                left, top, right, bottom = (round(scale * edge) for edge in (clip.x, clip.y, clip.z, clip.w))
                if command.elem_count and right > left and bottom > top:
                    frame.scissor = left, height - bottom, right - left, bottom - top
                    self._textures[command.tex_ref.get_tex_id()].use(0)
                    self._array.render(vertices=command.elem_count, first=command.idx_offset)
        frame.scissor = None

    def _update(self, data: imgui.ImTextureData) -> None:
        """ImGui grows its own atlas as letters are needed."""
        gpu, status = self._window.gpu, imgui.ImTextureStatus
        if data.status == status.want_create:
            texture = gpu.own(gpu.ctx.texture((data.width, data.height), 4, data.get_pixels_array()))
            self._textures[texture.glo] = texture
            data.set_tex_id(texture.glo)
            data.set_status(status.ok)
        elif data.status == status.want_updates:
            self._textures[data.tex_id].write(data.get_pixels_array())
            data.set_status(status.ok)
        elif data.status == status.want_destroy:
            gpu.release(self._textures.pop(data.tex_id))
            data.set_tex_id(0)
            data.set_status(status.destroyed)
