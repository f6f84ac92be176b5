#pragma once

#include "CoreMinimal.h"
#include "Core/Body.h"
#include "ProceduralMeshComponent.h"

struct FSinewLoadedModel;

/** Hands a model's vertices to a procedural mesh. It keeps its arrays from frame to frame. */
class FSinewSections
{
public:
	/** Replaces the mesh's sections with the model at rest. */
	void Create(UProceduralMeshComponent& Mesh, const FSinewLoadedModel& Loaded);
	void Update(UProceduralMeshComponent& Mesh, const FSinewLoadedModel& Loaded, const std::vector<SinewCore::DrawnVertex>& Drawn);

private:
	template <class VertexType>
	void Gather(const SinewCore::Section& Section, const SinewCore::RenderMesh& Rest, const std::vector<VertexType>& Vertices);

	TArray<FVector> Positions, Normals;
	TArray<FProcMeshTangent> Tangents;
};
