// Put before every shader. Each file holds both stages; BETWEEN marks what one hands to the other.
// Colours arrive and leave as sRGB, and are lit as their squares, which is close to linear and cheap.

layout(std140) uniform Frame {
    mat4 clip_from_world;
    mat4 shadow_from_world;
    vec3 eye;
    float time;
    vec3 sun;  // towards it
    float shadow_reach;  // metres from the shadow map's centre to its edge
    vec3 haze;
    float pixel_angle;  // radians
    vec3 scenery_origin;  // its height is the ground's
    float haze_distance;
    float shadow_texel;  // metres
};

vec3 rotated(vec4 q, vec3 v) {
    return v + 2.0 * cross(q.xyz, cross(q.xyz, v) + q.w * v);
}

float saturate(float x) {
    return clamp(x, 0.0, 1.0);
}

// How much of a pixel of this size lies inside an edge at this signed distance.
float covered(float outside, float pixel) {
    return saturate(0.5 - outside / pixel);
}

#ifdef VERTEX

// Of a quad drawn as a strip of four, each coordinate -1 or 1.
vec2 quad_corner() {
    return vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;
}

vec4 projected(vec3 point) {
#ifdef CASTING
    return shadow_from_world * vec4(point, 1.0);
#else
    return clip_from_world * vec4(point, 1.0);
#endif
}

#else

out vec4 fragment;

#ifdef TAPS
uniform sampler2DShadow shadow_map;

// 1 in full sun, 0 in shadow; `blur` is in metres. The taps lie on a sunflower spiral.
float sunlight(vec3 point, float blur) {
    vec3 seen = (shadow_from_world * vec4(point, 1.0)).xyz;
    vec3 at = seen * 0.5 + 0.5;
    float radius = 0.5 * blur / shadow_reach, sum = 0.0;
    for (int k = 0; k < TAPS; k++) {
        vec2 tap = sqrt((k + 0.5) / TAPS) * vec2(cos(2.4 * k), sin(2.4 * k));
        sum += textureLod(shadow_map, vec3(at.xy + radius * tap, min(at.z, 1.0)), 0.0);
    }
    return mix(sum / TAPS, 1.0, saturate(max(abs(seen.x), abs(seen.y)) * 8.0 - 7.0));
}

// A warm sun, a cool sky, light from the floor and the viewer, and a bright rim against the background.
vec3 shaded(vec3 colour, vec3 point, vec3 normal, float gloss) {
    float range = distance(eye, point);
    vec3 view = (eye - point) / range;

    float lit = sunlight(point + (3.0 * normal + 1.5 * sun) * shadow_texel, 0.35 * (TAPS - 1) * shadow_texel);
    float direct = smoothstep(-0.1, 0.75, dot(normal, sun)) * lit;
    float facing = saturate(dot(normal, view));
    vec3 light = mix(vec3(0.27, 0.26, 0.37), vec3(0.42, 0.41, 0.48), normal.y * 0.5 + 0.5);
    float fill = saturate(dot(normal, normalize(view + vec3(0.0, 0.45, 0.0)))) * (1.0 - 0.8 * direct);
    light += vec3(0.56, 0.49, 0.36) * direct + vec3(0.52, 0.45, 0.35) * fill * fill;
    float rim = (1.0 - facing) * (1.0 - facing) * (1.0 - facing) * saturate(0.6 + 0.6 * normal.y);
    float shine = saturate(dot(normal, normalize(sun + view)) * 6.0 - 5.0);
    vec3 albedo = colour * colour;
    vec3 sum = albedo * light + gloss * vec3(1.0, 0.82, 0.62) * (rim * (0.1 + 0.5 * albedo) + 0.05 * shine * shine * direct);
    return mix(sqrt(sum), haze, saturate(range / haze_distance - 0.1) * 0.8);
}
#endif

#endif
