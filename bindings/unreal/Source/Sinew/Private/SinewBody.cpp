#include "SinewBody.h"

#include "Components/SkinnedMeshComponent.h"
#include "Core/Invalid.h"
#include "Engine/World.h"
#include "GameFramework/Actor.h"
#include "SinewCharacter.h"
#include "SinewGlue.h"
#include "SinewLoadedModel.h"
#include "SinewPinComponent.h"
#include "SinewSimulation.h"
#include "SinewSoftBodyAsset.h"
#include "SinewSoftBodyComponent.h"
#include "SinewSubsystem.h"

using namespace SinewGlue;
using SinewCore::Invalid;

TSharedPtr<FSinewBody> FSinewBody::Start(USinewSoftBodyComponent& Owner)
{
	USinewSubsystem* Subsystem = Owner.GetWorld() ? Owner.GetWorld()->GetSubsystem<USinewSubsystem>() : nullptr;
	if (!Subsystem || !Owner.Asset)
	{
		Report(&Owner, TEXT("Start"), Subsystem ? "it has no Asset" : "soft bodies run only in a game world");
		return nullptr;
	}

	const TSharedPtr<FSinewBody> Out = MakeShared<FSinewBody>();
	const TSharedPtr<FSinewSimulation> Shared = Subsystem->RequireSimulation(&Owner);
	if (Shared.IsValid()) Out->Loaded = FSinewLoadedModel::Of(*Owner.Asset);
	if (!Out->Loaded.IsValid()) return nullptr;

	USkinnedMeshComponent* Wearer = nullptr;
	if (Out->Loaded->BoneNames.Num() > 0)
	{
		Wearer = SinewCharacter::Above(Owner);
		if (!Wearer) Report(&Owner, TEXT("Start"), "its asset has bones: attach it to a skeletal mesh component, and then call Restart Body");
		if (!Wearer || !Succeeded(&Owner, TEXT("Start"), SinewCharacter::CheckBones(*Wearer, Out->Loaded->BoneNames))) return nullptr;
	}

	SinewCore::BodyDesc Desc;
	Desc.Where = Plain(Wearer ? Wearer->GetComponentTransform() : Owner.GetComponentTransform());
	Desc.Damping = {Owner.Asset->AirDamping, Owner.Asset->InternalDamping};
	Desc.Friction = Owner.Friction;
	Desc.Filter = FilterOf(Owner);
	Desc.bSelfCollision = Owner.bSelfCollision;
	Desc.bCanSleep = Owner.bCanSleep;
	Desc.Solver = static_cast<SinewSolver>(Owner.Solver);
	Desc.Integrator = static_cast<SinewIntegrator>(Owner.Integrator);
	Desc.bSettled = Owner.bStartSettled;
	Desc.Iterations = Owner.MaxIterations;
	Desc.Tolerance = Owner.Tolerance;
	Desc.Drag = Owner.Drag;
	Desc.Lift = Owner.Lift;
	Desc.bHasGas = Owner.bHasGas;
	Desc.Pressure = Owner.Pressure;
	Desc.MaxPieces = Owner.MaxPieces;
	Desc.MaxModes = Owner.MaxModes;
	TArray<USinewPinComponent*> ActorPins;
	if (Owner.GetOwner()) Owner.GetOwner()->GetComponents(ActorPins);
	for (USinewPinComponent* Pin : ActorPins) Desc.Pins.push_back(Out->Enlist(*Pin));

	const auto Added = Shared->GetScene().AddBody(*Out->Loaded->Model, Desc);
	if (!Succeeded(&Owner, TEXT("Start"), Added)) return nullptr;
	Out->Component = &Owner;
	Out->Simulation = Shared;
	Out->Key = *Added;
	Out->Placed = Out->GetScene().Places.PoseIn(Plain(Owner.GetComponentTransform()));
	Out->Character = Wearer;
	if (Wearer) Out->GetBody().TakeBones(Out->Loaded->Model->GetBones());
	Shared->Add(*Added, Out);

	for (const SinewCore::PinBox& Box : Desc.Pins)
	{
		if (Out->GetBody().HasPin(Box.Key)) continue;
		// A pin that is not this body's child may be meant for another.
		if (const USinewPinComponent* Pin = Out->Pins[Box.Key].Get(); Pin && Pin->IsAttachedTo(&Owner))
		{
			UE_LOG(LogSinew, Warning, TEXT("%s: its box holds no free node: move it onto the body, or make it larger than a cell"), *Pin->GetPathName());
		}
		Out->Pins.erase(Box.Key);
	}
	Out->Sections.Create(Owner, Out->Loaded->Model->Rest(), Out->Loaded->Sections);
	return Out;
}

