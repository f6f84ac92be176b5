#pragma once

#include "CoreMinimal.h"
#include "Engine/DeveloperSettings.h"
#include "SinewSolverTypes.h"
#include "SinewSettings.generated.h"

/** Project Settings > Plugins > Sinew. A world reads them when it gets its first soft body. */
UCLASS(Config = Engine, DefaultConfig, meta = (DisplayName = "Sinew"))
class SINEW_API USinewSettings : public UDeveloperSettings
{
	GENERATED_BODY()

public:
	/** Soft bodies take fixed steps at this rate, and are drawn between them. */
	UPROPERTY(Config, EditAnywhere, Category = "Time", meta = (ClampMin = "10", ClampMax = "1000"))
	int32 StepsPerSecond = 60;

	/** In a frame that is longer than this many steps, soft bodies slow down. */
	UPROPERTY(Config, EditAnywhere, Category = "Time", meta = (ClampMin = "1", ClampMax = "100"))
	int32 MaxStepsPerFrame = 4;

	/** A step is cut into more parts, up to this many, after one that did not converge. Each count needs its own factors. */
	UPROPERTY(Config, EditAnywhere, Category = "Time")
	ESinewSubsteps MaxSubsteps = ESinewSubsteps::One;

	/** Above zero, a step instead gets as many parts as fit in this much computing, so that runs differ. */
	UPROPERTY(Config, EditAnywhere, Category = "Time", meta = (ClampMin = "0", Units = "ms"))
	double StepBudget = 0;

	/** The most jobs that Sinew gives the task graph at once. Zero is one for each worker, and one for the game thread. */
	UPROPERTY(Config, EditAnywhere, Category = "Threads", meta = (ClampMin = "0", ClampMax = "256"))
	int32 MaxJobs = 0;

	/** Collision this near a soft body is mirrored. Anything that covers more in one frame can pass through the body. */
	UPROPERTY(Config, EditAnywhere, Category = "Collision", meta = (ClampMin = "1", Units = "cm"))
	double MirrorMargin = 200;

	virtual FName GetCategoryName() const override { return FName(TEXT("Plugins")); }
};
