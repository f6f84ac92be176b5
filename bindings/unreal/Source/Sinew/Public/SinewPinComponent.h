#pragma once

#include "CoreMinimal.h"
#include "Components/BoxComponent.h"
#include "SinewPinComponent.generated.h"

/**
 * When play begins, it takes hold of what its box covers of its actor's soft bodies, and that part then goes
 * wherever the pin goes. It feels no force back.
 */
UCLASS(ClassGroup = Physics, meta = (BlueprintSpawnableComponent, DisplayName = "Sinew Pin"))
class SINEW_API USinewPinComponent : public UBoxComponent
{
	GENERATED_BODY()

public:
	USinewPinComponent(const FObjectInitializer& ObjectInitializer) : Super(ObjectInitializer)
	{
		SetCollisionProfileName(FName(TEXT("NoCollision")));
		SetGenerateOverlapEvents(false);
	}
};