void FSinewBody::Stop()
{
	if (const TSharedPtr<FSinewSimulation> Shared = Simulation.Pin()) Shared->Remove(Key);
	Simulation.Reset();
}

SinewCore::Scene& FSinewBody::GetScene() const
{
	return Simulation.Pin()->GetScene();
}

SinewCore::PinBox FSinewBody::Enlist(USinewPinComponent& Pin)
{
	Pins[++LastPinKey] = &Pin;
	return {LastPinKey, Plain(Pin.GetComponentTransform()), Plain(Pin.GetUnscaledBoxExtent())};
}

sinew::Result<> FSinewBody::AddPin(USinewPinComponent* Pin)
{
	if (!IsValid(Pin)) return Invalid("the pin is None, or was destroyed");
	for (const auto& Each : Pins)
	{
		if (Each.second.Get() == Pin) return Invalid("that pin holds the body already");
	}
	const auto Added = GetBody().AddPin(Enlist(*Pin));
	if (!Added) Pins.erase(LastPinKey);
	return Added;
}

sinew::Result<uint64_t> FSinewBody::KeyOf(const USinewPinComponent* Pin) const
{
	if (!IsValid(Pin)) return Invalid("the pin is None, or was destroyed");
	const auto Found = std::find_if(Pins.begin(), Pins.end(), [&](const auto& Each) { return Each.second.Get() == Pin; });
	if (Found == Pins.end()) return Invalid("that pin does not hold the body");
	return uint64_t{Found->first};
}

sinew::Result<> FSinewBody::RemovePin(USinewPinComponent* Pin)
{
	const auto Found = KeyOf(Pin);
	if (!Found) return Found.error();
	const auto Removed = GetBody().RemovePin(*Found);
	if (Removed) Pins.erase(*Found);
	return Removed;
}

sinew::Result<SinewCore::Vector> FSinewBody::GetPinReaction(const USinewPinComponent* Pin) const
{
	const auto Found = KeyOf(Pin);
	if (!Found) return Found.error();
	return GetBody().GetPinReaction(*Found);
}

sinew::Result<sinew::AttachmentId> FSinewBody::Attach(UPrimitiveComponent* Other, FName BoneName, const SinewCore::Spring& Joint, bool bCollide)
{
	if (!IsValid(Other)) return Invalid("the other component is None, or was destroyed");
	SinewCore::Scene& Scene = GetScene();
	const auto* Soft = Cast<USinewSoftBodyComponent>(Other);
	if (!Soft) return Scene.Attach(Key, Simulation.Pin()->GetMirrors().Require(*Other, BoneName), Joint, bCollide);

	const FSinewBody* OtherBody = Soft->FindBody();
	if (!OtherBody || &OtherBody->GetScene() != &Scene) return Invalid("the other soft body is not running in this world");
	return Scene.Attach(Key, OtherBody->Key, Joint, bCollide);
}

