#pragma once

#include "ReferenceSkeleton.h"

class FAnimationRuntime
{
public:
	static FTransform GetComponentSpaceTransformRefPose(const FReferenceSkeleton& RefSkeleton, int32 BoneIndex) { return RefSkeleton.TestPose[BoneIndex]; }
};
