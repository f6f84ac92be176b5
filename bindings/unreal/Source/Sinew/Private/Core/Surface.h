// A render mesh on its way between Unreal and Sinew.
#pragma once

#include "Core/Space.h"

#include <vector>

namespace SinewCore
{

/** A vertex as Unreal has it. */
struct Vertex
{
	Vector Position, Normal = {}, Tangent = {};
	/** The bitangent is Normal x Tangent, or the opposite if this is set. */
	bool bFlipBitangent = false;
	double UV[2] = {0, 0};
};

/** A triangle's front is where (C - A) x (B - A) points, as in Unreal. */
struct RenderMesh
{
	std::vector<Vertex> Vertices;
	std::vector<uint32_t> Indices;
	/** Each has an entry for each vertex, or none. */
	std::vector<sinew::BoneWeights> Weights = {};
	std::vector<double> Paint = {};
};

/** The triangles of one material, with only the vertices that they use. */
struct Section
{
	/** Indices of the whole mesh's vertices. */
	std::vector<uint32_t> Vertices;
	/** Indices into `Vertices`. */
	std::vector<int32_t> Indices;
};

/** Scales the mesh and hands it to Sinew. Front faces stay in front under a scale that mirrors. */
sinew::Result<sinew::Mesh> SurfaceIn(const RenderMesh& Source, Vector Scale = {1, 1, 1});

/** Reads an asset's skin. */
sinew::Result<RenderMesh> SurfaceOut(sinew::MeshView Skin);

/** The outside of a volume, with a flat normal for each triangle. */
sinew::Result<sinew::Mesh> OutsideOf(sinew::MeshView Volume);

/** Cuts a mesh into runs of so many triangles. If the counts are not the mesh's, it is all one section. */
std::vector<Section> SplitSections(const RenderMesh& Source, sinew::Span<const int32_t> TriangleCounts);

} // namespace SinewCore