void FSinewBody::OnMoved(bool bTeleports)
{
	if (!Component.IsValid()) return;
	const SinewCore::Pose Now = GetScene().Places.PoseIn(Plain(Component->GetComponentTransform()));
	// What is worn goes with its character, wherever its own component is.
	const bool bIsWorn = Character.IsValid();
	const SinewCore::Pose From = bIsWorn ? GetBody().GetBones()->Where() : Placed;
	const SinewCore::Pose To = bIsWorn ? GetScene().Places.PoseIn(Plain(Character->GetComponentTransform())) : Now;
	if (!bIsPlacing && (bTeleports || IsFree()) && !SinewCore::IsSame(From, To))
	{
		if (!Succeeded(Component.Get(), TEXT("Teleport"), GetBody().Teleport(From, To))) return;
		Draw();
	}
	Placed = Now;
}

void FSinewBody::FollowCharacter()
{
	SinewCore::Skeleton* Bones = GetBody().GetBones();
	if (!Bones) return;
	const TCHAR* Call = TEXT("Follow Bones");
	const bool bIsWorn = Character.IsValid() && Component->IsAttachedTo(Character.Get());
	if (bIsWorn && Succeeded(Component.Get(), Call, SinewCharacter::Lead(*Character.Get(), Loaded->BoneNames, GetScene().Places, *Bones))) return;
	Character = nullptr;
	Succeeded(Component.Get(), Call, GetBody().ReleaseBones());
}

void FSinewBody::Prepare(double Seconds)
{
	if (!Component.IsValid()) return;
	SinewCore::Body& Body = GetBody();
	Body.MoveBase(Plain(Component->GetComponentTransform()));
	for (auto It = Pins.begin(); It != Pins.end();)
	{
		if (const USinewPinComponent* Pin = It->second.Get())
		{
			Body.MovePin((It++)->first, Plain(Pin->GetComponentTransform()));
			continue;
		}
		Succeeded(Component.Get(), TEXT("Remove Pin"), Body.RemovePin(It->first));
		It = Pins.erase(It);
	}

	FollowCharacter();
	sinew::Filter Filter = FilterOf(*Component.Get());
	if (Character.IsValid()) Filter = SinewCharacter::InsideCapsule(*Character.Get(), Filter);
	Succeeded(Component.Get(), TEXT("Step"), Body.SetFilter(Filter));
	const SinewCore::Extents Reach = Body.GetReach(Seconds);
	Simulation.Pin()->GetMirrors().Cover(FBox(ToEngine(Reach.Min), ToEngine(Reach.Max)), Filter);
}

void FSinewBody::Present()
{
	if (Component.IsValid() && IsFree())
	{
		const SinewCore::Transform Where = GetBody().GetPlacement();
		TGuardValue<bool> Placing(bIsPlacing, true);
		// As the engine does for a component that simulates physics.
		if (Component->GetAttachParent()) Component->DetachFromComponent(FDetachmentTransformRules::KeepWorldTransform);
		if (Component.IsValid()) Component->SetWorldLocationAndRotation(ToEngine(Where.Location), ToEngine(Where.Turn));
		AActor* Actor = Component.IsValid() ? Component->GetOwner() : nullptr;
		if (Actor && Actor->GetRootComponent() == Component.Get()) Actor->CheckStillInWorld();
	}

	if (!Component.IsValid()) Stop();
	if (IsRunning()) Draw();
}

void FSinewBody::Draw()
{
	if (auto Taken = GetBody().TakeTornSkin(Loaded->Sections))
	{
		Torn = std::move(Taken);
		Sections.Create(*Component.Get(), Torn->Mesh, Torn->Sections);
	}
	const SinewCore::RenderMesh& Rest = Torn ? Torn->Mesh : Loaded->Model->Rest();
	const auto Changed = GetBody().Draw(Plain(Component->GetComponentTransform()));
	if (!Succeeded(Component.Get(), TEXT("Draw"), Changed)) Stop();
	else if (*Changed) Sections.Update(*Component.Get(), Rest, Torn ? Torn->Sections : Loaded->Sections, GetBody().Drawn());
}
