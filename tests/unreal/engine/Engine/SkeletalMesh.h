#pragma once

#include "Engine/SkinnedAssetCommon.h"
#include "ReferenceSkeleton.h"

class FSkeletalMeshRenderData;

class USkeletalMesh : public UObject
{
public:
	FSkeletalMeshRenderData* GetResourceForRendering() const { return TestRenderData.get(); }
	FReferenceSkeleton& GetRefSkeleton() { return TestSkeleton; }
	TArray<FSkeletalMaterial>& GetMaterials() { return TestMaterials; }

	std::shared_ptr<FSkeletalMeshRenderData> TestRenderData;
	FReferenceSkeleton TestSkeleton;
	TArray<FSkeletalMaterial> TestMaterials;
};
