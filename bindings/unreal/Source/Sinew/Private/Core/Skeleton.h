// The bones that lead a body. Each takes a point x of the scaled mesh at rest to the world:
//
//     Character * Bone * inverse(Bind) * (x / the body's scale)
#pragma once

#include "Core/Clock.h"
#include "Core/Space.h"

#include <array>
#include <vector>

namespace SinewCore
{

struct RestBone
{
	/** In the unscaled mesh's space. */
	Transform Bind;
	/** Negative for none. */
	int32_t Parent = -1;
};

class Skeleton
{
public:
	using Matrix = std::array<double, 12>;

	/** It starts in its bind pose. */
	Skeleton(const std::vector<RestBone>& Bones, const Pose& Start, Vector Scale);

	/** Before each frame, with each bone in the character's space. A transform that is not finite is ignored. */
	void Follow(const Pose& Where, Vector Scale) { Character.Follow(Where, AxesIn(Scale)); }
	void FollowBone(size_t Index, const Transform& Local) { Joints[Index].Posed.Follow(LocalPoseIn(Local), AxesIn(Local.Scale)); }

	const Pose& Where() const { return Character.Path.Where(); }
	void Teleport(const Pose& From, const Pose& To) { Character.Path.Teleport(From, To); }

	/** The matrices for the end of a step. */
	const std::vector<Matrix>& Aim(const Frame& Now, uint32_t Index);

private:
	struct ScaledMover
	{
		void Follow(const Pose& Where, Vec3 NewScale);

		Mover Path;
		Vec3 Scale;
	};

	struct Joint
	{
		Pose Bind;
		Vec3 BindScale;
		ScaledMover Posed;
	};

	Vec3 BodyScale;
	ScaledMover Character;
	std::vector<Joint> Joints;
	std::vector<Matrix> Matrices;
	/** How far it has come from its bind pose to the character's, from 0 to 1. */
	double Share = 0;
};

} // namespace SinewCore
