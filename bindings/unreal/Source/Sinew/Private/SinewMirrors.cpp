#include "SinewMirrors.h"

#include "CollisionQueryParams.h"
#include "CollisionShape.h"
#include "Components/InstancedStaticMeshComponent.h"
#include "Components/SkeletalMeshComponent.h"
#include "Engine/OverlapResult.h"
#include "Engine/World.h"
#include "PhysicalMaterials/PhysicalMaterial.h"
#include "PhysicsEngine/BodyInstance.h"
#include "PhysicsEngine/BodySetup.h"
#include "SinewGlue.h"
#include "SinewShapes.h"

using namespace SinewGlue;

namespace
{

/** A mirror that is out of reach is kept this long, in s, as a large one is slow to build. */
constexpr double Linger = 3;

/** What is this near a simulating body, in cm, may bear it. */
constexpr double SupportMargin = 20;

bool HasManyBodies(const UPrimitiveComponent& Component)
{
	return Component.IsA<USkeletalMeshComponent>() || Component.IsA<UInstancedStaticMeshComponent>();
}

/** Null unless it is in the physics scene, as a body of its own. */
FBodyInstance* BodyOf(UPrimitiveComponent* Component, int32 Item)
{
	if (!Component) return nullptr;
	FBodyInstance* Body = nullptr;
	if (const auto* Skeletal = Cast<USkeletalMeshComponent>(Component))
	{
		if (Skeletal->Bodies.IsValidIndex(Item)) Body = Skeletal->Bodies[Item];
	}
	else
	{
		Body = Component->GetBodyInstance(NAME_None, false, Item);
	}
	return Body && !Body->WeldParent && Body->IsValidBodyInstance() ? Body : nullptr;
}

FTransform FrameOf(const UPrimitiveComponent& Component, const FBodyInstance& Body)
{
	return HasManyBodies(Component) || Body.IsInstanceSimulatingPhysics() ? Body.GetUnrealWorldTransform() : Component.GetComponentTransform();
}

SinewCore::Motion MotionOf(const UPrimitiveComponent& Component, const FBodyInstance& Body)
{
	const SinewCore::Transform Where = Plain(FrameOf(Component, Body));
	if (!Body.IsInstanceSimulatingPhysics()) return {Where};
	return {Where, Plain(Body.GetUnrealWorldVelocity()), Plain(Body.GetUnrealWorldAngularVelocityInRadians())};
}

} // namespace

FSinewMirrors::FMake FSinewMirrors::FMake::Of(const UPrimitiveComponent& Component, FBodyInstance& Instance)
{
	FMake Make;
	Make.Body = &Instance;
	Make.Scale = Instance.Scale3D;
	if (const UBodySetup* BodySetup = Instance.GetBodySetup())
	{
		Make.Setup = BodySetup;
		// A capsule or a box component changes its size in place.
		Make.Extent = BodySetup->AggGeom.CalcAABB(FTransform::Identity).GetExtent();
	}
	if (const UPhysicalMaterial* Material = Instance.GetSimplePhysicalMaterial()) Make.Friction = Material->Friction;
	Make.Welded = SinewShapes::WeldedTo(Component, Instance).Num();
	Make.bSimulates = Instance.IsInstanceSimulatingPhysics();
	Make.bFalls = Make.bSimulates && Instance.bEnableGravity;
	Make.Mass = Make.bSimulates ? Instance.GetBodyMass() : 0;
	return Make;
}

bool FSinewMirrors::FMake::Matches(const FMake& Other) const
{
	return Body == Other.Body && Setup == Other.Setup && Scale.Equals(Other.Scale) && Extent.Equals(Other.Extent) &&
		Welded == Other.Welded && Mass == Other.Mass && Friction == Other.Friction && bSimulates == Other.bSimulates &&
		bFalls == Other.bFalls;
}

void FSinewMirrors::Refresh(double Elapsed)
{
	for (auto It = Entries.begin(); It != Entries.end();)
	{
		FEntry& Entry = It->second;
		Entry.bNearSoftBody = Scene.IsAttached(Entry.Key);
		Entry.Unseen = Entry.bNearSoftBody ? 0 : Entry.Unseen + Elapsed;
		if (Entry.Unseen < Linger && Follow(Entry))
		{
			++It;
			continue;
		}
		Scene.Remove(Entry.Key);
		It = Entries.erase(It);
	}
}

bool FSinewMirrors::Follow(FEntry& Entry)
{
	UPrimitiveComponent* Component = Entry.Component.Get();
	FBodyInstance* Body = BodyOf(Component, Entry.Item);
	if (!Body) return false;
	if (!Entry.Make.Matches(FMake::Of(*Component, *Body)))
	{
		if (Scene.IsAttached(Entry.Key))
		{
			UE_LOG(LogSinew, Warning, TEXT("%s: its shape, mass or physics changed, which ends its attachments to soft bodies"), *Component->GetPathName());
		}
		Build(Entry, *Component, *Body);
	}
	SinewCore::Mirror& Mirror = *Scene.FindMirror(Entry.Key);
	Mirror.Follow(MotionOf(*Component, *Body));
	return Succeeded(Component, TEXT("Mirror"), Mirror.SetFilter(FilterOf(*Component)));
}

void FSinewMirrors::Cover(const FBox& Box, sinew::Filter Filter)
{
	Search(Box.ExpandBy(Margin), Filter, true);
}

