#pragma once

#include "CoreMinimal.h"
#include "GameFramework/Actor.h"
#include "SinewSoftBodyComponent.h"
#include "SinewSoftBodyActor.generated.h"

/** A soft body to place in a level. */
UCLASS(ComponentWrapperClass, meta = (DisplayName = "Sinew Soft Body Actor"))
class SINEW_API ASinewSoftBodyActor : public AActor
{
	GENERATED_BODY()

public:
	ASinewSoftBodyActor()
	{
		SoftBody = CreateDefaultSubobject<USinewSoftBodyComponent>(TEXT("SoftBody"));
		RootComponent = SoftBody.Get();
	}

	UPROPERTY(VisibleAnywhere, BlueprintReadOnly, Category = "Sinew")
	TObjectPtr<USinewSoftBodyComponent> SoftBody;
};
