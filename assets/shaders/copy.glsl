// One triangle that fills the view with a picture; SMOOTH_EDGES blurs along its stair-stepped edges.

BETWEEN vec2 uv;

#ifdef VERTEX

void main() {
    uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
}

#else

uniform sampler2D picture;

#ifdef SMOOTH_EDGES
void main() {
    vec2 texel = 1.0 / textureSize(picture, 0);
    vec4 around;  // brightness half a texel away along each diagonal
    for (int k = 0; k < 4; k++) {
        vec2 offset = vec2(k & 1, k >> 1) - 0.5;
        around[k] = dot(texture(picture, uv + offset * texel).rgb, vec3(0.4, 0.5, 0.1));
    }
    vec2 edge = vec2(dot(around, vec4(-1, -1, 1, 1)), dot(around, vec4(1, -1, 1, -1)));
    vec2 along = clamp(edge / (min(abs(edge.x), abs(edge.y)) + 0.04), -3.0, 3.0) * 0.36 * texel;
    fragment = 0.5 * (texture(picture, uv + along) + texture(picture, uv - along));
}
#else
void main() {
    fragment = texture(picture, uv);
}
#endif

#endif
