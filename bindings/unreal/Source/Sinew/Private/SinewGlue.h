// The log, and copies between the engine's types and those of Core/, which have the same axes and units.
#pragma once

#include "CoreMinimal.h"
#include "Core/Model.h"

class UObject;
class UPrimitiveComponent;
struct FSinewElements;
struct FSinewReduction;

DECLARE_LOG_CATEGORY_EXTERN(LogSinew, Log, All);

namespace SinewGlue
{

/** Logs an error with the object's path. */
void Report(const UObject* Culprit, const TCHAR* Call, const char* Cause);

/** Reports a failure, and says whether there was none. */
bool Succeeded(const UObject* Culprit, const TCHAR* Call, const sinew::Result<>& Outcome);

/** One layer for each collision channel. Two things meet if each blocks the other, as in the engine. */
sinew::Filter FilterOf(const UPrimitiveComponent& Component);

/** The library's job hook, and the most jobs that it is to be given at once. */
void RunOnTaskGraph(void* Context, uint32_t Count, SinewJob Job, void* Data);
uint32_t JobCount();

SinewCore::Formulation FormulationOf(const FSinewElements& Elements, const FSinewReduction& Reduction, const TArray<FTransform>& BindPoses, const TArray<int32>& BoneParents);

template <class EngineVector> SinewCore::Vector Plain(const EngineVector& V) { return {V.X, V.Y, V.Z}; }

inline SinewCore::Transform Plain(const FTransform& T)
{
	const FQuat Q = T.GetRotation();
	return {Plain(T.GetLocation()), {Q.X, Q.Y, Q.Z, Q.W}, Plain(T.GetScale3D())};
}

inline FVector ToEngine(SinewCore::Vector V) { return FVector(V.X, V.Y, V.Z); }
inline FQuat ToEngine(SinewCore::Rotation R) { return FQuat(R.X, R.Y, R.Z, R.W).GetNormalized(); }

} // namespace SinewGlue