void FSinewMirrors::CoverSupports()
{
	// Adding to a std::map keeps its iterators, and what is added here is not near a soft body.
	for (const auto& Each : Entries)
	{
		const FEntry& Entry = Each.second;
		if (!Entry.bNearSoftBody || !Entry.Make.bSimulates) continue;
		if (const FBodyInstance* Body = BodyOf(Entry.Component.Get(), Entry.Item))
		{
			Search(Body->GetBodyBounds().ExpandBy(SupportMargin), FilterOf(*Entry.Component.Get()), false);
		}
	}
}

void FSinewMirrors::Search(const FBox& Box, sinew::Filter Filter, bool bNearSoftBody)
{
	if (Filter.mask == 0) return;
	TArray<FOverlapResult> Overlaps;
	World.OverlapMultiByObjectType(Overlaps, Box.GetCenter(), FQuat::Identity,
		FCollisionObjectQueryParams(FCollisionObjectQueryParams::InitType::AllObjects), FCollisionShape::MakeBox(Box.GetExtent()));

	// An overlap does not always say which of a component's bodies it is with. Where it does, it knows best: the
	// component's own search goes by its mesh's bounds, and can miss an instance that is scaled up.
	TArray<UPrimitiveComponent*> Components;
	for (const FOverlapResult& Overlap : Overlaps)
	{
		UPrimitiveComponent* Component = Overlap.GetComponent();
		if (!Component) continue;
		const sinew::Filter Other = FilterOf(*Component);
		if (!(Filter.mask & Other.layers) || !(Other.mask & Filter.layers)) continue;
		if (Overlap.ItemIndex >= 0 && Component->IsA<UInstancedStaticMeshComponent>()) Note(BodyOf(Component, Overlap.ItemIndex), bNearSoftBody);
		else Components.AddUnique(Component);
	}

	for (UPrimitiveComponent* Component : Components)
	{
		if (const auto* Skeletal = Cast<USkeletalMeshComponent>(Component))
		{
			for (FBodyInstance* Body : Skeletal->Bodies) Note(Body, bNearSoftBody);
		}
		else if (const auto* Instanced = Cast<UInstancedStaticMeshComponent>(Component))
		{
			for (const int32 Item : Instanced->GetInstancesOverlappingBox(Box, true)) Note(BodyOf(Component, Item), bNearSoftBody);
		}
		else
		{
			Note(Component->GetBodyInstance(NAME_None, true), bNearSoftBody);
		}
	}
}

FSinewMirrors::FEntry* FSinewMirrors::Note(FBodyInstance* Body, bool bNearSoftBody)
{
	UPrimitiveComponent* Component = Body ? Body->OwnerComponent.Get() : nullptr;
	if (!Component) return nullptr;
	const int32 Item = HasManyBodies(*Component) ? Body->InstanceBodyIndex : INDEX_NONE;
	if (BodyOf(Component, Item) != Body) return nullptr;

	FEntry& Entry = Entries[{Component->GetUniqueID(), Item}];
	// The engine gives a destroyed object's id to another.
	if (Entry.Component.Get() != Component)
	{
		Entry.Component = Component;
		Entry.Item = Item;
		Build(Entry, *Component, *Body);
	}
	Entry.Unseen = 0;
	Entry.bNearSoftBody |= bNearSoftBody;
	return &Entry;
}

void FSinewMirrors::Build(FEntry& Entry, UPrimitiveComponent& Component, FBodyInstance& Body)
{
	Scene.Remove(Entry.Key);
	Entry.Make = FMake::Of(Component, Body);

	SinewCore::MirrorDesc Desc;
	Desc.Start = MotionOf(Component, Body);
	Desc.Shapes = SinewShapes::Read(Component, Body, FrameOf(Component, Body));
	Desc.Friction = Entry.Make.Friction;
	Desc.Filter = FilterOf(Component);
	if (Entry.Make.bSimulates)
	{
		Desc.Dynamics = SinewCore::MassProperties{Entry.Make.Mass, Plain(Body.GetMassSpaceLocal()), Plain(Body.GetBodyInertiaTensor()), Entry.Make.bFalls};
	}

	sinew::Result<> Built;
	Entry.Key = Scene.AddMirror(Desc, Built);
	if (Built && !Desc.Shapes.empty()) return;
	const char* Cause = Built ? "it has no sphere, box, capsule, convex or triangle collision" : Built.error().message();
	UE_LOG(LogSinew, Warning, TEXT("%s: soft bodies can pass through it: %s"), *Component.GetPathName(), UTF8_TO_TCHAR(Cause));
}

void FSinewMirrors::Push()
{
	for (const auto& Each : Entries)
	{
		const FEntry& Entry = Each.second;
		FBodyInstance* Body = Entry.Make.bSimulates ? BodyOf(Entry.Component.Get(), Entry.Item) : nullptr;
		if (!Body) continue;
		// Even an impulse of zero would wake the body.
		const SinewCore::Push Due = Scene.FindMirror(Entry.Key)->GetPush();
		if (!ToEngine(Due.Linear).IsNearlyZero()) Body->AddImpulse(ToEngine(Due.Linear), false);
		if (!ToEngine(Due.Angular).IsNearlyZero()) Body->AddAngularImpulseInRadians(ToEngine(Due.Angular), false);
	}
}

SinewCore::Key FSinewMirrors::Require(UPrimitiveComponent& Component, FName BoneName)
{
	FEntry* Entry = Note(Component.GetBodyInstance(BoneName, true), true);
	return Entry && Follow(*Entry) ? Entry->Key : 0;
}

UPrimitiveComponent* FSinewMirrors::ComponentOf(SinewCore::Key Key) const
{
	for (const auto& Each : Entries)
	{
		if (Each.second.Key == Key) return Each.second.Component.Get();
	}
	return nullptr;
}
