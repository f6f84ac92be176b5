// Deforms a vertex of a reduced body's skin as sinew_body_write_skin does. For shader model 4 or later.
//
// Once for each asset, fill a texture of any width, row after row, from sinew_asset_get_skin_basis (R32G32B32A32_FLOAT)
// or sinew_asset_get_skin_basis_f16 (R16G16B16A16_FLOAT). In each frame, fill a SinewModalState for each body from
// sinew_body_get_modal_state.
#ifndef SINEW_REDUCED_HLSL
#define SINEW_REDUCED_HLSL

// Define it as the most modes that your assets have, for a smaller state.
#ifndef SINEW_MAX_MODES
#define SINEW_MAX_MODES 64
#endif

// In a constant buffer or a structured one, this is packed floats.
struct SinewModalState {
    float4 rotation; // The pose's quaternion: x, y, z, w.
    float3 position; // The pose's, in m. In a large world, subtract the camera's while both are doubles.
    float gap;
    float4 coordinates[(SINEW_MAX_MODES + 3) / 4];
};

float3 sinew_texel(Texture2D<float4> basis, uint index) {
    uint width, height;
    basis.GetDimensions(width, height);
    return basis.Load(int3(index % width, index / width, 0)).xyz;
}

float3 sinew_rotate(float4 rotation, float3 v) {
    return v + 2.0 * cross(rotation.xyz, cross(rotation.xyz, v) + rotation.w * v);
}

// Where the skin is crushed flat, the direction at rest stands in.
float3 sinew_direction(float3 v, float3 rest) {
    return dot(v, v) > 1e-20 ? normalize(v) : rest;
}

// `modes` is the asset's count, whatever the body's level of detail, and `vertex` is the index in the asset's skin.
// `position` goes in at rest, in the mesh's coordinates. All three come out in the world's.
// The sign of the bitangent, a tangent's w, does not change.
void sinew_deform(Texture2D<float4> basis, uint modes, SinewModalState state, uint vertex,
                  inout float3 position, out float3 normal, out float3 tangent) {
    uint first = 3 * (modes + 1) * vertex;
    float3 rest_tangent = sinew_texel(basis, first + 1), rest_bitangent = sinew_texel(basis, first + 2);
    float3 along = rest_tangent, across = rest_bitangent;
    position += sinew_texel(basis, first);
    for (uint mode = 0; mode < modes; mode++) {
        float q = state.coordinates[mode / 4][mode % 4];
        if (q == 0.0) continue; // A body at a lower level of detail reads less.
        uint texel = first + 3 * (mode + 1);
        position += q * sinew_texel(basis, texel);
        along += q * sinew_texel(basis, texel + 1);
        across += q * sinew_texel(basis, texel + 2);
    }
    position = state.position + sinew_rotate(state.rotation, position);
    normal = sinew_rotate(state.rotation, sinew_direction(cross(along, across), cross(rest_tangent, rest_bitangent)));
    tangent = sinew_rotate(state.rotation, sinew_direction(along, rest_tangent));
}

#endif
