// Rigid bodies, their shapes, and queries.
#include "Chaos/TriangleMeshImplicitObject.h"
#include "CollisionShape.h"
#include "Engine/HitResult.h"
#include "Engine/OverlapResult.h"
#include "Engine/World.h"
#include "LandscapeHeightfieldCollisionComponent.h"
#include "PhysicsEngine/BodySetup.h"

namespace
{

FVector Abs(const FVector& V) { return {std::abs(V.X), std::abs(V.Y), std::abs(V.Z)}; }

template <class Element> Element Moved(Element Copy, const FVector& Scale)
{
	Copy.TestPlace = {Copy.TestPlace.GetRotation(), Copy.TestPlace.GetLocation() * Scale};
	return Copy;
}

FBox Around(const FKShapeElem& Element, double X, double Y, double Z)
{
	return FBox({-X, -Y, -Z}, {X, Y, Z}).TransformBy(Element.TestPlace);
}

} // namespace

FKSphereElem FKSphereElem::GetFinalScaled(const FVector& Scale3D, const FTransform&) const
{
	FKSphereElem Out = Moved(*this, Scale3D);
	Out.Radius *= std::min({Abs(Scale3D).X, Abs(Scale3D).Y, Abs(Scale3D).Z});
	return Out;
}

FKBoxElem FKBoxElem::GetFinalScaled(const FVector& Scale3D, const FTransform&) const
{
	FKBoxElem Out = Moved(*this, Scale3D);
	Out.X *= Abs(Scale3D).X, Out.Y *= Abs(Scale3D).Y, Out.Z *= Abs(Scale3D).Z;
	return Out;
}

FKSphylElem FKSphylElem::GetFinalScaled(const FVector& Scale3D, const FTransform&) const
{
	FKSphylElem Out = Moved(*this, Scale3D);
	Out.Radius *= std::max(Abs(Scale3D).X, Abs(Scale3D).Y), Out.Length *= Abs(Scale3D).Z;
	return Out;
}

FBox FKAggregateGeom::CalcAABB(const FTransform& Transform) const
{
	FBox Out;
	for (const auto& Each : SphereElems) Out += Around(Each, Each.Radius, Each.Radius, Each.Radius);
	for (const auto& Each : BoxElems) Out += Around(Each, Each.X / 2, Each.Y / 2, Each.Z / 2);
	for (const auto& Each : SphylElems) Out += Around(Each, Each.Radius, Each.Radius, Each.Radius + Each.Length / 2);
	for (const auto& Each : ConvexElems)
	{
		for (const FVector& Point : Each.VertexData) Out += Each.TestPlace.TransformPosition(Point);
	}
	return Out.TransformBy(Transform);
}

FBox FBodyInstance::GetBodyBounds() const
{
	FBox Local;
	if (const auto* Tile = Cast<ULandscapeHeightfieldCollisionComponent>(OwnerComponent.Get()))
	{
		const double Side = Tile->CollisionSizeQuads * Tile->CollisionScale;
		Local = FBox({0, 0, -256}, {Side, Side, 256});
	}
	if (TestSetup)
	{
		Local = TestSetup->AggGeom.CalcAABB(FTransform::Identity);
		for (const auto& Mesh : TestSetup->TriMeshGeometries)
		{
			for (const auto& Point : Mesh->TestParticles.TestPoints) Local += FVector(Point[0], Point[1], Point[2]);
		}
	}
	return Local.TransformBy({TestPlace.GetRotation(), TestPlace.GetLocation(), Scale3D});
}

void FBodyInstance::AddImpulse(const FVector& Impulse, bool bVelChange)
{
	check(bSimulatePhysics && !bVelChange);
	TestVelocity = TestVelocity + Impulse * (1.0 / TestMass);
	++TestImpulses;
}

