// The ARENA's court, the WATER or a plain GRID, on one level square.

BETWEEN vec2 at;

#ifdef VERTEX

in vec3 square;  // x, z and half the side

void main() {
    at = square.xy + square.z * quad_corner();
    gl_Position = projected(vec3(at.x, scenery_origin.y, at.y));
}

#else

// Coverage of a line of this half width, which fades instead of breaking up when it is thinner than a pixel.
float stripe(float away, float half_width, float pixel) {
    return saturate((half_width - abs(away)) / pixel + 0.5) * saturate(2.0 * half_width / pixel + 0.15);
}

float repeated(float x, float period) {
    return (fract(x / period + 0.5) - 0.5) * period;
}

// Metre squares, alternately -1 and 1, averaged over the pixel.
float chequer(vec2 pixel) {
    vec2 wave = clamp((abs(fract(at / 2.0 + 0.25) - 0.5) * 4.0 - 1.0) / pixel, -1.0, 1.0);
    return wave.x * wave.y * saturate(1.5 - pixel.x - pixel.y);
}

#if defined(ARENA)
vec3 surface(float range) {
    vec2 pixel = fwidth(at) + 1e-6;
    float r = length(at), ring_pixel = fwidth(r) + 1e-6;
    float far = distance(at, scenery_origin.xz), far_pixel = fwidth(far) + 1e-6;
    vec3 colour = mix(vec3(0.16, 0.43, 0.74), vec3(0.20, 0.56, 0.80), covered(r - 3.0, ring_pixel));
    colour += 0.014 * chequer(pixel);
    float lines = stripe(r - (r < 2.0 ? 1.0 : r < 6.0 ? 3.0 : 9.0), 0.025, ring_pixel);
    float track = covered(abs(far - 20.0) - 3.0, far_pixel);
    colour = mix(colour, vec3(0.27, 0.60, 0.50), step(20.0, far));
    colour = mix(colour, vec3(0.89, 0.44, 0.35), track);
    lines += stripe(repeated(far - 17.0, 1.2), 0.04, far_pixel) * step(abs(far - 20.0), 3.3) * saturate(1.2 - far_pixel);
    return mix(colour, vec3(1.0, 0.96, 0.9), 0.85 * lines);
}
#elif defined(WATER)
float wave(float x) {
    float saw = abs(fract(x) * 2.0 - 1.0);
    return saw * saw * (6.0 - 4.0 * saw) - 1.0;
}

vec3 surface(float range) {
    vec2 p = at + 0.22 * vec2(wave(0.23 * at.y + 0.11 * time), wave(0.19 * at.x - 0.09 * time));
    float swell = wave(dot(p, vec2(0.21, 0.52)) + 0.16 * time) + wave(dot(p, vec2(-0.47, 0.38)) - 0.13 * time)
        + 0.7 * wave(dot(p, vec2(0.83, 0.31)) + 0.21 * time);
    float near = saturate(1.1 - range / 60.0);
    float grazing = saturate(1.0 - (eye.y - scenery_origin.y) / range + 0.014 * swell * near);
    float mirror = grazing * grazing * grazing * grazing;
    vec3 colour = mix(vec3(0.04, 0.46, 0.64), vec3(0.24, 0.72, 0.82), saturate(mirror + 0.04 * swell));
    colour = mix(colour, haze, 0.6 * mirror * mirror * mirror);
    float crest = stripe(swell - 0.9, 0.05, fwidth(swell) + 1e-5) * saturate(wave(dot(p, vec2(0.37, 0.13)) - 0.07 * time));
    return mix(colour, vec3(0.9, 0.98, 0.97), 0.42 * near * crest);
}
#else
vec3 surface(float range) {
    vec2 pixel = fwidth(at) + 1e-6;
    float lines = max(stripe(repeated(at.x, 1.0), 0.006, pixel.x), stripe(repeated(at.y, 1.0), 0.006, pixel.y));
    return mix(vec3(0.47, 0.58, 0.77) + 0.012 * chequer(pixel), vec3(0.9), 0.45 * lines * saturate(1.0 - range / 25.0));
}
#endif

void main() {
    vec3 point = vec3(at.x, scenery_origin.y, at.y);
    float range = distance(eye, point);
    vec3 colour = surface(range);
    float clear = 1.0 - saturate(range / haze_distance - 0.03);
    fragment = vec4(mix(haze, colour, clear * clear), 1.0);
}

#endif
