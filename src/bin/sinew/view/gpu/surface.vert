// Places a vertex about the camera's centre. A placement turns and scales evenly, so it serves for normals too.

uniform mat4 clip_matrix;
uniform mat4 placement;

layout(location = 0) in vec3 own_position;
layout(location = 1) in vec3 own_normal;
layout(location = 2) in float own_value;

out vec3 position;
out vec3 normal;
out vec2 on_board;
out float value;

void main() {
    position = (placement * vec4(own_position, 1.0)).xyz;
    normal = mat3(placement) * own_normal / length(placement[0].xyz);
    on_board = own_position.xy;
    value = own_value;
    gl_Position = clip_matrix * vec4(position, 1.0);
}
