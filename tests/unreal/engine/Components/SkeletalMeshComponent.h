#pragma once

#include "Components/SkinnedMeshComponent.h"

class USkeletalMeshComponent : public USkinnedMeshComponent
{
public:
	~USkeletalMeshComponent() { for (FBodyInstance* Body : Bodies) delete Body; }
	FBodyInstance* GetBodyInstance(FName BoneName, bool, int32) const override
	{
		for (int32 Index = 0; Index < Bodies.Num(); ++Index)
		{
			if (BoneName == NAME_None || BoneName == TestBones[Index]) return Bodies[Index];
		}
		return nullptr;
	}
	TArray<FBodyInstance*> TestBodies() override { return Bodies; }

	TArray<FBodyInstance*> Bodies;
};
