#pragma once

#include "CoreMinimal.h"
#include "SinewTypes.h"
#include "Subsystems/WorldSubsystem.h"
#include "SinewSubsystem.generated.h"

class FPhysScene_Chaos;
class FSinewSimulation;

/**
 * Steps a game world's soft bodies just before the engine's physics, and draws them and sends their events after it.
 * The engine's own traces do not see soft bodies, so it has queries for them.
 */
UCLASS()
class SINEW_API USinewSubsystem : public UTickableWorldSubsystem
{
	GENERATED_BODY()

public:
	/** Fills the world with air, in cm/s and kg per cubic metre. It has none until then. A change wakes every body. */
	UFUNCTION(BlueprintCallable, Category = "Sinew")
	bool SetWind(FVector Velocity, double AirDensity = 1.2);

	/** Finds the first point of any soft body between Start and End. */
	UFUNCTION(BlueprintCallable, Category = "Sinew")
	bool LineTraceSoftBodies(FVector Start, FVector End, FSinewHit& OutHit);

	UFUNCTION(BlueprintCallable, Category = "Sinew")
	bool FindClosestSoftBody(FVector Location, double MaxDistance, FSinewHit& OutHit);

	UFUNCTION(BlueprintCallable, Category = "Sinew")
	TArray<USinewSoftBodyComponent*> SphereOverlapSoftBodies(FVector Center, double Radius);

	/** This goes through the whole world, so it is for a debug display. */
	UFUNCTION(BlueprintCallable, Category = "Sinew")
	FSinewStats GetStats();

	virtual void Deinitialize() override;
	virtual void Tick(float DeltaTime) override;
	virtual TStatId GetStatId() const override;

protected:
	virtual bool DoesSupportWorldType(const EWorldType::Type WorldType) const override;

private:
	friend class FSinewBody;

	/** Makes the simulation on first use, so a world with no soft body costs nothing. Logs why if it cannot. */
	TSharedPtr<FSinewSimulation> RequireSimulation(const UObject* Asker);
	void OnPhysicsPreTick(FPhysScene_Chaos* PhysicsScene, float DeltaTime);
	void EndSimulation();

	TSharedPtr<FSinewSimulation> Simulation;
};
