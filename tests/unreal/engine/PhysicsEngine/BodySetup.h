#pragma once

#include "Engine/EngineTypes.h"

namespace Chaos
{
struct FTriangleMeshImplicitObject;
}

struct FKShapeElem
{
	ECollisionEnabled::Type GetCollisionEnabled() const { return TestEnabled; }
	FTransform GetTransform() const { return TestPlace; }

	FTransform TestPlace;
	ECollisionEnabled::Type TestEnabled = ECollisionEnabled::QueryAndPhysics;
};

struct FKSphereElem : FKShapeElem
{
	FKSphereElem GetFinalScaled(const FVector& Scale3D, const FTransform& RelativeTM) const;
	float Radius = 1;
};

struct FKBoxElem : FKShapeElem
{
	FKBoxElem GetFinalScaled(const FVector& Scale3D, const FTransform& RelativeTM) const;
	float X = 1, Y = 1, Z = 1;
};

struct FKSphylElem : FKShapeElem
{
	FKSphylElem GetFinalScaled(const FVector& Scale3D, const FTransform& RelativeTM) const;
	float Radius = 1, Length = 1;
};

struct FKConvexElem : FKShapeElem
{
	TArray<FVector> VertexData;
};

struct FKAggregateGeom
{
	FBox CalcAABB(const FTransform& Transform) const;

	TArray<FKSphereElem> SphereElems;
	TArray<FKBoxElem> BoxElems;
	TArray<FKSphylElem> SphylElems;
	TArray<FKConvexElem> ConvexElems;
};

enum ECollisionTraceFlag : int { CTF_UseSimpleAndComplex, CTF_UseComplexAsSimple };

class UBodySetup : public UObject
{
public:
	ECollisionTraceFlag GetCollisionTraceFlag() const { return CollisionTraceFlag; }

	FKAggregateGeom AggGeom;
	ECollisionTraceFlag CollisionTraceFlag = CTF_UseSimpleAndComplex;
	TArray<TSharedPtr<Chaos::FTriangleMeshImplicitObject>> TriMeshGeometries;
};
