#pragma once

#include "CoreMinimal.h"
#include "Core/Scene.h"
#include "UObject/WeakObjectPtrTemplates.h"

class UPrimitiveComponent;
class UWorld;
struct FBodyInstance;

/**
 * Keeps a mirror of each of the engine's bodies that is near a soft one, and of what those stand on. It keeps no
 * pointer into the engine that it follows without a check, so anything may be destroyed between two calls.
 */
class FSinewMirrors
{
public:
	FSinewMirrors(UWorld& InWorld, SinewCore::Scene& InScene, double InMargin) : World(InWorld), Scene(InScene), Margin(InMargin) {}

	/** Begins a frame: drops the mirrors that are gone, changed or long out of reach, and moves the others. */
	void Refresh(double Elapsed);
	/** Mirrors all that is within the margin of the box, and meets the filter. */
	void Cover(const FBox& Box, sinew::Filter Filter);
	/** Mirrors what the simulating bodies that Cover has found can stand on. */
	void CoverSupports();
	/** Ends a frame: gives the engine's bodies what the soft ones did to them. */
	void Push();

	/** Mirrors one body now. Gives zero if the component has none. */
	SinewCore::Key Require(UPrimitiveComponent& Component, FName BoneName);
	UPrimitiveComponent* ComponentOf(SinewCore::Key Key) const;
	int32 Num() const { return static_cast<int32>(Entries.size()); }

private:
	/** What a mirror was built from. It is built again when any of this changes. The addresses are only compared. */
	struct FMake
	{
		const void* Body = nullptr;
		const void* Setup = nullptr;
		FVector Scale = FVector::ZeroVector, Extent = FVector::ZeroVector;
		int32 Welded = 0;
		float Mass = 0, Friction = 0;
		bool bSimulates = false, bFalls = false;

		static FMake Of(const UPrimitiveComponent& Component, FBodyInstance& Instance);
		bool Matches(const FMake& Other) const;
	};

	struct FEntry
	{
		TWeakObjectPtr<UPrimitiveComponent> Component;
		/** The bone's body or the instance, or INDEX_NONE. */
		int32 Item = INDEX_NONE;
		FMake Make;
		SinewCore::Key Key = 0;
		/** How long since it was last found, in s. */
		double Unseen = 0;
		bool bNearSoftBody = false;
	};

	void Search(const FBox& Box, sinew::Filter Filter, bool bNearSoftBody);
	FEntry* Note(FBodyInstance* Body, bool bNearSoftBody);
	void Build(FEntry& Entry, UPrimitiveComponent& Component, FBodyInstance& Body);
	bool Follow(FEntry& Entry);

	UWorld& World;
	SinewCore::Scene& Scene;
	double Margin;
	/** By the component's unique id and the item. */
	std::map<std::pair<uint32, int32>, FEntry> Entries;
};
