#pragma once

#include "CoreMinimal.h"

class UPrimitiveComponent;

struct FOverlapResult
{
	UPrimitiveComponent* GetComponent() const { return TestComponent; }

	UPrimitiveComponent* TestComponent;
	int32 ItemIndex;
};
