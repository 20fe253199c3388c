// Flat signs on the floor, numbered as `Mark` is. Each is a distance field in the unit disc, pointing along +y.

BETWEEN vec2 local;
flat BETWEEN vec4 paint;
flat BETWEEN vec2 shape;  // mark, and line thickness

#ifdef VERTEX

in vec3 place;
in vec3 form;  // mark, radius, heading
in vec4 colour;

void main() {
    local = 1.15 * quad_corner();
    paint = colour;
    shape = vec2(form.x, min(0.075, 0.022 / form.y));
    float c = cos(form.z), s = sin(form.z);
    vec2 offset = mat2(c, -s, s, c) * local * form.y;
    vec3 point = place + vec3(offset.x, 0.002, offset.y);
    gl_Position = projected(mix(point, eye, 0.004));  // nearer, so that it never flickers with the floor
}

#else

float from_segment(vec2 p, vec2 a, vec2 b) {
    return distance(p, mix(a, b, saturate(dot(p - a, b - a) / dot(b - a, b - a))));
}

void main() {
    int mark = int(shape.x + 0.5);
    float r = length(local), ring = abs(r - 1.0 + shape.y) - shape.y, outside = r - 1.0, wash = 0.0;
    vec2 mirrored = vec2(abs(local.x), local.y);
    if (mark == 1) {
        outside = ring;
    } else if (mark == 2) {
        outside = min(ring, from_segment(mirrored, vec2(0.0, 0.3), vec2(0.32, -0.1)) - 0.1);
        wash = 0.3 * r * r * step(r, 0.97);
    } else if (mark == 3) {
        float sole = from_segment(local, vec2(0.0, -0.7), vec2(0.0, 0.6)) - 0.3 - 0.1 * smoothstep(-0.4, 0.4, local.y);
        outside = max(sole, 0.04 - abs(local.y + 0.35));
    }
    float pixel = length(vec2(dFdx(outside), dFdy(outside))) + 0.3 * length(fwidth(local));
    float blob = saturate(1.0 - r * r);
    fragment = vec4(paint.rgb, paint.a * (mark == 4 ? blob * blob : max(wash, covered(outside, pixel))));
}

#endif
