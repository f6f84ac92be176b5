// Arithmetic on Sinew's vectors, rotations and poses.
#pragma once

#include <sinew.hpp>

#include <cmath>

namespace SinewCore
{

using sinew::Pose;
using sinew::Quat;
using sinew::Vec3;

constexpr Pose IdentityPose = {{0, 0, 0}, {0, 0, 0, 1}};

inline Vec3 operator+(Vec3 A, Vec3 B) { return {A.x + B.x, A.y + B.y, A.z + B.z}; }
inline Vec3 operator-(Vec3 A, Vec3 B) { return {A.x - B.x, A.y - B.y, A.z - B.z}; }
inline Vec3 operator-(Vec3 A) { return {-A.x, -A.y, -A.z}; }
inline Vec3 operator*(Vec3 A, double Factor) { return {A.x * Factor, A.y * Factor, A.z * Factor}; }
inline Vec3 Multiply(Vec3 A, Vec3 B) { return {A.x * B.x, A.y * B.y, A.z * B.z}; }
inline Vec3 Divide(Vec3 A, Vec3 B) { return {A.x / B.x, A.y / B.y, A.z / B.z}; }
inline Vec3 Cross(Vec3 A, Vec3 B) { return {A.y * B.z - A.z * B.y, A.z * B.x - A.x * B.z, A.x * B.y - A.y * B.x}; }
inline double Dot(Vec3 A, Vec3 B) { return A.x * B.x + A.y * B.y + A.z * B.z; }
inline double Length(Vec3 A) { return std::sqrt(Dot(A, A)); }
inline Vec3 Unit(Vec3 A) { return Length(A) > 0 ? A * (1 / Length(A)) : A; }
inline bool IsFinite(Vec3 A) { return std::isfinite(A.x) && std::isfinite(A.y) && std::isfinite(A.z); }
inline bool IsSame(Vec3 A, Vec3 B) { return A.x == B.x && A.y == B.y && A.z == B.z; }

inline Vec3 AxisOf(Quat Q) { return {Q.x, Q.y, Q.z}; }
inline Quat Inverse(Quat Q) { return {-Q.x, -Q.y, -Q.z, Q.w}; }

inline Quat operator*(Quat A, Quat B)
{
	const Vec3 Axis = AxisOf(B) * A.w + AxisOf(A) * B.w + Cross(AxisOf(A), AxisOf(B));
	return {Axis.x, Axis.y, Axis.z, A.w * B.w - Dot(AxisOf(A), AxisOf(B))};
}

inline Vec3 operator*(Quat Q, Vec3 V)
{
	const Vec3 Twice = Cross(AxisOf(Q), V) * 2;
	return V + Twice * Q.w + Cross(AxisOf(Q), Twice);
}

/** The rotation about `Turn` by its length. */
inline Quat Exp(Vec3 Turn)
{
	const double Angle = Length(Turn);
	const Vec3 Axis = Turn * (Angle > 0 ? std::sin(Angle / 2) / Angle : 0);
	return {Axis.x, Axis.y, Axis.z, std::cos(Angle / 2)};
}

/** The shortest turn that gives the rotation. */
inline Vec3 Log(Quat Q)
{
	const double Sine = Length(AxisOf(Q));
	return AxisOf(Q) * (Sine > 0 ? std::copysign(2 * std::atan2(Sine, std::abs(Q.w)) / Sine, Q.w) : 0);
}

inline Vec3 operator*(const Pose& A, Vec3 Point) { return A.position + A.rotation * Point; }
inline Pose operator*(const Pose& A, const Pose& B) { return {A * B.position, A.rotation * B.rotation}; }

/** A point in the pose's own coordinates. */
inline Vec3 Unplace(const Pose& A, Vec3 Point) { return Inverse(A.rotation) * (Point - A.position); }

/** Where `Rider` goes when what it is fixed to moves from `From` to `To`. */
inline Pose Carry(const Pose& Rider, const Pose& From, const Pose& To)
{
	return To * Pose{Unplace(From, Rider.position), Inverse(From.rotation) * Rider.rotation};
}

inline bool IsSame(const Pose& A, const Pose& B)
{
	return IsSame(A.position, B.position) && IsSame(AxisOf(A.rotation), AxisOf(B.rotation)) &&
		A.rotation.w == B.rotation.w;
}

inline bool IsFinite(const Pose& A)
{
	return IsFinite(A.position) && IsFinite(AxisOf(A.rotation)) && std::isfinite(A.rotation.w);
}

/** `Share` of the way from `A` to `B` at a steady speed and spin, and past `B` for a share over 1. */
inline Pose Blend(const Pose& A, const Pose& B, double Share)
{
	if (IsSame(A, B)) return B;
	const Vec3 Turn = Log(B.rotation * Inverse(A.rotation));
	return {A.position + (B.position - A.position) * Share, Exp(Turn * Share) * A.rotation};
}

} // namespace SinewCore
