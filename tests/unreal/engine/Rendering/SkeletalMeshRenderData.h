#pragma once

#include "StaticMeshResources.h"

class FSkinWeightVertexBuffer
{
public:
	uint32 GetNumVertices() const { return TestWeights.Num(); }
	uint32 GetMaxBoneInfluences() const { return 8; }
	uint32 GetBoneIndex(uint32 VertexIndex, uint32 InfluenceIndex) const { return TestAt(VertexIndex, InfluenceIndex).first; }
	uint16 GetBoneWeight(uint32 VertexIndex, uint32 InfluenceIndex) const { return TestAt(VertexIndex, InfluenceIndex).second; }

	/** An index into the section's BoneMap, and a weight. */
	using TestInfluence = std::pair<uint32, uint16>;
	TestInfluence TestAt(int32 Vertex, int32 At) const { return TestWeights[Vertex].IsValidIndex(At) ? TestWeights[Vertex][At] : TestInfluence(); }
	TArray<TArray<TestInfluence>> TestWeights;
};

class FMultiSizeIndexContainer
{
public:
	bool IsIndexBufferValid() const { return TestIndices.Num() > 0; }
	void GetIndexBuffer(TArray<uint32>& OutArray) const { OutArray = TestIndices; }

	TArray<uint32> TestIndices;
};

struct FSkelMeshRenderSection
{
	uint16 MaterialIndex;
	uint32 BaseIndex, NumTriangles, BaseVertexIndex, NumVertices;
	TArray<uint16> BoneMap;
	bool bDisabled = false;
};

class FSkeletalMeshLODRenderData
{
public:
	TArray<FSkelMeshRenderSection> RenderSections;
	FMultiSizeIndexContainer MultiSizeIndexContainer;
	FStaticMeshVertexBuffers StaticVertexBuffers;
	FSkinWeightVertexBuffer SkinWeightVertexBuffer;
};

class FSkeletalMeshRenderData
{
public:
	TArray<FSkeletalMeshLODRenderData> LODRenderData;
};
