#pragma once

#include "Components/PrimitiveComponent.h"

class USkinnedMeshComponent : public UPrimitiveComponent
{
public:
	int32 GetBoneIndex(FName BoneName) const
	{
		const auto Found = std::find(TestBones.begin(), TestBones.end(), BoneName);
		return Found == TestBones.end() ? int32(INDEX_NONE) : int32(Found - TestBones.begin());
	}
	FTransform GetBoneTransform(int32 BoneIndex, const FTransform& LocalToWorld) const { return TestPose[BoneIndex] * LocalToWorld; }

	TArray<FName> TestBones;
	/** In the component's space. */
	TArray<FTransform> TestPose;
};
