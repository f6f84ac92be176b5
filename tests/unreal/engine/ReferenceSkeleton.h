#pragma once

#include "CoreMinimal.h"

struct FReferenceSkeleton
{
	int32 GetNum() const { return TestNames.Num(); }
	FName GetBoneName(const int32 BoneIndex) const { return TestNames[BoneIndex]; }
	int32 GetParentIndex(const int32 BoneIndex) const { return TestParents[BoneIndex]; }

	TArray<FName> TestNames;
	TArray<int32> TestParents;
	/** In the mesh's space. */
	TArray<FTransform> TestPose;
};
