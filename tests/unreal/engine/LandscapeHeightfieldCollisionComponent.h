#pragma once

#include "Components/PrimitiveComponent.h"

class ULandscapeHeightfieldCollisionComponent : public UPrimitiveComponent
{
public:
	/** Only along its own Z. */
	bool LineTraceComponent(FHitResult& OutHit, const FVector Start, const FVector End, const FCollisionQueryParams&) override;

	int32 CollisionSizeQuads = 0;
	float CollisionScale = 1;

	/** In the tile's own units. A hole is NaN. */
	std::function<double(double X, double Y)> TestHeight;
};
