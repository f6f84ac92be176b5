#version 300 es
// The vertex shader that shaders.c runs.
#include "sinew_reduced.glsl"

uniform highp sampler2D basis;
layout(std140) uniform Body {
    SinewModalState state;
    int modes;
};
layout(location = 0) in vec3 rest;
out vec3 position, normal, tangent;

void main() {
    position = rest;
    sinew_deform(basis, modes, state, gl_VertexID, position, normal, tangent);
    gl_Position = vec4(position, 1.0);
}
