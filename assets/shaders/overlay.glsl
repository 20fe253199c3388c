// Rounded rectangles and letters, in pixels from the top left.

BETWEEN vec2 local;
BETWEEN vec2 texel;
BETWEEN vec4 colour;
flat BETWEEN vec4 shape;  // half width, half height, corner radius (negative for a letter), outline

#ifdef VERTEX

uniform vec2 canvas;
in vec4 box;  // corner and size
in vec4 source;  // the same in the atlas; empty unless it is a letter
in vec4 near_colour;
in vec4 far_colour;
in vec4 style;  // corner radius, outline, angle, 1 if the colour changes across instead of down

void main() {
    bool letter = source.z > 0.0;
    vec2 corner = quad_corner(), share = corner * 0.5 + 0.5;
    local = corner * (box.zw / 2.0 + (letter ? 0.0 : 1.0));
    texel = source.xy + share * source.zw;
    colour = mix(near_colour, far_colour, mix(share.y, share.x, style.w));
    shape = vec4(box.zw / 2.0, letter ? -1.0 : style.x, style.y > 0.0 ? style.y : 1e5);
    float c = cos(style.z), s = sin(style.z);
    vec2 pixel = box.xy + box.zw / 2.0 + mat2(c, s, -s, c) * local;
    gl_Position = vec4((pixel / canvas * 2.0 - 1.0) * vec2(1.0, -1.0), 0.0, 1.0);
}

#else

uniform sampler2D atlas;

void main() {
    vec2 beyond = abs(local) - shape.xy + shape.z;
    float outside = length(max(beyond, 0.0)) + min(max(beyond.x, beyond.y), 0.0) - shape.z;
    float panel = covered(outside, 1.0) - covered(outside + shape.w, 1.0);
    float letter = texture(atlas, texel / textureSize(atlas, 0)).r;
    fragment = vec4(colour.rgb, colour.a * (shape.z < 0.0 ? letter : panel));
}

#endif
