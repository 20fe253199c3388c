// The sky and everything far away. Light and haze are painted into the vertices.

BETWEEN vec3 paint;

#ifdef VERTEX

in vec3 position;
in vec3 colour;
in vec2 sway;  // metres, and phase

void main() {
    paint = colour;
#if defined(FURTHEST)
    gl_Position = (clip_from_world * vec4(position, 0.0)).xyww * vec4(1.0, 1.0, 0.999999, 1.0);
#elif defined(SKY)
    gl_Position = (clip_from_world * vec4(position, 0.0)).xyww * vec4(1.0, 1.0, 0.5, 1.0);
#else
    gl_Position = projected(scenery_origin + position + vec3(0.0, sway.x * sin(radians(234.0) * time + sway.y), 0.0));
#endif
}

#else

void main() {
    fragment = vec4(paint, 1.0);
}

#endif
