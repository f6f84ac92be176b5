// Deforms a vertex of a reduced body's skin as sinew_body_write_skin does. For GLSL 3.30 and GLSL ES 3.00, or later.
//
// Once for each asset, fill a texture of any width, row after row, from sinew_asset_get_skin_basis (RGBA32F) or
// sinew_asset_get_skin_basis_f16 (RGBA16F). Give it the NEAREST filters. In each frame, fill a SinewModalState for each
// body from sinew_body_get_modal_state.
#ifndef SINEW_REDUCED_GLSL
#define SINEW_REDUCED_GLSL

// Define it as the most modes that your assets have, for a smaller state.
#ifndef SINEW_MAX_MODES
#define SINEW_MAX_MODES 64
#endif

// In a std140 block this is packed floats: 4, then 3 and a gap, then the coordinates.
struct SinewModalState {
    vec4 rotation; // The pose's quaternion: x, y, z, w.
    vec3 position; // The pose's, in m. In a large world, subtract the camera's while both are doubles.
    vec4 coordinates[(SINEW_MAX_MODES + 3) / 4];
};

vec3 sinew_texel(highp sampler2D basis, int index) {
    int width = textureSize(basis, 0).x;
    return texelFetch(basis, ivec2(index % width, index / width), 0).xyz;
}

vec3 sinew_rotate(vec4 rotation, vec3 v) {
    return v + 2.0 * cross(rotation.xyz, cross(rotation.xyz, v) + rotation.w * v);
}

// Where the skin is crushed flat, the direction at rest stands in.
vec3 sinew_direction(vec3 v, vec3 rest) {
    return dot(v, v) > 1e-20 ? normalize(v) : rest;
}

// `modes` is the asset's count, whatever the body's level of detail, and `vertex` is the index in the asset's skin.
// `position` goes in at rest, in the mesh's coordinates. All three come out in the world's.
// The sign of the bitangent, a tangent's w, does not change.
void sinew_deform(highp sampler2D basis, int modes, SinewModalState state, int vertex,
                  inout vec3 position, out vec3 normal, out vec3 tangent) {
    int first = 3 * (modes + 1) * vertex;
    vec3 rest_tangent = sinew_texel(basis, first + 1), rest_bitangent = sinew_texel(basis, first + 2);
    vec3 along = rest_tangent, across = rest_bitangent;
    position += sinew_texel(basis, first);
    for (int mode = 0; mode < modes; mode++) {
        float q = state.coordinates[mode / 4][mode % 4];
        if (q == 0.0) continue; // A body at a lower level of detail reads less.
        int texel = first + 3 * (mode + 1);
        position += q * sinew_texel(basis, texel);
        along += q * sinew_texel(basis, texel + 1);
        across += q * sinew_texel(basis, texel + 2);
    }
    position = state.position + sinew_rotate(state.rotation, position);
    normal = sinew_rotate(state.rotation, sinew_direction(cross(along, across), cross(rest_tangent, rest_bitangent)));
    tangent = sinew_rotate(state.rotation, sinew_direction(along, rest_tangent));
}

#endif