void FBodyInstance::AddAngularImpulseInRadians(const FVector& Impulse, bool bVelChange)
{
	check(bSimulatePhysics && !bVelChange);
	const FQuat Principal = TestPlace.GetRotation() * TestMassSpace.GetRotation();
	TestSpin = TestSpin + Principal.RotateVector(Principal.Inverse().RotateVector(Impulse) / TestMoments);
	++TestImpulses;
}

void FBodyInstance::TestIntegrate(double Seconds, double GravityZ)
{
	const FVector Centre = TestPlace.TransformPosition(TestMassSpace.GetLocation());
	if (bEnableGravity) TestVelocity.Z += GravityZ * Seconds;
	if (Centre.Z + TestVelocity.Z * Seconds < TestFloor) TestVelocity = {0, 0, (TestFloor - Centre.Z) / Seconds}, TestSpin = {};
	FQuat Turn = TestPlace.GetRotation();
	if (TestSpin.Size() > 0) Turn = FQuat(TestSpin * (1 / TestSpin.Size()), TestSpin.Size() * Seconds) * Turn;
	TestPlace = {Turn, Centre + TestVelocity * Seconds - Turn.RotateVector(TestMassSpace.GetLocation())};
}

void UPrimitiveComponent::SetCollisionProfileName(FName Profile, bool)
{
	if (Profile == TEXT("NoCollision")) TestEnabled = ECollisionEnabled::NoCollision;
	else check(Profile == TEXT("PhysicsActor")), TestType = ECC_PhysicsBody;
}

FBodyInstance* UPrimitiveComponent::GetBodyInstance(FName, bool bGetWelded, int32) const
{
	return bGetWelded && BodyInstance.WeldParent ? BodyInstance.WeldParent : const_cast<FBodyInstance*>(&BodyInstance);
}

void UPrimitiveComponent::OnRegister()
{
	USceneComponent::OnRegister();
	for (FBodyInstance* Body : TestBodies())
	{
		Body->OwnerComponent = this;
		Body->TestInScene = ShouldCreatePhysicsState();
	}
}

void UPrimitiveComponent::OnUpdateTransform(EUpdateTransformFlags, ETeleportType)
{
	BodyInstance.TestPlace = {GetComponentTransform().GetRotation(), GetComponentLocation()};
	BodyInstance.Scale3D = GetComponentTransform().GetScale3D();
}

void UPrimitiveComponent::TestShift(const FVector& Offset)
{
	USceneComponent::TestShift(Offset);
	for (FBodyInstance* Body : TestBodies()) Body->TestPlace = Body->TestPlace * FTransform(Offset);
}

bool ULandscapeHeightfieldCollisionComponent::LineTraceComponent(FHitResult& OutHit, const FVector Start, const FVector End, const FCollisionQueryParams&)
{
	const FTransform& Where = GetComponentTransform();
	const FVector From = Where.InverseTransformPosition(Start);
	const double Side = CollisionSizeQuads * CollisionScale, Height = TestHeight(From.X, From.Y);
	OutHit.Location = Where.TransformPosition({From.X, From.Y, Height});
	return From.X > 0 && From.X < Side && From.Y > 0 && From.Y < Side && From.Z > Height && Height > Where.InverseTransformPosition(End).Z;
}

bool UWorld::OverlapMultiByObjectType(TArray<FOverlapResult>& OutOverlaps, const FVector& Pos, const FQuat&,
	const FCollisionObjectQueryParams&, const FCollisionShape& CollisionShape) const
{
	const FBox Box(Pos - CollisionShape.TestExtent, Pos + CollisionShape.TestExtent);
	for (UObject* Object : StandIn::Objects)
	{
		auto* Component = Cast<UPrimitiveComponent>(Object);
		if (!IsValid(Component) || Component->GetWorld() != this) continue;
		for (const FBodyInstance* Body : Component->TestBodies())
		{
			if (Body->TestInScene && Body->GetBodyBounds().Intersect(Box)) OutOverlaps.Add({Component, Component->bMultiBodyOverlap ? Body->InstanceBodyIndex : INDEX_NONE});
		}
	}
	return OutOverlaps.Num() > 0;
}
