#include "SinewSubsystem.h"

#include "Engine/World.h"
#include "Physics/Experimental/PhysScene_Chaos.h"
#include "SinewGlue.h"
#include "SinewSimulation.h"
#include "SinewSoftBodyComponent.h"
#include "Stats/Stats.h"

using namespace SinewGlue;

DECLARE_STATS_GROUP(TEXT("Sinew"), STATGROUP_Sinew, STATCAT_Advanced);
DECLARE_CYCLE_STAT(TEXT("Mirror and step"), STAT_SinewSimulate, STATGROUP_Sinew);

namespace
{

bool ReadHit(const FSinewSimulation& Simulation, const SinewCore::Hit& Found, FSinewHit& Out)
{
	Out.SoftBody = Simulation.SoftBodyOf(Found.Soft);
	if (!Out.SoftBody) return false;
	Out.Location = ToEngine(Found.Point);
	Out.Normal = ToEngine(Found.Normal);
	Out.Distance = Found.Distance;
	return true;
}

} // namespace

bool USinewSubsystem::DoesSupportWorldType(const EWorldType::Type WorldType) const
{
	return WorldType == EWorldType::Game || WorldType == EWorldType::PIE;
}

TSharedPtr<FSinewSimulation> USinewSubsystem::RequireSimulation(const UObject* Asker)
{
	if (Simulation.IsValid()) return Simulation;
	FPhysScene_Chaos* PhysicsScene = GetWorld()->GetPhysicsScene();
	if (!PhysicsScene || !IsInitialized())
	{
		Report(Asker, TEXT("Start"), "its world has no physics scene, or has ended");
		return nullptr;
	}
	Simulation = FSinewSimulation::Create(*GetWorld(), Asker);
	// This comes after the game has moved things, and has the time that the engine's physics is about to take.
	if (Simulation.IsValid()) PhysicsScene->OnPhysScenePreTick.AddUObject(this, &USinewSubsystem::OnPhysicsPreTick);
	return Simulation;
}

void USinewSubsystem::EndSimulation()
{
	FPhysScene_Chaos* PhysicsScene = GetWorld() ? GetWorld()->GetPhysicsScene() : nullptr;
	if (PhysicsScene) PhysicsScene->OnPhysScenePreTick.RemoveAll(this);
	Simulation.Reset();
}

void USinewSubsystem::Deinitialize()
{
	EndSimulation();
	Super::Deinitialize();
}

void USinewSubsystem::OnPhysicsPreTick(FPhysScene_Chaos*, float DeltaTime)
{
	SCOPE_CYCLE_COUNTER(STAT_SinewSimulate);
	if (Simulation.IsValid() && DeltaTime >= 0 && !Simulation->Simulate(DeltaTime)) EndSimulation();
}

void USinewSubsystem::Tick(float DeltaTime)
{
	Super::Tick(DeltaTime);
	if (const TSharedPtr<FSinewSimulation> Held = Simulation) Held->Present();
}

TStatId USinewSubsystem::GetStatId() const
{
	RETURN_QUICK_DECLARE_CYCLE_STAT(USinewSubsystem, STATGROUP_Sinew);
}

bool USinewSubsystem::SetWind(FVector Velocity, double AirDensity)
{
	const TSharedPtr<FSinewSimulation> Shared = RequireSimulation(this);
	return Shared.IsValid() && Succeeded(this, TEXT("Set Wind"), Shared->GetScene().SetWind(Plain(Velocity), AirDensity));
}

bool USinewSubsystem::LineTraceSoftBodies(FVector Start, FVector End, FSinewHit& OutHit)
{
	OutHit = FSinewHit();
	if (!Simulation.IsValid()) return false;
	const auto Found = Simulation->GetScene().Trace(Plain(Start), Plain(End));
	return Succeeded(this, TEXT("Line Trace Soft Bodies"), Found) && ReadHit(*Simulation, *Found, OutHit);
}

bool USinewSubsystem::FindClosestSoftBody(FVector Location, double MaxDistance, FSinewHit& OutHit)
{
	OutHit = FSinewHit();
	if (!Simulation.IsValid()) return false;
	const auto Found = Simulation->GetScene().FindClosest(Plain(Location), MaxDistance);
	return Succeeded(this, TEXT("Find Closest Soft Body"), Found) && ReadHit(*Simulation, *Found, OutHit);
}

TArray<USinewSoftBodyComponent*> USinewSubsystem::SphereOverlapSoftBodies(FVector Center, double Radius)
{
	TArray<USinewSoftBodyComponent*> Out;
	if (!Simulation.IsValid()) return Out;
	const auto Found = Simulation->GetScene().Overlap(Plain(Center), Radius);
	if (!Succeeded(this, TEXT("Sphere Overlap Soft Bodies"), Found)) return Out;
	for (const SinewCore::Key Key : *Found)
	{
		if (USinewSoftBodyComponent* Soft = Simulation->SoftBodyOf(Key)) Out.Add(Soft);
	}
	return Out;
}

FSinewStats USinewSubsystem::GetStats()
{
	return Simulation.IsValid() ? Simulation->GetStats() : FSinewStats();
}
