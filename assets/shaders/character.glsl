// Dual-quaternion skinning, which keeps a twisted shoulder's volume. Variants: CASTING, GHOST, TEXTURED.

BETWEEN vec3 world;
BETWEEN vec3 outward;
BETWEEN vec3 paint;
BETWEEN vec2 texel;

uniform vec4 player;  // colour and opacity

#ifdef VERTEX

layout(std140) uniform Joints {
    vec4 joint_parts[1024];  // real and dual part of each
};
in vec3 position;
in vec3 normal;
in vec4 colour;  // and the share of the player's colour
in vec2 uv;
in vec4 joints;
in vec4 weights;

void main() {
    vec4 real = vec4(0.0), dual = vec4(0.0), first = joint_parts[2 * int(joints.x)];
    for (int k = 0; k < 4; k++) {
        int row = 2 * int(joints[k]);
        float weight = dot(first, joint_parts[row]) < 0.0 ? -weights[k] : weights[k];
        real += weight * joint_parts[row];
        dual += weight * joint_parts[row + 1];
    }
    dual /= length(real);
    real = normalize(real);
    world = rotated(real, position) + 2.0 * (real.w * dual.xyz - dual.w * real.xyz + cross(real.xyz, dual.xyz));
    outward = rotated(real, normal);
    paint = colour.rgb * mix(vec3(1.0), player.rgb, colour.a);
    texel = uv;
#ifdef GHOST
    world += 0.03 * normalize(world - eye);  // behind a solid character in the same pose, not flickering through it
#endif
    gl_Position = projected(world);
}

#elif defined(CASTING)

void main() {}

#elif defined(GHOST)

void main() {
    vec3 normal = normalize(outward);
    float edge = 1.0 - abs(dot(normal, normalize(eye - world)));
    vec3 colour = player.rgb * (0.85 + 0.15 * dot(normal, sun)) + 0.3 * edge * edge;
    fragment = vec4(colour, saturate(player.a * (0.9 + 1.8 * edge * edge)));
}

#else

uniform sampler2D image;

void main() {
    vec3 colour = paint;
#ifdef TEXTURED
    vec4 sampled = texture(image, texel);
    if (sampled.a < 0.5) discard;
    colour *= sampled.rgb;
#endif
    fragment = vec4(shaded(colour, world, normalize(gl_FrontFacing ? outward : -outward), 1.0), 1.0);
}

#endif
