#pragma once

#include "Components/SceneComponent.h"
#include "PhysicsEngine/BodyInstance.h"

class UMaterialInterface;
struct FCollisionQueryParams;
struct FHitResult;

class UPrimitiveComponent : public USceneComponent
{
public:
	virtual ECollisionEnabled::Type GetCollisionEnabled() const { return TestEnabled; }
	virtual ECollisionChannel GetCollisionObjectType() const { return TestType; }
	virtual ECollisionResponse GetCollisionResponseToChannel(ECollisionChannel Channel) const { return TestIgnored.Contains(Channel) ? ECR_Ignore : ECR_Block; }
	virtual void SetCollisionProfileName(FName Profile, bool bUpdateOverlaps = true);
	void SetGenerateOverlapEvents(bool) {}
	virtual bool ShouldCreatePhysicsState() const { return TestEnabled != ECollisionEnabled::NoCollision; }
	virtual FBodyInstance* GetBodyInstance(FName BoneName = NAME_None, bool bGetWelded = true, int32 Index = INDEX_NONE) const;
	virtual UBodySetup* GetBodySetup() { return BodyInstance.TestSetup; }
	virtual bool LineTraceComponent(FHitResult&, const FVector, const FVector, const FCollisionQueryParams&) { return false; }
	virtual UMaterialInterface* GetMaterial(int32 Index) const { return TestMaterials.IsValidIndex(Index) ? TestMaterials[Index] : nullptr; }

	virtual void AddForce(FVector, FName = NAME_None, bool = false) {}
	virtual void AddImpulse(FVector, FName = NAME_None, bool = false) {}
	virtual void AddImpulseAtLocation(FVector, FVector, FName = NAME_None) {}
	virtual void WakeRigidBody(FName = NAME_None) {}
	virtual float GetMass() const { return BodyInstance.TestMass; }

	FBodyInstance BodyInstance;
	bool bMultiBodyOverlap = false;

	virtual TArray<FBodyInstance*> TestBodies() { return {&BodyInstance}; }
	void TestShift(const FVector& Offset) override;

	ECollisionEnabled::Type TestEnabled = ECollisionEnabled::QueryAndPhysics;
	ECollisionChannel TestType = ECC_WorldStatic;
	TArray<ECollisionChannel> TestIgnored;
	TArray<UMaterialInterface*> TestMaterials;

protected:
	void OnRegister() override;
	void OnUpdateTransform(EUpdateTransformFlags, ETeleportType) override;
};
