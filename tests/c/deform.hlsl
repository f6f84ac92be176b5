// The same as deform.vert. shaders.c runs its translation to GLSL.
#include "sinew_reduced.hlsl"

Texture2D<float4> basis;
cbuffer Body {
    SinewModalState state;
    uint modes;
};

float4 main(float3 rest : POSITION, uint vertex : SV_VertexID, out float3 position : TEXCOORD0,
            out float3 normal : TEXCOORD1, out float3 tangent : TEXCOORD2) : SV_Position {
    position = rest;
    sinew_deform(basis, modes, state, vertex, position, normal, tangent);
    return float4(position, 1.0);
}
