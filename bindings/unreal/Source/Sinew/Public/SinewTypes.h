#pragma once

#include "CoreMinimal.h"
#include "SinewTypes.generated.h"

class USinewSoftBodyComponent;

/** Names a spring that pulls a soft body towards a target. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewGrab
{
	GENERATED_BODY()

	UPROPERTY()
	uint64 Id = 0;
};

/** Names a joint from a soft body to another, or to a simulating component. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewAttachment
{
	GENERATED_BODY()

	UPROPERTY()
	uint64 Id = 0;
};

/** A point on a soft body's deformed surface. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewHit
{
	GENERATED_BODY()

	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	TObjectPtr<USinewSoftBodyComponent> SoftBody = nullptr;

	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	FVector Location = FVector::ZeroVector;

	/** Out of the body. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	FVector Normal = FVector::ZeroVector;

	/** From where the query starts, in cm. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	double Distance = 0;
};

/** What a world's soft bodies cost. */
USTRUCT(BlueprintType)
struct SINEW_API FSinewStats
{
	GENERATED_BODY()

	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	int32 SoftBodies = 0;

	/** How many of the engine's bodies are near enough to be mirrored. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	int32 MirroredBodies = 0;

	/** How many steps the last frame took. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	int32 Steps = 0;

	/** How many parts those steps were cut into, in all. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	int32 Substeps = 0;

	/** The wall time of those steps. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	double Milliseconds = 0;

	/** What the native library holds for this world. */
	UPROPERTY(BlueprintReadOnly, Category = "Sinew")
	int64 MemoryBytes = 0;
};
