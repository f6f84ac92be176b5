#pragma once

#include "CoreMinimal.h"

struct FCollisionQueryParams
{
	FCollisionQueryParams(FName, bool /*bTraceComplex*/) {}
};

struct FCollisionObjectQueryParams
{
	enum InitType { AllObjects };
	FCollisionObjectQueryParams(InitType) {}
};
