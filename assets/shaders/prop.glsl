// Instances of a rigid mesh. Variants: CASTING, NET.

BETWEEN vec3 world;
BETWEEN vec3 outward;
BETWEEN vec3 paint;
flat BETWEEN float opacity;
BETWEEN vec2 local;

#ifdef VERTEX

in vec3 position;
in vec3 normal;
in vec3 colour;
in vec3 place;
in vec3 size;
in vec4 tint;
in vec4 turn;

void main() {
    world = place + rotated(turn, position * size);
    outward = rotated(turn, normalize(normal * size.yzx * size.zxy + 1e-20));
    paint = colour * tint.rgb;
    opacity = tint.a;
    local = (position.xy + 0.5) * size.xy;
    gl_Position = projected(world);
}

#elif defined(CASTING)

void main() {}

#elif defined(NET)

const float MESH = 0.11, CORD = 0.009;  // metres

void main() {
    vec2 pixel = fwidth(local) + 1e-6, gap = abs(fract(local / MESH + 0.5) - 0.5) * MESH;
    vec2 drawn = max(vec2(CORD), pixel);
    vec2 cord = clamp(0.5 - (gap - drawn / 2.0) / pixel, 0.0, 1.0) * CORD / drawn;
    cord = mix(cord, vec2(CORD / MESH), smoothstep(0.25 * MESH, 0.5 * MESH, pixel));  // no moire far away
    fragment = vec4(paint, opacity * saturate(1.3 * (cord.x + cord.y)));
}

#else

void main() {
    vec3 normal = normalize(gl_FrontFacing ? outward : -outward);
    vec3 colour = shaded(paint, world, normal, 0.5);
    fragment = vec4(mix(colour, paint, opacity < 1.0 ? 0.6 : 0.0), opacity);
}

#endif
