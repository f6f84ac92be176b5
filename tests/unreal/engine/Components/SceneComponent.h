#pragma once

#include "Engine/EngineTypes.h"

class AActor;

class UActorComponent : public UObject
{
public:
	AActor* GetOwner() const { return TestOwner; }
	bool IsRegistered() const { return bRegistered; }
	bool HasBegunPlay() const { return bHasBegunPlay; }
	void SetCanEverAffectNavigation(bool) {}
	virtual void BeginPlay() { bHasBegunPlay = true; }
	virtual void EndPlay(const EEndPlayReason::Type) { bHasBegunPlay = false; }
	void RegisterComponent() { OnRegister(); }
	void DestroyComponent();

	AActor* TestOwner = nullptr;

protected:
	virtual void OnRegister() { bRegistered = true; }

private:
	bool bRegistered = false, bHasBegunPlay = false;
};

class USceneComponent : public UActorComponent
{
public:
	const FTransform& GetComponentTransform() const { return ComponentToWorld; }
	FVector GetComponentLocation() const { return ComponentToWorld.GetLocation(); }
	virtual FVector GetComponentVelocity() const { return {}; }
	USceneComponent* GetAttachParent() const { return IsValid(TestParent) ? TestParent : nullptr; }
	bool IsAttachedTo(const USceneComponent* Other) const { return GetAttachParent() && (TestParent == Other || TestParent->IsAttachedTo(Other)); }
	void GetChildrenComponents(bool bIncludeAllDescendants, TArray<USceneComponent*>& Children) const;
	virtual void DetachFromComponent(const FDetachmentTransformRules&) { TestParent = nullptr; }
	void SetWorldLocationAndRotation(FVector Location, const FQuat& Rotation) { TestMove({Rotation, Location, ComponentToWorld.GetScale3D()}); }

	/** Takes its children along. */
	void TestMove(const FTransform& Where, ETeleportType Teleport = ETeleportType::None);
	/** As a shift of the world's origin does: with no callback. */
	virtual void TestShift(const FVector& Offset) { ComponentToWorld = ComponentToWorld * FTransform(Offset); }

	USceneComponent* TestParent = nullptr;
	/** Stands for the overlap events that a move can send. */
	std::function<void()> TestOnMoved;

protected:
	virtual void OnUpdateTransform(EUpdateTransformFlags, ETeleportType) {}

private:
	FTransform ComponentToWorld;
};
