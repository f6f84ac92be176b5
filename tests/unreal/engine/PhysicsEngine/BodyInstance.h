#pragma once

#include "UObject/WeakObjectPtrTemplates.h"

class UBodySetup;
class UPhysicalMaterial;
class UPrimitiveComponent;

struct FBodyInstance
{
	bool IsValidBodyInstance() const { return TestInScene; }
	bool IsInstanceSimulatingPhysics() const { return bSimulatePhysics; }
	UBodySetup* GetBodySetup() const { return TestSetup; }
	UPhysicalMaterial* GetSimplePhysicalMaterial() const { return TestMaterial; }
	FBox GetBodyBounds() const;
	FTransform GetUnrealWorldTransform() const { return TestPlace; }
	FVector GetUnrealWorldVelocity() const { return TestVelocity; }
	FVector GetUnrealWorldAngularVelocityInRadians() const { return TestSpin; }
	float GetBodyMass() const { return TestMass; }
	FVector GetBodyInertiaTensor() const { return TestMoments; }
	FTransform GetMassSpaceLocal() const { return TestMassSpace; }
	void AddImpulse(const FVector& Impulse, bool bVelChange);
	void AddAngularImpulseInRadians(const FVector& Impulse, bool bVelChange);

	TWeakObjectPtr<UPrimitiveComponent> OwnerComponent;
	FBodyInstance* WeldParent = nullptr;
	int32 InstanceBodyIndex = INDEX_NONE;
	FVector Scale3D = {1, 1, 1};
	uint8 bSimulatePhysics : 1 = false;
	uint8 bEnableGravity : 1 = true;

	/** Semi-implicit Euler. The only contact is with a level floor, which the centre of mass stays above. */
	void TestIntegrate(double Seconds, double GravityZ);

	bool TestInScene = false;
	UBodySetup* TestSetup = nullptr;
	UPhysicalMaterial* TestMaterial = nullptr;
	FTransform TestPlace, TestMassSpace;
	FVector TestVelocity, TestSpin, TestMoments = {1, 1, 1};
	float TestMass = 1;
	double TestFloor = -HUGE_VAL;
	int32 TestImpulses = 0;
};
