#pragma once

#include "Components/PrimitiveComponent.h"

class UInstancedStaticMeshComponent : public UPrimitiveComponent
{
public:
	~UInstancedStaticMeshComponent() { for (FBodyInstance* Body : TestInstances) delete Body; }
	FBodyInstance* GetBodyInstance(FName, bool, int32 Index) const override { return TestInstances.IsValidIndex(Index) ? TestInstances[Index] : nullptr; }
	/** It ignores the scale of each instance. */
	virtual TArray<int32> GetInstancesOverlappingBox(const FBox& Box, bool /*bBoxInWorldSpace*/ = true) const
	{
		TArray<int32> Found;
		for (const FBodyInstance* Body : TestInstances)
		{
			FBodyInstance Unscaled = *Body;
			Unscaled.Scale3D = {1, 1, 1};
			if (Unscaled.GetBodyBounds().Intersect(Box)) Found.Add(Body->InstanceBodyIndex);
		}
		return Found;
	}
	TArray<FBodyInstance*> TestBodies() override { return TestInstances; }

	TArray<FBodyInstance*> TestInstances;
};
