// Pieces of ribbon that face the eye, and round dots. Core profiles have no wide lines.

BETWEEN vec2 offset;  // metres from the middle line, or from a dot's centre
BETWEEN vec3 measure;  // half width, the width of the edge, and the position in dashes
flat BETWEEN vec4 paint;

#ifdef VERTEX

in vec4 start;  // position and half width
in vec4 start_way;  // direction and position in dashes; for a dot, zero and the share that is blurred
in vec4 end;
in vec4 end_way;
in vec4 colour;

void main() {
    vec2 corner = quad_corner();
    vec4 point = corner.y < 0.0 ? start : end, way = corner.y < 0.0 ? start_way : end_way;
    vec3 view = eye - point.xyz;
    float pixel = pixel_angle * length(view), radius = max(point.w, 0.6 * pixel);
    bool is_dot = way.xyz == vec3(0.0);
    vec3 across = normalize(cross(is_dot ? vec3(0.0, 1.0, 0.0) : way.xyz, view) + 1e-9);
    offset = corner * vec2(1.0, is_dot) * (radius + pixel);
    measure = is_dot ? vec3(radius * (1.0 - 0.5 * way.w), pixel + radius * way.w, 0.0) : vec3(radius, pixel, way.w);
    paint = colour;
    gl_Position = projected(point.xyz + offset.x * across + offset.y * normalize(cross(view, across)));
}

#else

void main() {
    float dash = covered(abs(fract(measure.z + 0.3) - 0.5) - 0.3, fwidth(measure.z) + 1e-5);
    fragment = vec4(paint.rgb, paint.a * dash * covered(length(offset) - measure.x, measure.y));
}

#endif
