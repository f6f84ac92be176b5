#include "SinewSourceMesh.h"

#if WITH_EDITOR

#include "AnimationRuntime.h"
#include "Core/Invalid.h"
#include "Engine/SkeletalMesh.h"
#include "Engine/SkinnedAssetCommon.h"
#include "Engine/StaticMesh.h"
#include "Materials/MaterialInterface.h"
#include "Rendering/SkeletalMeshRenderData.h"
#include "SinewGlue.h"
#include "StaticMeshResources.h"

#include <algorithm>

using namespace SinewGlue;

namespace
{

sinew::Error Unreadable(const UObject& Mesh, const char* Cause)
{
	return SinewCore::Invalid(std::string("the mesh ") + TCHAR_TO_UTF8(*Mesh.GetPathName()) + " " + Cause);
}

sinew::Result<> ReadVertices(const UObject& Mesh, FStaticMeshVertexBuffers& Buffers, const TArray<uint32>& Indices, FSinewSourceMesh& Out)
{
	FPositionVertexBuffer& Positions = Buffers.PositionVertexBuffer;
	FStaticMeshVertexBuffer& Attributes = Buffers.StaticMeshVertexBuffer;
	if (Indices.Num() == 0 || !Positions.GetVertexData() || !Attributes.GetTangentData())
	{
		return Unreadable(Mesh, "has no triangles that the CPU can read: turn on its Allow CPU Access");
	}
	for (uint32 Index = 0; Index < Positions.GetNumVertices(); ++Index)
	{
		const auto Normal = Attributes.VertexTangentZ(Index);
		const FVector2f UV = Attributes.GetNumTexCoords() > 0 ? Attributes.GetVertexUV(Index, 0) : FVector2f(0, 0);
		Out.Surface.Vertices.push_back(
			{Plain(Positions.VertexPosition(Index)), Plain(Normal), Plain(Attributes.VertexTangentX(Index)), Normal.W < 0, {UV.X, UV.Y}});
	}
	return {};
}

sinew::Result<> ReadSection(const UObject& Mesh, const TArray<uint32>& Indices, uint32 First, uint32 Triangles, FSinewSourceMesh& Out)
{
	const int64 End = First + 3 * static_cast<int64>(Triangles);
	if (End > Indices.Num()) return Unreadable(Mesh, "has a section that runs past its indices: import or build it again");
	Out.Surface.Indices.insert(Out.Surface.Indices.end(), Indices.GetData() + First, Indices.GetData() + End);
	Out.SectionTriangles.Add(static_cast<int32>(Triangles));
	return {};
}

sinew::Result<> ReadStatic(UStaticMesh& Mesh, FSinewSourceMesh& Out)
{
	FStaticMeshRenderData* RenderData = Mesh.GetRenderData();
	if (!RenderData || RenderData->LODResources.Num() == 0) return Unreadable(Mesh, "has no geometry: import or build it again");

	FStaticMeshLODResources& Lod = RenderData->LODResources[0];
	TArray<uint32> Indices;
	Lod.IndexBuffer.GetCopy(Indices);
	if (const auto Read = ReadVertices(Mesh, Lod.VertexBuffers, Indices, Out); !Read) return Read;
	for (const FStaticMeshSection& Section : Lod.Sections)
	{
		if (const auto Read = ReadSection(Mesh, Indices, Section.FirstIndex, Section.NumTriangles, Out); !Read) return Read;
		Out.Materials.Add(Mesh.GetMaterial(Section.MaterialIndex));
	}
	return {};
}

/** Keeps each vertex's four strongest bones, by their indices in the skeleton. It is false if any index is out of range. */
bool ReadWeights(const FSkinWeightVertexBuffer& Buffer, const FSkelMeshRenderSection& Section, int32 BoneCount, std::vector<sinew::BoneWeights>& Out)
{
	const size_t End = size_t{Section.BaseVertexIndex} + Section.NumVertices;
	if (End > Out.size() || End > Buffer.GetNumVertices()) return false;
	for (uint32 Vertex = Section.BaseVertexIndex; Vertex < End; ++Vertex)
	{
		sinew::BoneWeights& Kept = Out[Vertex];
		for (uint32 Influence = 0; Influence < Buffer.GetMaxBoneInfluences(); ++Influence)
		{
			const float Weight = Buffer.GetBoneWeight(Vertex, Influence);
			float* const Weakest = std::min_element(std::begin(Kept.weights), std::end(Kept.weights));
			if (Weight <= *Weakest) continue;
			const int32 Slot = static_cast<int32>(Buffer.GetBoneIndex(Vertex, Influence));
			if (!Section.BoneMap.IsValidIndex(Slot) || Section.BoneMap[Slot] >= BoneCount) return false;
			*Weakest = Weight;
			Kept.bones[Weakest - Kept.weights] = Section.BoneMap[Slot];
		}
	}
	return true;
}

/** Lists the bones that have weight, and makes the weights index that list. */
void ReadBones(const FReferenceSkeleton& Skeleton, FSinewSourceMesh& Out)
{
	std::vector<bool> Used(Skeleton.GetNum());
	for (const sinew::BoneWeights& Each : Out.Surface.Weights)
	{
		for (int32 At = 0; At < 4; ++At)
		{
			if (Each.weights[At] > 0) Used[Each.bones[At]] = true;
		}
	}

	// For each bone, the entry of itself or else of its nearest listed ancestor. Parents come before their children.
	std::vector<int32> Entries;
	for (int32 Bone = 0; Bone < Skeleton.GetNum(); ++Bone)
	{
		const int32 Parent = Skeleton.GetParentIndex(Bone), Above = Parent < 0 ? -1 : Entries[Parent];
		Entries.push_back(Used[Bone] ? Out.BoneNames.Num() : Above);
		if (!Used[Bone]) continue;
		Out.BoneNames.Add(Skeleton.GetBoneName(Bone));
		Out.BoneParents.Add(Above);
		Out.BindPoses.Add(FAnimationRuntime::GetComponentSpaceTransformRefPose(Skeleton, Bone));
	}
	for (sinew::BoneWeights& Each : Out.Surface.Weights)
	{
		for (int32 At = 0; At < 4; ++At) Each.bones[At] = static_cast<uint16>(Each.weights[At] > 0 ? Entries[Each.bones[At]] : 0);
	}
}

sinew::Result<> ReadSkeletal(USkeletalMesh& Mesh, bool bNeedsPaint, FSinewSourceMesh& Out)
{
	FSkeletalMeshRenderData* RenderData = Mesh.GetResourceForRendering();
	if (!RenderData || RenderData->LODRenderData.Num() == 0) return Unreadable(Mesh, "has no geometry: import or build it again");

	FSkeletalMeshLODRenderData& Lod = RenderData->LODRenderData[0];
	TArray<uint32> Indices;
	if (Lod.MultiSizeIndexContainer.IsIndexBufferValid()) Lod.MultiSizeIndexContainer.GetIndexBuffer(Indices);
	if (const auto Read = ReadVertices(Mesh, Lod.StaticVertexBuffers, Indices, Out); !Read) return Read;
	Out.Surface.Weights.resize(Out.Surface.Vertices.size());
	for (const FSkelMeshRenderSection& Section : Lod.RenderSections)
	{
		if (Section.bDisabled) continue;
		if (const auto Read = ReadSection(Mesh, Indices, Section.BaseIndex, Section.NumTriangles, Out); !Read) return Read;
		if (!ReadWeights(Lod.SkinWeightVertexBuffer, Section, Mesh.GetRefSkeleton().GetNum(), Out.Surface.Weights))
		{
			return Unreadable(Mesh, "has skin weights that do not fit its vertices or its bones: import it again");
		}
		const TArray<FSkeletalMaterial>& Slots = Mesh.GetMaterials();
		Out.Materials.Add(Slots.IsValidIndex(Section.MaterialIndex) ? Slots[Section.MaterialIndex].MaterialInterface.Get() : nullptr);
	}
	ReadBones(Mesh.GetRefSkeleton(), Out);

	const FColorVertexBuffer& Colours = Lod.StaticVertexBuffers.ColorVertexBuffer;
	if (Colours.GetNumVertices() == Out.Surface.Vertices.size())
	{
		for (uint32 Index = 0; Index < Colours.GetNumVertices(); ++Index) Out.Surface.Paint.push_back(Colours.VertexColor(Index).R / 255.0);
	}
	else if (bNeedsPaint)
	{
		return Unreadable(Mesh, "has no vertex colours: paint it black where it is held and red where it is free, and import them");
	}
	return {};
}

} // namespace

sinew::Result<> FSinewSourceMesh::Read(const USinewSoftBodyAsset& Asset)
{
	if (!Asset.SourceSkeletalMesh) return ReadStatic(*Asset.SourceMesh, *this);
	if (Asset.SourceMesh) return SinewCore::Invalid("it has a Source Mesh and a Source Skeletal Mesh: clear one of them");
	// Unpainted cloth would be pinned all over.
	return ReadSkeletal(*Asset.SourceSkeletalMesh, Asset.Elements.Form != ESinewForm::Solid, *this);
}

#endif
