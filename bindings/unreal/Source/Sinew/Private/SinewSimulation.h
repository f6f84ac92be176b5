#pragma once

#include "CoreMinimal.h"
#include "Async/Async.h"
#include "SinewMirrors.h"
#include "SinewTypes.h"

class FSinewBody;

/** The soft bodies of one world, and its frame. The subsystem owns it. */
class FSinewSimulation
{
public:
	/** Logs why, and gives null, if it cannot be made. */
	static TSharedPtr<FSinewSimulation> Create(UWorld& InWorld, const UObject* Asker);
	explicit FSinewSimulation(UWorld& InWorld) : World(InWorld) {}
	~FSinewSimulation();

	/** The scene, told where the world's origin is now. */
	SinewCore::Scene& GetScene();
	FSinewMirrors& GetMirrors() { return *Mirrors; }

	void Add(SinewCore::Key Key, const TSharedPtr<FSinewBody>& Body) { Bodies[Key] = Body; }
	void Remove(SinewCore::Key Key);
	USinewSoftBodyComponent* SoftBodyOf(SinewCore::Key Key) const;

	/** Before the engine's physics. It runs none of the game's code. If it fails, the simulation cannot go on. */
	bool Simulate(double Elapsed);
	/** After the engine's physics. The game's code runs during it, and may add and destroy anything. */
	void Present();

	FSinewStats GetStats();

private:
	void StartBackgroundWork();
	UPrimitiveComponent* ComponentOf(SinewCore::Key Key) const;
	/** Each culprit is named once, as it would otherwise be in every step. */
	static void Complain(void* Context, SinewCore::Key Culprit, const char* Message);

	UWorld& World;
	std::unique_ptr<SinewCore::Scene> Scene;
	std::unique_ptr<FSinewMirrors> Mirrors;
	std::map<SinewCore::Key, TWeakPtr<FSinewBody>> Bodies;
	TArray<SinewCore::Key> Culprits;
	/** Factors that the thread pool is building for torn bodies. */
	std::vector<TFuture<void>> Building;
};
