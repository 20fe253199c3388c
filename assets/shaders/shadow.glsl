// Level squares that multiply the ground by the shadows that fall on it.

BETWEEN vec3 world;

#ifdef VERTEX

in vec3 square;  // column, row and side

void main() {
    world.xz = (square.xy + 0.5 + 0.5 * quad_corner()) * square.z;
    world.y = scenery_origin.y;
    gl_Position = projected(world);
}

#else

void main() {
    float lit = sunlight(world, (0.6 + 0.27 * TAPS) * shadow_texel);
    fragment = vec4(mix(vec3(0.56, 0.60, 0.74), vec3(1.0), lit), 1.0);
}

#endif
