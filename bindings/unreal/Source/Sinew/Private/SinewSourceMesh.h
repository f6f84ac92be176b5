#pragma once

#include "CoreMinimal.h"
#include "Core/Surface.h"
#include "SinewSoftBodyAsset.h"

#if WITH_EDITOR

/** What cooking takes from the first LOD of a static or a skeletal mesh. */
struct FSinewSourceMesh
{
	/** The asset must have a mesh of one kind or the other. */
	sinew::Result<> Read(const USinewSoftBodyAsset& Asset);

	SinewCore::RenderMesh Surface;
	TArray<int32> SectionTriangles;
	TArray<TObjectPtr<UMaterialInterface>> Materials;

	/** Only the bones that move a vertex, so that a character need have no others. */
	TArray<FName> BoneNames;
	TArray<int32> BoneParents;
	TArray<FTransform> BindPoses;
};

#endif
