#include "Core/Skeleton.h"

namespace SinewCore
{
namespace
{

/** A body that was put in any other pose within one step would be flung about. */
constexpr double BlendSeconds = 0.2;

} // namespace

Skeleton::Skeleton(const std::vector<RestBone>& Bones, const Pose& Start, Vector Scale)
	: BodyScale(AxesIn(Scale)), Character{Mover(Start), BodyScale}, Matrices(Bones.size())
{
	for (const RestBone& Each : Bones)
	{
		const Pose Bind = LocalPoseIn(Each.Bind);
		const Vec3 BindScale = AxesIn(Each.Bind.Scale);
		Joints.push_back({Bind, BindScale, {Mover(Bind), BindScale}});
	}
}

void Skeleton::ScaledMover::Follow(const Pose& Where, Vec3 NewScale)
{
	if (!IsFinite(Where) || !IsFinite(NewScale)) return;
	Path.Follow(Where);
	Scale = NewScale;
}

const std::vector<Skeleton::Matrix>& Skeleton::Aim(const Frame& Now, uint32_t Index)
{
	Share = std::min(Share + Now.Step / BlendSeconds, 1.0);
	Character.Path.Aim(Now, Index);
	const Pose& Root = Character.Path.Goal();
	for (size_t At = 0; At < Joints.size(); ++At)
	{
		Joint& Each = Joints[At];
		Each.Posed.Path.Aim(Now, Index);
		const Pose Bone = Share < 1 ? Blend(Each.Bind, Each.Posed.Path.Goal(), Share) : Each.Posed.Path.Goal();
		const Vec3 Growth = Divide(Each.BindScale * (1 - Share) + Each.Posed.Scale * Share, Each.BindScale);
		const auto Skin = [&](Vec3 Point) {
			return Root.rotation * Multiply(Bone * Multiply(Unplace(Each.Bind, Divide(Point, BodyScale)), Growth), Character.Scale);
		};
		// The character's position comes last, so that the axes are exact however far out it is.
		const Vec3 Zero = Skin({}), X = Skin({1, 0, 0}) - Zero, Y = Skin({0, 1, 0}) - Zero, Z = Skin({0, 0, 1}) - Zero, W = Root.position + Zero;
		Matrices[At] = {X.x, Y.x, Z.x, W.x, X.y, Y.y, Z.y, W.y, X.z, Y.z, Z.z, W.z};
	}
	return Matrices;
}

} // namespace SinewCore
