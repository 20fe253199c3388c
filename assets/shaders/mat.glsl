// Rectangles painted on the ground.

BETWEEN vec2 local;
flat BETWEEN vec2 half_size;
flat BETWEEN vec4 paint;

#ifdef VERTEX

in vec2 xs;
in vec2 zs;
in vec4 colour;

void main() {
    half_size = abs(vec2(xs.y - xs.x, zs.y - zs.x)) / 2.0;
    local = quad_corner() * (half_size + 0.1);  // with room for the soft edge
    paint = colour;
    vec2 at = vec2(xs.x + xs.y, zs.x + zs.y) / 2.0 + local;
    gl_Position = projected(vec3(at.x, scenery_origin.y, at.y));
}

#else

void main() {
    // Wide mats grow by half a pixel, so that no ground shows between two that touch.
    vec2 pixel = fwidth(local) + 1e-6, inside = (half_size - abs(local)) / pixel + 0.5 + 0.5 * step(0.25, half_size);
    vec2 cover = clamp(inside, vec2(0.0), min(2.0 * half_size / pixel, 1.0));
    fragment = vec4(paint.rgb, paint.a * cover.x * cover.y);
}

#endif
