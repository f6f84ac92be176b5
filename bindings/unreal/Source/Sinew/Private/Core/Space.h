// Conversions between Unreal's space and Sinew's. `In` is into Sinew, and `Out` is back to Unreal.
//
// Unreal is left-handed with Z up, in cm. Sinew is used right-handed with y up, in m, as glTF is. Swapping Y and Z
// takes either to the other, and makes Unreal's front faces Sinew's, so indices keep their order.
#pragma once

#include "Core/Algebra.h"

namespace SinewCore
{

constexpr double CmPerMetre = 100;

/** In Unreal's axes and units. A Vec3 is in Sinew's. */
struct Vector
{
	double X = 0, Y = 0, Z = 0;
};

struct Rotation
{
	double X = 0, Y = 0, Z = 0, W = 1;
};

/** Scales, then turns, then moves. */
struct Transform
{
	Vector Location;
	Rotation Turn = {};
	Vector Scale = {1, 1, 1};
};

/** A box along the axes. */
struct Extents
{
	Vector Min, Max;
};

/** XX, YY and ZZ, and then XY, YZ and ZX. */
struct Tensor
{
	Vector Normal, Shear;
};

inline sinew::Bounds Union(const sinew::Bounds& A, const sinew::Bounds& B)
{
	return {{std::fmin(A.min.x, B.min.x), std::fmin(A.min.y, B.min.y), std::fmin(A.min.z, B.min.z)},
		{std::fmax(A.max.x, B.max.x), std::fmax(A.max.y, B.max.y), std::fmax(A.max.z, B.max.z)}};
}

/** Whether an offset from a box's middle is inside it. A box whose face lies on a layer of nodes holds all of them. */
inline bool IsWithin(Vec3 Offset, Vec3 Half)
{
	constexpr double Slack = 1e-5;
	return std::abs(Offset.x) <= std::abs(Half.x) + Slack && std::abs(Offset.y) <= std::abs(Half.y) + Slack &&
		std::abs(Offset.z) <= std::abs(Half.z) + Slack;
}

/** Directions and scales, which have no unit. */
inline Vec3 AxesIn(Vector V) { return {V.X, V.Z, V.Y}; }
inline Vector AxesOut(Vec3 V) { return {V.x, V.z, V.y}; }

/** Offsets, velocities, accelerations, forces and impulses, which have one length in their unit. */
inline Vec3 VectorIn(Vector V) { return {V.X / CmPerMetre, V.Z / CmPerMetre, V.Y / CmPerMetre}; }
inline Vector VectorOut(Vec3 V) { return AxesOut(V * CmPerMetre); }

/** A spin is a cross product, so it changes sign with the handedness. */
inline Vec3 SpinIn(Vector V) { return -AxesIn(V); }

/** So do torques and angular impulses, which have two lengths in their unit. */
inline Vector TorqueOut(Vec3 V) { return AxesOut(V * -(CmPerMetre * CmPerMetre)); }

/** An energy has two lengths in its unit, and no direction. */
inline double EnergyOut(double Joules) { return Joules * CmPerMetre * CmPerMetre; }

/** From xx, yy, zz, xy, yz and zx. A strain has no unit, and a stress stays in Pa. */
inline Tensor TensorOut(const double* Parts) { return {{Parts[0], Parts[2], Parts[1]}, {Parts[5], Parts[4], Parts[3]}}; }

inline Quat RotationIn(Rotation R) { return {-R.X, -R.Z, -R.Y, R.W}; }
inline Rotation RotationOut(Quat Q) { return {-Q.x, -Q.z, -Q.y, Q.w}; }

/** Without the scale, which a pose cannot hold. */
inline Pose LocalPoseIn(const Transform& Local) { return {VectorIn(Local.Location), RotationIn(Local.Turn)}; }

/** Places in a level. Sinew's stay as they are when Unreal shifts its origin. */
struct Space
{
	/** Where Unreal's origin is now, in cm. */
	Vector Origin;

	Vec3 PointIn(Vector Point) const { return VectorIn(Point) + VectorIn(Origin); }
	Vector PointOut(Vec3 Point) const { return VectorOut(Point - VectorIn(Origin)); }
	Pose PoseIn(const Transform& Where) const { return {PointIn(Where.Location), RotationIn(Where.Turn)}; }
	Transform PoseOut(const Pose& Where) const { return {PointOut(Where.position), RotationOut(Where.rotation)}; }
};

} // namespace SinewCore
