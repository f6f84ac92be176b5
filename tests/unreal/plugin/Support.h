#pragma once

#include "Engine/StaticMesh.h"
#include "Engine/World.h"
#include "Meshes.h"
#include "PhysicsEngine/BodySetup.h"
#include "Runner.h"
#include "SinewPinComponent.h"
#include "SinewSoftBodyActor.h"
#include "SinewSoftBodyAsset.h"
#include "SinewSubsystem.h"

/** In cm/s^2. */
constexpr double G = 980;

/** Starts the module in a plugin folder of its own, which has `Library` or, if that is empty, none. */
void StartPlugin(const std::string& Library);

/** Takes the oldest warning or error, which must have these words. One that no test takes fails the test. */
#define EXPECT_LOGGED(...) ExpectLogged({__VA_ARGS__}, __FILE__, __LINE__)
void ExpectLogged(std::initializer_list<const char*> Words, const char* File, int Line);

UStaticMesh* NewStaticMesh(const SinewCore::RenderMesh& Source);
/** As the Details panel does after a change. */
void Edited(UObject* Object);
/** Cooked, of the density of water. */
USinewSoftBodyAsset* NewBoxAsset(SinewCore::Vector Size = {20, 20, 20}, int32 Resolution = 2, double Young = 1e6, uint32 Cuts = 1);
UBodySetup* NewBoxSetup(FVector Size);

/** The box around what a component draws, in world space. */
FBox DrawnBox(const USinewSoftBodyComponent* Soft);

struct FLevel
{
	explicit FLevel(EWorldType::Type Type = EWorldType::PIE);
	~FLevel() { End(); }

	/** Registered, but not yet playing. */
	USinewSoftBodyComponent* Place(USinewSoftBodyAsset* Asset, const FTransform& Where);
	USinewSoftBodyComponent* Spawn(USinewSoftBodyAsset* Asset, FVector Location);
	/** A child of `Parent` in its actor, or with none, of no actor. */
	USinewPinComponent* AddPin(USceneComponent* Parent, FVector Location, FVector Extent);
	UPrimitiveComponent* AddBox(FVector Size, FVector Location);
	/** Its top is at Z = 0. */
	UPrimitiveComponent* AddFloor() { return AddBox({2000, 2000, 100}, {0, 0, -50}); }
	/** A 20 cm cube that simulates. */
	UPrimitiveComponent* AddCrate(float Mass, FVector Location);

	template <class T> T* Add(T* Component, const FTransform& Where)
	{
		Component->TestWorld = World;
		Component->TestMove(Where);
		Component->RegisterComponent();
		return Component;
	}

	/** Collects garbage after each frame. */
	void Run(double Seconds, float Frame = 1.0f / 60);
	/** Ends the subsystem before the components, which is the harder order. */
	void End();

	UWorld* World;
	USinewSubsystem* Sinew = nullptr;
};
