"""Reading a material's base colour and texture."""

import io
import warnings
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from precompute.character.skin.mesh import Sampling, Wrap
from precompute.io.gltf.container.document import Document
from precompute.io.gltf.container.schema import Material, TextureUse
from solver.body.arrays import Floats

MOST_PIXELS = 500_000_000  # in all of a character's textures together
NEAREST = 9728  # a sampler's filter
_KEPT_SIDE = 2048
_REMEDY = "export it with PNG or JPEG textures"


class Paint(NamedTuple):
    """`colour` (3,) is linear. `image` (height, width, 4) is sRGB, and `use` says how it is laid on."""

    colour: Floats
    image: NDArray[np.uint8] | None = None
    use: TextureUse = TextureUse(0)
    sampling: Sampling = Sampling()

    @property
    def uv_set(self) -> str:
        override = self.use.extensions.transform.tex_coord
        return f"TEXCOORD_{self.use.tex_coord if override is None else override}"

    def placed(self, uvs: Floats) -> Floats:
        transform = self.use.extensions.transform
        cosine, sine = np.cos(transform.rotation), np.sin(transform.rotation)
        return np.asarray((uvs * transform.scale) @ [[cosine, -sine], [sine, cosine]] + transform.offset)


def _wrap(number: int | None) -> Wrap:
    return next((wrap for wrap in Wrap if wrap == number), Wrap.REPEAT)


class Materials:
    """Materials that share an image get the same array."""

    def __init__(self, document: Document, longest_side: int | None = _KEPT_SIDE) -> None:
        self._longest_side = longest_side
        self._document = document
        self._images: dict[tuple[int, bool], NDArray[np.uint8]] = {}
        self._pixels = 0

    def paint(self, index: int | None) -> Paint:
        document = self._document
        material = Material() if index is None else document.pick(document.gltf.materials, index, "material")
        metallic, glossy = material.pbr_metallic_roughness, material.extensions.glossy
        colour = np.array((glossy.diffuse_factor if glossy else metallic.base_color_factor)[:3])
        if (use := glossy.diffuse_texture if glossy else metallic.base_color_texture) is None:
            return Paint(colour)
        texture = document.pick(document.gltf.textures, use.index, "texture")
        source = texture.extensions.webp.source if texture.source is None else texture.source
        if source is None:
            raise document.error(f"texture {use.index} has no PNG, JPEG or WebP image", _REMEDY)
        key = source, material.alpha_mode == "OPAQUE"
        if key not in self._images:
            self._images[key] = self._decode(*key)
        return Paint(colour, self._images[key], use, self._sampling(texture.sampler))

    def _sampling(self, index: int | None) -> Sampling:
        if index is None:
            return Sampling()
        sampler = self._document.pick(self._document.gltf.samplers, index, "sampler")
        return Sampling(_wrap(sampler.wrap_s), _wrap(sampler.wrap_t), sharp=sampler.mag_filter == NEAREST)

    def _decode(self, index: int, opaque: bool) -> NDArray[np.uint8]:
        document = self._document
        entry = document.pick(document.gltf.images, index, "image")
        data = (
            document.linked(entry.uri or "")
            if entry.buffer_view is None
            else document.view(entry.buffer_view)
        )
        try:
            with warnings.catch_warnings(action="ignore"):
                image = Image.open(io.BytesIO(data), formats=("PNG", "JPEG", "WEBP"))
                self._pixels += image.width * image.height
                if self._pixels <= MOST_PIXELS:
                    kept = image.convert("RGBA").convert("RGB" if opaque else "RGBA")
                    if self._longest_side:
                        kept.thumbnail((self._longest_side, self._longest_side))
                    return np.array(kept.convert("RGBA"))
        except Image.DecompressionBombError:
            pass
        except (OSError, SyntaxError, ValueError):
            raise document.error(f"image {index} is damaged, or not PNG, JPEG or WebP", _REMEDY) from None
        raise document.error("its textures are too large", "export it with smaller ones")
