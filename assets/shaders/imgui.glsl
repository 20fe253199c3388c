// Dear ImGui's triangles, in layout units from the top left.

BETWEEN vec2 texel;
BETWEEN vec4 tint;

#ifdef VERTEX

uniform vec2 canvas;
in vec2 position;
in vec2 uv;
in vec4 colour;

void main() {
    texel = uv;
    tint = colour;
    gl_Position = vec4((position / canvas * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}

#else

uniform sampler2D atlas;

void main() {
    fragment = tint * texture(atlas, texel);
}

#endif
