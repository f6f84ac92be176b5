#pragma once

#include "CoreMinimal.h"

struct FCollisionShape
{
	static FCollisionShape MakeBox(const FVector& BoxHalfExtent) { return {BoxHalfExtent}; }

	FVector TestExtent;
};
