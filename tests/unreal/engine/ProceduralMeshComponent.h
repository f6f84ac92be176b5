#pragma once

#include "Components/PrimitiveComponent.h"

struct FProcMeshTangent
{
	FProcMeshTangent(FVector InTangentX, bool bInFlipTangentY) : TangentX(InTangentX), bFlipTangentY(bInFlipTangentY) {}

	FVector TangentX;
	bool bFlipTangentY;
};

namespace StandIn
{
struct MeshSection
{
	TArray<FVector> Positions, Normals;
	TArray<int32> Indices;
	TArray<FVector2D> UVs;
	TArray<FProcMeshTangent> Tangents;
};
}

class UProceduralMeshComponent : public UPrimitiveComponent
{
public:
	using Super = UProceduralMeshComponent;
	UProceduralMeshComponent(const FObjectInitializer&) {}

	void CreateMeshSection(int32 SectionIndex, const TArray<FVector>& Vertices, const TArray<int32>& Triangles, const TArray<FVector>& Normals,
		const TArray<FVector2D>& UV0, const TArray<FColor>&, const TArray<FProcMeshTangent>& Tangents, bool bCreateCollision)
	{
		check(SectionIndex == TestSections.Num() && !bCreateCollision);
		TestSections.Add({Vertices, Normals, Triangles, UV0, Tangents});
	}

	void UpdateMeshSection(int32 SectionIndex, const TArray<FVector>& Vertices, const TArray<FVector>& Normals, const TArray<FVector2D>&,
		const TArray<FColor>&, const TArray<FProcMeshTangent>& Tangents)
	{
		StandIn::MeshSection& Section = TestSections[SectionIndex];
		check(Vertices.Num() == Section.Positions.Num() && Normals.Num() == Vertices.Num() && Tangents.Num() == Vertices.Num());
		Section = {Vertices, Normals, Section.Indices, Section.UVs, Tangents};
		++TestUpdates;
	}

	void ClearAllMeshSections() { TestSections.Reset(); }

	TArray<StandIn::MeshSection> TestSections;
	int32 TestUpdates = 0;
};
