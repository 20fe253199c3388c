// A level. It fills the screen, so it does little for each pixel. Variants: CASTING, PLAIN, TEXTURED, TWO_SIDED.
// Without a texture, `cell` counts the cells of a grid, each a rectangle of `paint` on a ground of `between`.

BETWEEN vec3 paint;
BETWEEN vec2 cell;
BETWEEN vec3 in_shadow_map;
BETWEEN vec3 facing;  // towards the sun, towards the sky, and how deep in the street's dusk
flat BETWEEN vec3 between;
flat BETWEEN vec2 filled;  // the rectangle's share of the cell, each way

#ifdef VERTEX

in vec3 position;
in vec3 normal;
in vec3 colour;
in vec2 uv;
in vec3 ground_colour;
in vec2 fill;
in vec2 finish;  // layer, and dusk

void main() {
    paint = colour;
    cell = uv;
    between = ground_colour;
    filled = fill;
    facing = vec3(dot(normal, sun), normal.y + 0.35 * normal.z, finish.y);
#ifdef CASTING
    gl_Position = projected(position);
#else
    vec3 lifted = position + (1.5 * normal * sign(dot(normal, sun)) + 1.5 * sun) * shadow_texel;
    in_shadow_map = (shadow_from_world * vec4(lifted, 1.0)).xyz;
    gl_Position = projected(mix(position, eye, 0.0008 * finish.x));  // paint lies over its floor, and never flickers
#endif
}

#elif defined(CASTING)

void main() {}

#else

uniform sampler2D image;

vec3 surface() {
#if defined(PLAIN)
    return paint;
#elif defined(TEXTURED)
    vec4 sampled = texture(image, cell);
    if (sampled.a < 0.5) discard;
    return paint * sampled.rgb;
#else
    vec2 pixel = fwidth(cell) + 1e-5;
    vec2 gap = 1.0 - filled, drawn = max(gap, pixel);
    vec2 lines = clamp((drawn / 2.0 - abs(fract(cell + 0.5) - 0.5)) / pixel + 0.5, 0.0, 1.0) * gap / drawn;
    lines = mix(lines, gap, clamp(3.0 * pixel - 0.7, 0.0, 1.0));  // no moire far away
    return mix(between, paint, (1.0 - lines.x) * (1.0 - lines.y));
#endif
}

float lit() {
#ifndef TAPS
    return 1.0;
#else
    vec3 at = min(in_shadow_map * 0.5 + 0.5, 1.0);
    float sum = 0.0;
    for (int k = 0; k < TAPS; k++) {
        vec2 tap = sqrt(float(k) / TAPS) * vec2(cos(2.4 * k), sin(2.4 * k));
        sum += textureLod(shadow_map, vec3(at.xy + 0.7 * shadow_texel / shadow_reach * tap, at.z), 0.0);
    }
    return mix(sum / TAPS, 1.0, saturate(max(abs(in_shadow_map.x), abs(in_shadow_map.y)) * 4.0 - 3.0));
#endif
}

void main() {
    vec2 towards = facing.xy;
#ifdef TWO_SIDED
    towards *= gl_FrontFacing ? 1.0 : -1.0;
#endif
    vec3 shade = vec3(0.66, 0.65, 0.79) + vec3(-0.04, 0.01, 0.02) * towards.y;
    vec3 colour = surface() * mix(shade, vec3(1.04, 1.0, 0.95), saturate(1.25 * towards.x + 0.05) * lit());
    colour = mix(colour, vec3(0.36, 0.33, 0.58), facing.z);
    float clear = 1.0 - saturate(1.0 / (gl_FragCoord.w * haze_distance) - 0.05);
    fragment = vec4(mix(haze, colour, clear * clear), 1.0);
}

#endif
