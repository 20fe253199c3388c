// One triangle that fills the view with a picture.

BETWEEN vec2 uv;

#ifdef VERTEX

void main() {
    uv = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0;
    gl_Position = vec4(uv * 2.0 - 1.0, 0.0, 1.0);
}

#else

uniform sampler2D picture;

void main() {
    fragment = texture(picture, uv);
}

#endif
