#pragma once

#include "CoreMinimal.h"
#include "Core/Body.h"
#include "ProceduralMeshComponent.h"

/** Hands a model's vertices to a procedural mesh. It keeps its arrays from frame to frame. */
class FSinewSections
{
public:
	using FParts = std::vector<SinewCore::Section>;

	/** Replaces the mesh's sections with those of a skin at rest. */
	void Create(UProceduralMeshComponent& Mesh, const SinewCore::RenderMesh& Rest, const FParts& Parts);
	void Update(UProceduralMeshComponent& Mesh, const SinewCore::RenderMesh& Rest, const FParts& Parts, const std::vector<SinewCore::DrawnVertex>& Drawn);

private:
	template <class VertexType>
	void Gather(const SinewCore::Section& Section, const SinewCore::RenderMesh& Rest, const std::vector<VertexType>& Vertices);

	TArray<FVector> Positions, Normals;
	TArray<FProcMeshTangent> Tangents;
};
