#include "SinewShapes.h"

#include "Chaos/TriangleMeshImplicitObject.h"
#include "CollisionQueryParams.h"
#include "Components/PrimitiveComponent.h"
#include "Engine/HitResult.h"
#include "LandscapeHeightfieldCollisionComponent.h"
#include "PhysicsEngine/BodyInstance.h"
#include "PhysicsEngine/BodySetup.h"
#include "SinewGlue.h"

#include <limits>

using namespace SinewGlue;

namespace
{

using FSinewShapeList = std::vector<SinewCore::Shape>;

bool Collides(const FKShapeElem& Element) { return CollisionEnabledHasPhysics(Element.GetCollisionEnabled()); }

// The engine has its own rules for scaling each primitive, so it is asked.
void AddSimple(const FKAggregateGeom& Geometry, const FVector& Scale, const FTransform& Place, FSinewShapeList& Out)
{
	for (const FKSphereElem& Element : Geometry.SphereElems)
	{
		const FKSphereElem Scaled = Element.GetFinalScaled(Scale, FTransform::Identity);
		if (Collides(Element)) Out.push_back({SinewCore::Sphere{Scaled.Radius}, Plain(Scaled.GetTransform() * Place)});
	}
	for (const FKBoxElem& Element : Geometry.BoxElems)
	{
		const FKBoxElem Scaled = Element.GetFinalScaled(Scale, FTransform::Identity);
		if (Collides(Element)) Out.push_back({SinewCore::Box{{Scaled.X, Scaled.Y, Scaled.Z}}, Plain(Scaled.GetTransform() * Place)});
	}
	for (const FKSphylElem& Element : Geometry.SphylElems)
	{
		const FKSphylElem Scaled = Element.GetFinalScaled(Scale, FTransform::Identity);
		if (Collides(Element)) Out.push_back({SinewCore::Capsule{Scaled.Radius, Scaled.Length}, Plain(Scaled.GetTransform() * Place)});
	}
	for (const FKConvexElem& Element : Geometry.ConvexElems)
	{
		SinewCore::Hull Hull;
		for (const FVector& Point : Element.VertexData) Hull.Points.push_back(Plain(Element.GetTransform().TransformPosition(Point) * Scale));
		if (Collides(Element)) Out.push_back({std::move(Hull), Plain(Place)});
	}
}

template <class IndexBuffer> void AddIndices(const IndexBuffer& Buffer, std::vector<uint32_t>& Out)
{
	for (const auto& Triangle : Buffer)
	{
		for (int32 Corner = 0; Corner < 3; ++Corner) Out.push_back(static_cast<uint32_t>(Triangle[Corner]));
	}
}

void AddComplex(const UBodySetup& Setup, const FVector& Scale, const FTransform& Place, FSinewShapeList& Out)
{
	for (const auto& Geometry : Setup.TriMeshGeometries)
	{
		if (!Geometry.IsValid()) continue;
		SinewCore::Triangles Mesh;
		for (int32 Index = 0; Index < static_cast<int32>(Geometry->Particles().Size()); ++Index)
		{
			const auto& Point = Geometry->Particles().GetX(Index);
			Mesh.Points.push_back({Point[0] * Scale.X, Point[1] * Scale.Y, Point[2] * Scale.Z});
		}
		const Chaos::FTrimeshIndexBuffer& Elements = Geometry->Elements();
		if (Elements.RequiresLargeIndices()) AddIndices(Elements.GetLargeIndexBuffer(), Mesh.Indices);
		else AddIndices(Elements.GetSmallIndexBuffer(), Mesh.Indices);
		Out.push_back({std::move(Mesh), Plain(Place)});
	}
}

void AddSetup(const UBodySetup* Setup, const FVector& Scale, const FTransform& Place, FSinewShapeList& Out)
{
	if (!Setup) return;
	if (Setup->GetCollisionTraceFlag() == CTF_UseComplexAsSimple) AddComplex(*Setup, Scale, Place, Out);
	else AddSimple(Setup->AggGeom, Scale, Place, Out);
}

// A packaged game has no heights to read, so each one is traced. That finds the holes too.
SinewCore::Terrain SampleLandscape(ULandscapeHeightfieldCollisionComponent& Tile)
{
	// In the tile's own units: past the range of a landscape's heights, and enough to stay inside its edges.
	constexpr double Reach = 257, Inset = 1e-4;
	const FTransform Where = Tile.GetComponentTransform();
	const FVector Scale = Where.GetScale3D();
	const int32 Quads = Tile.CollisionSizeQuads;
	const auto Along = [&](int32 Sample) { return (Sample + (Sample < Quads ? Inset : -Inset)) * Tile.CollisionScale; };

	SinewCore::Terrain Out = {static_cast<uint32_t>(Quads + 1), Tile.CollisionScale * Scale.X, Tile.CollisionScale * Scale.Y, {}};
	const FCollisionQueryParams Params(FName(TEXT("Sinew")), false);
	for (int32 I = 0; I <= Quads; ++I)
	{
		for (int32 J = 0; J <= Quads; ++J)
		{
			const FVector Above = Where.TransformPosition(FVector(Along(I), Along(J), Reach));
			const FVector Below = Where.TransformPosition(FVector(Along(I), Along(J), -Reach));
			FHitResult Hit;
			const bool bHit = Tile.LineTraceComponent(Hit, Above, Below, Params);
			Out.Heights.push_back(bHit ? Where.InverseTransformPosition(Hit.Location).Z * Scale.Z : std::numeric_limits<double>::quiet_NaN());
		}
	}
	return Out;
}

} // namespace

TArray<UPrimitiveComponent*> SinewShapes::WeldedTo(const UPrimitiveComponent& Component, const FBodyInstance& Body)
{
	TArray<USceneComponent*> Children;
	Component.GetChildrenComponents(true, Children);
	TArray<UPrimitiveComponent*> Welded;
	for (USceneComponent* Child : Children)
	{
		UPrimitiveComponent* Part = Cast<UPrimitiveComponent>(Child);
		if (Part && Part->BodyInstance.WeldParent == &Body && FilterOf(*Part).layers != 0) Welded.Add(Part);
	}
	return Welded;
}

std::vector<SinewCore::Shape> SinewShapes::Read(UPrimitiveComponent& Component, FBodyInstance& Body, const FTransform& Frame)
{
	if (auto* Tile = Cast<ULandscapeHeightfieldCollisionComponent>(&Component)) return {SinewCore::Shape{SampleLandscape(*Tile)}};

	FSinewShapeList Out;
	AddSetup(Body.GetBodySetup(), Body.Scale3D, FTransform::Identity, Out);
	const FTransform Back = FTransform(Frame.GetRotation(), Frame.GetLocation()).Inverse();
	for (UPrimitiveComponent* Part : WeldedTo(Component, Body))
	{
		const FTransform Where = Part->GetComponentTransform();
		AddSetup(Part->GetBodySetup(), Where.GetScale3D(), FTransform(Where.GetRotation(), Where.GetLocation()) * Back, Out);
	}
	return Out;
}
