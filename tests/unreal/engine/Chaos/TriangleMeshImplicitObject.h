#pragma once

#include "CoreMinimal.h"

#include <array>

namespace Chaos
{

template <class T> using TVec3 = std::array<T, 3>;

struct FTrimeshIndexBuffer
{
	bool RequiresLargeIndices() const { return TestLarge.Num() > 0; }
	const TArray<TVec3<int32>>& GetLargeIndexBuffer() const { return TestLarge; }
	const TArray<TVec3<uint16>>& GetSmallIndexBuffer() const { return TestSmall; }

	TArray<TVec3<int32>> TestLarge;
	TArray<TVec3<uint16>> TestSmall;
};

struct FTriangleMeshImplicitObject
{
	struct ParticlesType
	{
		uint32 Size() const { return TestPoints.Num(); }
		const TVec3<float>& GetX(int32 Index) const { return TestPoints[Index]; }

		TArray<TVec3<float>> TestPoints;
	};

	const ParticlesType& Particles() const { return TestParticles; }
	const FTrimeshIndexBuffer& Elements() const { return TestElements; }

	ParticlesType TestParticles;
	FTrimeshIndexBuffer TestElements;
};

} // namespace Chaos
