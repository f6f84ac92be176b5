// Lights a surface as `--gif` does: the light gives one number, the tone, and the colour is a curve through sRGB.

const int SOLID = 0, MEASURED = 1, LINE = 2, BOARD = 3;
const vec3 SHADE = vec3(26.0, 22.0, 54.0) / 255.0;

uniform int style;
uniform vec3 colour;
uniform vec3 eye, up, light;
uniform mat4 light_matrix;
uniform sampler2DShadow shadow_map;
uniform vec3 ramp[5];
uniform float top_value;
// A board's offset in checks, and its scale.
uniform vec3 checks;

in vec3 position;
in vec3 normal;
in vec2 on_board;
in float value;

out vec4 pixel;

// From 0 in shadow to 1. Shadows fade out towards the edge of their map.
float sunlight(vec3 facing) {
    float texel = 1.0 / float(textureSize(shadow_map, 0).x);
    vec3 seen = (light_matrix * vec4(position + facing * 2.0 * texel, 1.0)).xyz;
    vec3 place = 0.5 * seen + 0.5;
    float lit = texture(shadow_map, place + vec3(1.2, 0.5, 0.0) * texel)
        + texture(shadow_map, place + vec3(-0.5, 1.2, 0.0) * texel)
        + texture(shadow_map, place + vec3(-1.2, -0.5, 0.0) * texel)
        + texture(shadow_map, place + vec3(0.5, -1.2, 0.0) * texel);
    return mix(lit / 4.0, 1.0, smoothstep(0.85, 0.98, max(abs(seen.x), max(abs(seen.y), abs(seen.z)))));
}

vec3 board(vec3 facing) {
    // The mean of a square wave over the pixel, which keeps far checks from shimmering.
    vec2 at = on_board * checks.z + checks.xy, width = max(fwidth(at), 1e-4);
    vec2 wave = (abs(mod(at + width / 2.0, 2.0) - 1.0) - abs(mod(at - width / 2.0, 2.0) - 1.0)) / width;
    float tone = (0.955 + 0.022 * wave.x * wave.y) * (1.0 - 0.1 * length(facing - up));
    tone *= 1.0 - 0.3 * clamp(3.0 * dot(facing, light), 0.0, 1.0) * (1.0 - sunlight(facing));
    return mix(mix(SHADE, colour, tone), colour, smoothstep(0.15, 0.8, length(on_board)));
}

// Light from the sky, from the camera, and from the sun with its highlight.
float tone_of(vec3 facing) {
    vec3 to_eye = normalize(eye - position);
    float sun = max(dot(facing, light), 0.0);
    float highlight = pow(max(dot(facing, normalize(light + to_eye)), 0.0), 24.0) * min(8.0 * sun, 1.0);
    float ambient = 0.5 + 0.1 * dot(facing, up) + 0.24 * max(dot(facing, to_eye), 0.0);
    return ambient + (0.4 * sun + 0.16 * highlight) * sunlight(facing);
}

vec3 shaded(vec3 own, float tone) {
    return tone >= 1.0 ? mix(own, vec3(1.0), tone - 1.0) : mix(pow(own, vec3(2.0 - tone)), SHADE, 0.65 * (1.0 - tone));
}

void main() {
    // An inverted body shows the backs of its faces.
    vec3 facing = normal / max(length(normal), 1e-6) * (gl_FrontFacing ? 1.0 : -1.0);
    if (style == LINE) {
        pixel = vec4(SHADE, 0.5);
    } else if (style == BOARD) {
        pixel = vec4(board(facing), 1.0);
    } else if (style == MEASURED) {
        float along = 4.0 * clamp(value / top_value, 0.0, 1.0);
        int stop = clamp(int(along), 0, 3);
        // The light is kept faint, so that a colour can be read off the scale.
        pixel = vec4(mix(ramp[stop], ramp[stop + 1], along - float(stop)) * (0.5 + 0.5 * tone_of(facing)), 1.0);
    } else {
        pixel = vec4(shaded(colour, tone_of(facing)), 1.0);
    }
}
