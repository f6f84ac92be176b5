// A body's new cells and skin after a tear or a cut.
#include "Core/Body.h"

#include <algorithm>

namespace SinewCore
{

sinew::Result<> Body::Reshape()
{
	auto Whole = std::make_unique<TornSkin>();
	std::vector<uint32_t> Sources;
	std::vector<size_t> Ends;
	// The component's own scale mirrors what is drawn once more.
	const bool bMirrored = StartScale.X * StartScale.Y * StartScale.Z < 0;
	for (const sinew::BodyId Piece : Pieces)
	{
		const auto Asset = World.get_asset(Piece);
		if (!Asset) return Asset.error();
		auto Part = SurfaceOut(*Asset->get_skin());
		if (!Part) return Part.error();
		std::vector<uint32_t> Own(Asset->get_info()->source_triangle_count);
		if (const auto Read = Asset->get_source_triangles(Own); !Read) return Read;
		Own.resize(Part->Indices.size() / 3, UINT32_MAX);
		Sources.insert(Sources.end(), Own.begin(), Own.end());

		for (size_t At = 0; bMirrored && At < Part->Indices.size(); At += 3) std::swap(Part->Indices[At], Part->Indices[At + 1]);
		for (const uint32_t Index : Part->Indices) Whole->Mesh.Indices.push_back(static_cast<uint32_t>(Whole->Mesh.Vertices.size()) + Index);
		for (Vertex& Each : Part->Vertices) Each.bFlipBitangent ^= bMirrored;
		Whole->Mesh.Vertices.insert(Whole->Mesh.Vertices.end(), Part->Vertices.begin(), Part->Vertices.end());
		Ends.push_back(Whole->Mesh.Vertices.size());
	}

	const auto Cells = SolidOf(World.get_asset(BodyId), Ends.front());
	if (!Cells) return Cells.error();
	Shape = *Cells;
	Positions.resize(Shape->Nodes.size());
	Skin.resize(Ends.back());
	Vertices.resize(Ends.back());
	PieceEnds = std::move(Ends);
	Torn = std::move(Whole);
	TornSources = std::move(Sources);
	StepsAsleep = 0;
	return {};
}

std::unique_ptr<TornSkin> Body::TakeTornSkin(const std::vector<Section>& Whole)
{
	if (!Torn) return nullptr;
	std::vector<uint32_t> Sorted;
	std::vector<int32_t> Counts;
	size_t First = 0;
	for (const Section& Each : Whole)
	{
		const size_t End = &Each == &Whole.back() ? SIZE_MAX : First + Each.Indices.size() / 3;
		Counts.push_back(0);
		for (size_t At = 0; At < TornSources.size(); ++At)
		{
			if (TornSources[At] < First || TornSources[At] >= End) continue;
			const uint32_t* Corners = &Torn->Mesh.Indices[3 * At];
			Sorted.insert(Sorted.end(), Corners, Corners + 3);
			++Counts.back();
		}
		First = End;
	}
	Torn->Mesh.Indices = std::move(Sorted);
	Torn->Sections = SplitSections(Torn->Mesh, Counts);
	return std::move(Torn);
}

} // namespace SinewCore
