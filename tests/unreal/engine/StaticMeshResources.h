#pragma once

#include "CoreMinimal.h"

class FPositionVertexBuffer
{
public:
	uint32 GetNumVertices() const { return TestPositions.Num(); }
	const FVector3f& VertexPosition(uint32 Index) const { return TestPositions[Index]; }
	void* GetVertexData() { return TestPositions.GetData(); }

	TArray<FVector3f> TestPositions;
};

class FStaticMeshVertexBuffer
{
public:
	FVector4f VertexTangentX(uint32 Index) const { return TestTangents[Index]; }
	FVector4f VertexTangentZ(uint32 Index) const { return TestNormals[Index]; }
	uint32 GetNumTexCoords() const { return TestUVs.Num() > 0; }
	FVector2f GetVertexUV(uint32 Index, uint32) const { return TestUVs[Index]; }
	void* GetTangentData() { return TestTangents.GetData(); }

	TArray<FVector4f> TestTangents, TestNormals;
	TArray<FVector2f> TestUVs;
};

class FColorVertexBuffer
{
public:
	uint32 GetNumVertices() const { return TestColours.Num(); }
	const FColor& VertexColor(uint32 Index) const { return TestColours[Index]; }

	TArray<FColor> TestColours;
};

class FRawStaticIndexBuffer
{
public:
	void GetCopy(TArray<uint32>& OutIndices) const { OutIndices = TestIndices; }

	TArray<uint32> TestIndices;
};

struct FStaticMeshSection
{
	int32 MaterialIndex;
	uint32 FirstIndex, NumTriangles;
};

struct FStaticMeshVertexBuffers
{
	FStaticMeshVertexBuffer StaticMeshVertexBuffer;
	FPositionVertexBuffer PositionVertexBuffer;
	FColorVertexBuffer ColorVertexBuffer;
};

struct FStaticMeshLODResources
{
	FStaticMeshVertexBuffers VertexBuffers;
	FRawStaticIndexBuffer IndexBuffer;
	TArray<FStaticMeshSection> Sections;
};

class FStaticMeshRenderData
{
public:
	TArray<FStaticMeshLODResources> LODResources;
};
