"""The parts of glTF 2.0's JSON that we read. Decoding checks every type and range named here."""

from typing import Annotated, Any, Literal

from msgspec import Meta, Raw, Struct, field

Index = Annotated[int, Meta(ge=0, lt=2**32)]
Number = Annotated[float, Meta(ge=-1e12, le=1e12)]
Vec2 = tuple[Number, Number]
Vec3 = tuple[Number, Number, Number]
Vec4 = tuple[Number, Number, Number, Number]


class Part(Struct, rename="camel", frozen=True):
    """Fields are spelled in camelCase in the file."""


class Asset(Part, frozen=True):
    version: str
    extras: Raw = Raw(b"null")


class Buffer(Part, frozen=True):
    uri: str | None = None


class BufferView(Part, frozen=True):
    buffer: Index
    byte_length: Index
    byte_offset: Index = 0
    byte_stride: Index = 0
    extensions: dict[str, Any] = field(default_factory=dict)


class SparseRows(Part, frozen=True):
    buffer_view: Index
    byte_offset: Index = 0
    component_type: Literal[5121, 5123, 5125] = 5125


class Sparse(Part, frozen=True):
    count: Index
    indices: SparseRows
    values: SparseRows


class Accessor(Part, frozen=True):
    component_type: Literal[5120, 5121, 5122, 5123, 5125, 5126]
    count: Index
    type: str
    buffer_view: Index | None = None
    byte_offset: Index = 0
    normalized: bool = False
    sparse: Sparse | None = None


class Node(Part, frozen=True):
    name: str = ""
    children: tuple[Index, ...] = ()
    translation: Vec3 = (0.0, 0.0, 0.0)
    rotation: Vec4 = (0.0, 0.0, 0.0, 1.0)
    scale: Vec3 = (1.0, 1.0, 1.0)
    matrix: Annotated[tuple[Number, ...], Meta(min_length=16, max_length=16)] | None = None
    mesh: Index | None = None
    skin: Index | None = None


class Skin(Part, frozen=True):
    joints: Annotated[tuple[Index, ...], Meta(min_length=1)]
    inverse_bind_matrices: Index | None = None


class Sampler(Part, frozen=True):
    input: Index
    output: Index
    interpolation: Literal["LINEAR", "STEP", "CUBICSPLINE"] = "LINEAR"


class Target(Part, frozen=True):
    path: str
    node: Index | None = None


class Channel(Part, frozen=True):
    sampler: Index
    target: Target


class Animation(Part, frozen=True):
    channels: tuple[Channel, ...] = ()
    samplers: tuple[Sampler, ...] = ()
    name: str = ""


class Primitive(Part, frozen=True):
    attributes: dict[str, Index]
    indices: Index | None = None
    material: Index | None = None
    mode: Index = 4
    extensions: dict[str, Any] = field(default_factory=dict)


class Mesh(Part, frozen=True):
    primitives: tuple[Primitive, ...]


class TextureTransform(Part, frozen=True):
    offset: Vec2 = (0.0, 0.0)
    rotation: Number = 0.0
    scale: Vec2 = (1.0, 1.0)
    tex_coord: Index | None = None


class TextureUseExtensions(Part, frozen=True):
    transform: TextureTransform = field(name="KHR_texture_transform", default=TextureTransform())


class TextureUse(Part, frozen=True):
    index: Index
    tex_coord: Index = 0
    extensions: TextureUseExtensions = TextureUseExtensions()


class Metallic(Part, frozen=True):
    base_color_factor: Vec4 = (1.0, 1.0, 1.0, 1.0)
    base_color_texture: TextureUse | None = None


class Glossy(Part, frozen=True):
    diffuse_factor: Vec4 = (1.0, 1.0, 1.0, 1.0)
    diffuse_texture: TextureUse | None = None


class MaterialExtensions(Part, frozen=True):
    glossy: Glossy | None = field(name="KHR_materials_pbrSpecularGlossiness", default=None)


class Material(Part, frozen=True):
    pbr_metallic_roughness: Metallic = Metallic()
    name: str = ""
    alpha_mode: str = "OPAQUE"
    extensions: MaterialExtensions = MaterialExtensions()


class Source(Part, frozen=True):
    source: Index | None = None


class TextureExtensions(Part, frozen=True):
    webp: Source = field(name="EXT_texture_webp", default=Source())


class TextureSampler(Part, frozen=True):
    mag_filter: int | None = None
    wrap_s: int | None = None
    wrap_t: int | None = None


class Texture(Part, frozen=True):
    sampler: Index | None = None
    source: Index | None = None
    extensions: TextureExtensions = TextureExtensions()


class Image(Part, frozen=True):
    uri: str | None = None
    buffer_view: Index | None = None


class Scene(Part, frozen=True):
    nodes: tuple[Index, ...] = ()


class Gltf(Part, frozen=True):
    asset: Asset
    accessors: tuple[Accessor, ...] = ()
    animations: tuple[Animation, ...] = ()
    buffers: tuple[Buffer, ...] = ()
    buffer_views: tuple[BufferView, ...] = ()
    images: tuple[Image, ...] = ()
    materials: tuple[Material, ...] = ()
    meshes: tuple[Mesh, ...] = ()
    nodes: tuple[Node, ...] = ()
    samplers: tuple[TextureSampler, ...] = ()
    scene: Index | None = None
    scenes: tuple[Scene, ...] = ()
    skins: tuple[Skin, ...] = ()
    textures: tuple[Texture, ...] = ()
