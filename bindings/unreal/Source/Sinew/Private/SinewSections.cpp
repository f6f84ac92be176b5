#include "SinewSections.h"

#include "SinewGlue.h"

using namespace SinewGlue;

template <class VertexType>
void FSinewSections::Gather(const SinewCore::Section& Section, const SinewCore::RenderMesh& Rest, const std::vector<VertexType>& Vertices)
{
	Positions.Reset();
	Normals.Reset();
	Tangents.Reset();
	for (const uint32_t Index : Section.Vertices)
	{
		Positions.Add(ToEngine(Vertices[Index].Position));
		Normals.Add(ToEngine(Vertices[Index].Normal));
		Tangents.Add(FProcMeshTangent(ToEngine(Vertices[Index].Tangent), Rest.Vertices[Index].bFlipBitangent));
	}
}

void FSinewSections::Create(UProceduralMeshComponent& Mesh, const SinewCore::RenderMesh& Rest, const FParts& Parts)
{
	Mesh.ClearAllMeshSections();
	int32 Number = 0;
	for (const SinewCore::Section& Section : Parts)
	{
		Gather(Section, Rest, Rest.Vertices);
		TArray<FVector2D> UVs;
		for (const uint32_t Index : Section.Vertices) UVs.Add(FVector2D(Rest.Vertices[Index].UV[0], Rest.Vertices[Index].UV[1]));
		const TArray<int32> Indices(Section.Indices.data(), static_cast<int32>(Section.Indices.size()));
		Mesh.CreateMeshSection(Number++, Positions, Indices, Normals, UVs, TArray<FColor>(), Tangents, false);
	}
}

void FSinewSections::Update(UProceduralMeshComponent& Mesh, const SinewCore::RenderMesh& Rest, const FParts& Parts, const std::vector<SinewCore::DrawnVertex>& Drawn)
{
	int32 Number = 0;
	for (const SinewCore::Section& Section : Parts)
	{
		Gather(Section, Rest, Drawn);
		// This sets the bounds too. The empty arrays leave their attributes as they are.
		if (Positions.Num() > 0) Mesh.UpdateMeshSection(Number, Positions, Normals, TArray<FVector2D>(), TArray<FColor>(), Tangents);
		++Number;
	}
}
