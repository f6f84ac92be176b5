#pragma once

#include "Engine/EngineTypes.h"

class FPhysScene_Chaos;
class UTickableWorldSubsystem;
struct FCollisionObjectQueryParams;
struct FCollisionShape;
struct FOverlapResult;

class UWorld : public UObject
{
public:
	template <class T> T* GetSubsystem() const { return static_cast<T*>(TestSubsystem); }
	FPhysScene_Chaos* GetPhysicsScene() const { return TestPhysics.get(); }
	float GetGravityZ() const { return TestGravityZ; }
	/** By bounding boxes. */
	bool OverlapMultiByObjectType(TArray<FOverlapResult>& OutOverlaps, const FVector& Pos, const FQuat& Rot,
		const FCollisionObjectQueryParams& ObjectQueryParams, const FCollisionShape& CollisionShape) const;

	FIntVector OriginLocation;

	/** The physics scene's delegate, then the rigid bodies, then the subsystem: the order of Unreal's frame. */
	void TestTick(float Seconds);

	UTickableWorldSubsystem* TestSubsystem = nullptr;
	std::shared_ptr<FPhysScene_Chaos> TestPhysics;
	float TestGravityZ = -980;
	double TestKillZ = -1e6;
};
