#include "Core/Surface.h"

#include <algorithm>
#include <array>

namespace SinewCore
{
namespace
{

struct SurfaceVertex
{
	Vec3 Position, Normal;
	std::array<double, 4> Tangent;
	std::array<double, 2> UV;
};

} // namespace

sinew::Result<sinew::Mesh> SurfaceIn(const RenderMesh& Source, Vector Scale)
{
	const Vec3 Factors = AxesIn(Scale);
	const bool bMirrors = Factors.x * Factors.y * Factors.z < 0;
	std::vector<SurfaceVertex> Vertices;
	bool bHasNormals = true, bHasTangents = true;
	for (const Vertex& Each : Source.Vertices)
	{
		const Vec3 Normal = Divide(AxesIn(Each.Normal), Factors), Tangent = Unit(Multiply(AxesIn(Each.Tangent), Factors));
		// The change of handedness is a mirror too.
		const double Sign = Each.bFlipBitangent != bMirrors ? 1 : -1;
		Vertices.push_back({Multiply(VectorIn(Each.Position), Factors), Normal, {Tangent.x, Tangent.y, Tangent.z, Sign},
			{Each.UV[0], Each.UV[1]}});
		bHasNormals &= Length(Normal) > 0;
		bHasTangents &= Length(Tangent) > 0;
	}

	std::vector<uint32_t> Indices = Source.Indices;
	for (size_t First = 0; bMirrors && First + 2 < Indices.size(); First += 3) std::swap(Indices[First], Indices[First + 1]);

	sinew::SurfaceDesc Desc;
	Desc.uvs = sinew::Vectors<2>(Vertices, &SurfaceVertex::UV);
	if (!Source.Weights.empty()) Desc.bone_weights = Source.Weights.data();
	Desc.paint = sinew::Vectors<1>(Source.Paint);
	if (bHasNormals) Desc.normals = sinew::Vectors<3>(Vertices, &SurfaceVertex::Normal);
	if (bHasNormals && bHasTangents) Desc.tangents = sinew::Vectors<4>(Vertices, &SurfaceVertex::Tangent);
	return sinew::Mesh::create_surface({Vertices, &SurfaceVertex::Position}, Indices, Desc);
}

sinew::Result<RenderMesh> SurfaceOut(sinew::MeshView Skin)
{
	const auto Info = Skin.get_info();
	if (!Info) return Info.error();
	std::vector<SurfaceVertex> Vertices(Info->position_count);
	RenderMesh Out;
	Out.Indices.resize(3 * size_t{Info->triangle_count});
	Out.Weights.resize(Info->has_bone_weights ? Vertices.size() : 0);
	Out.Paint.resize(Info->has_paint ? Vertices.size() : 0);
	sinew::Result<> Read = Skin.get_triangles(Out.Indices);
	if (Read) Read = Skin.get_positions({Vertices, &SurfaceVertex::Position});
	if (Read) Read = Skin.get_normals({Vertices, &SurfaceVertex::Normal});
	if (Read) Read = Skin.get_tangents({Vertices, &SurfaceVertex::Tangent});
	if (Read && Info->has_uvs) Read = Skin.get_uvs({Vertices, &SurfaceVertex::UV});
	if (Read && Info->has_bone_weights) Read = Skin.get_bone_weights(Out.Weights);
	if (Read && Info->has_paint) Read = Skin.get_paint(Out.Paint);
	if (!Read) return Read.error();

	for (const SurfaceVertex& Each : Vertices)
	{
		const Vec3 Tangent = {Each.Tangent[0], Each.Tangent[1], Each.Tangent[2]};
		Out.Vertices.push_back(
			{VectorOut(Each.Position), AxesOut(Each.Normal), AxesOut(Tangent), Each.Tangent[3] > 0, {Each.UV[0], Each.UV[1]}});
	}
	return Out;
}

sinew::Result<sinew::Mesh> OutsideOf(sinew::MeshView Volume)
{
	const auto Info = Volume.get_info();
	if (!Info) return Info.error();
	std::vector<Vec3> Nodes(Info->position_count), Corners;
	std::vector<uint32_t> Indices(3 * size_t{Info->triangle_count});
	sinew::Result<> Read = Volume.get_positions(Nodes);
	if (Read) Read = Volume.get_triangles(Indices);
	if (!Read) return Read.error();

	for (uint32_t& Index : Indices)
	{
		Corners.push_back(Nodes[Index]);
		Index = static_cast<uint32_t>(Corners.size() - 1);
	}
	return sinew::Mesh::create_surface(Corners, Indices);
}

std::vector<Section> SplitSections(const RenderMesh& Source, sinew::Span<const int32_t> TriangleCounts)
{
	std::vector<size_t> Ends;
	for (uint32_t Index = 0; Index < TriangleCounts.size(); ++Index)
	{
		Ends.push_back((Ends.empty() ? 0 : Ends.back()) + 3 * static_cast<size_t>(std::max(TriangleCounts.data()[Index], 0)));
	}
	if (Ends.empty() || Ends.back() != Source.Indices.size()) Ends = {Source.Indices.size()};

	std::vector<Section> Sections;
	size_t Next = 0;
	for (const size_t End : Ends)
	{
		Section& Out = Sections.emplace_back();
		std::vector<int32_t> Renamed(Source.Vertices.size(), -1);
		for (; Next < End; ++Next)
		{
			int32_t& Name = Renamed[Source.Indices[Next]];
			if (Name < 0)
			{
				Name = static_cast<int32_t>(Out.Vertices.size());
				Out.Vertices.push_back(Source.Indices[Next]);
			}
			Out.Indices.push_back(Name);
		}
	}
	return Sections;
}

} // namespace SinewCore
