// The life of objects, components and actors, and the frame.
#include "Components/PrimitiveComponent.h"
#include "Engine/World.h"
#include "GameFramework/Actor.h"
#include "Physics/Experimental/PhysScene_Chaos.h"
#include "Subsystems/WorldSubsystem.h"

#include <utility>

using StandIn::Objects;

UObject::UObject()
{
	Slot = static_cast<uint32>(std::find(Objects.begin(), Objects.end(), nullptr) - Objects.begin());
	if (Slot == Objects.size()) Objects.emplace_back();
	Objects[Slot] = this;
}

void StandIn::CollectGarbage()
{
	for (UObject* Object : Objects)
	{
		if (auto* Component = Cast<USceneComponent>(Object)) Component->TestParent = Component->GetAttachParent();
	}
	for (UObject*& Object : Objects)
	{
		if (Object && !IsValid(Object)) delete std::exchange(Object, nullptr);
	}
}

void UActorComponent::DestroyComponent()
{
	if (HasBegunPlay()) EndPlay(EEndPlayReason::Destroyed);
	bRegistered = false;
	MarkAsGarbage();
}

void USceneComponent::GetChildrenComponents(bool bIncludeAllDescendants, TArray<USceneComponent*>& Children) const
{
	for (UObject* Object : Objects)
	{
		auto* Other = Cast<USceneComponent>(Object);
		if (IsValid(Other) && (bIncludeAllDescendants ? Other->IsAttachedTo(this) : Other->TestParent == this)) Children.Add(Other);
	}
}

void USceneComponent::TestMove(const FTransform& Where, ETeleportType Teleport)
{
	const FTransform Old = std::exchange(ComponentToWorld, Where);
	OnUpdateTransform(EUpdateTransformFlags::None, Teleport);
	TArray<USceneComponent*> Children;
	GetChildrenComponents(false, Children);
	for (USceneComponent* Child : Children)
	{
		const FTransform Own = Child->ComponentToWorld;
		const FQuat Turn = Where.GetRotation() * Old.GetRotation().Inverse() * Own.GetRotation();
		Child->TestMove({Turn, Where.TransformPosition(Old.InverseTransformPosition(Own.GetLocation())), Own.GetScale3D()}, Teleport);
	}
	if (TestOnMoved) TestOnMoved();
}

bool AActor::CheckStillInWorld()
{
	return RootComponent->GetComponentLocation().Z >= GetWorld()->TestKillZ || !Destroy();
}

bool AActor::Destroy()
{
	TArray<UActorComponent*> Components;
	GetComponents(Components);
	for (UActorComponent* Component : Components) Component->DestroyComponent();
	MarkAsGarbage();
	return true;
}

void UWorld::TestTick(float Seconds)
{
	TestPhysics->OnPhysScenePreTick.Broadcast(TestPhysics.get(), Seconds);
	for (UObject* Object : Objects)
	{
		auto* Component = Cast<UPrimitiveComponent>(Object);
		if (!IsValid(Component) || Component->GetWorld() != this) continue;
		for (FBodyInstance* Body : Component->TestBodies())
		{
			if (!Body->bSimulatePhysics) continue;
			Body->TestIntegrate(Seconds, TestGravityZ);
			if (Body == &Component->BodyInstance) Component->SetWorldLocationAndRotation(Body->TestPlace.GetLocation(), Body->TestPlace.GetRotation());
		}
	}
	if (TestSubsystem) TestSubsystem->Tick(Seconds);
}
