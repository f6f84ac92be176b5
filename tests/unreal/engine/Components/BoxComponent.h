#pragma once

#include "Components/PrimitiveComponent.h"

class UBoxComponent : public UPrimitiveComponent
{
public:
	using Super = UBoxComponent;
	UBoxComponent(const FObjectInitializer&) {}
	FVector GetUnscaledBoxExtent() const { return BoxExtent; }
	void SetBoxExtent(FVector Extent) { BoxExtent = Extent; }

private:
	FVector BoxExtent = {32, 32, 32};
};
