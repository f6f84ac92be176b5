// Reads the collision of the engine's bodies.
#pragma once

#include "CoreMinimal.h"
#include "Core/Shape.h"

class UPrimitiveComponent;
struct FBodyInstance;

namespace SinewShapes
{

/** The components whose shapes the engine has made a part of the body. */
TArray<UPrimitiveComponent*> WeldedTo(const UPrimitiveComponent& Component, const FBodyInstance& Body);

/** The body's shapes with its scale applied, placed in `Frame`, which is where the body is now. */
std::vector<SinewCore::Shape> Read(UPrimitiveComponent& Component, FBodyInstance& Body, const FTransform& Frame);

} // namespace SinewShapes
