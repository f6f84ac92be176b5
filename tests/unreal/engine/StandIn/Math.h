#pragma once

#include <cmath>

struct FMath
{
	template <class T> static T Min(T A, T B) { return A < B ? A : B; }
	template <class T> static T Max(T A, T B) { return A < B ? B : A; }
};

struct FIntVector { int32 X = 0, Y = 0, Z = 0; };
struct FVector3f { float X, Y, Z; };
struct FVector4f { float X, Y, Z, W; };
struct FColor { uint8 B, G, R, A; };

template <class T> struct TVector2
{
	TVector2(T InX, T InY) : X(InX), Y(InY) {}
	T X, Y;
};
using FVector2f = TVector2<float>;
using FVector2D = TVector2<double>;

struct FVector
{
	constexpr FVector() = default;
	constexpr FVector(double InX, double InY, double InZ) : X(InX), Y(InY), Z(InZ) {}
	explicit FVector(FIntVector V) : X(V.X), Y(V.Y), Z(V.Z) {}
	FVector operator+(const FVector& V) const { return {X + V.X, Y + V.Y, Z + V.Z}; }
	FVector operator-(const FVector& V) const { return {X - V.X, Y - V.Y, Z - V.Z}; }
	FVector operator*(const FVector& V) const { return {X * V.X, Y * V.Y, Z * V.Z}; }
	FVector operator/(const FVector& V) const { return {X / V.X, Y / V.Y, Z / V.Z}; }
	FVector operator*(double Factor) const { return {X * Factor, Y * Factor, Z * Factor}; }
	FVector operator^(const FVector& V) const { return {Y * V.Z - Z * V.Y, Z * V.X - X * V.Z, X * V.Y - Y * V.X}; }
	double operator|(const FVector& V) const { return X * V.X + Y * V.Y + Z * V.Z; }
	double Size() const { return std::sqrt(*this | *this); }
	bool IsNearlyZero() const { return std::abs(X) <= 1e-4 && std::abs(Y) <= 1e-4 && std::abs(Z) <= 1e-4; }
	bool Equals(const FVector& V) const { return (*this - V).IsNearlyZero(); }

	static const FVector ZeroVector;
	double X = 0, Y = 0, Z = 0;
};
inline const FVector FVector::ZeroVector;

struct FQuat
{
	constexpr FQuat() = default;
	FQuat(double InX, double InY, double InZ, double InW) : X(InX), Y(InY), Z(InZ), W(InW) {}
	FQuat(FVector Axis, double Angle) : FQuat(Axis.X * std::sin(Angle / 2), Axis.Y * std::sin(Angle / 2), Axis.Z * std::sin(Angle / 2), std::cos(Angle / 2)) {}
	FQuat Inverse() const { return {-X, -Y, -Z, W}; }
	FQuat operator*(const FQuat& Q) const
	{
		return {W * Q.X + X * Q.W + Y * Q.Z - Z * Q.Y, W * Q.Y - X * Q.Z + Y * Q.W + Z * Q.X,
			W * Q.Z + X * Q.Y - Y * Q.X + Z * Q.W, W * Q.W - X * Q.X - Y * Q.Y - Z * Q.Z};
	}
	FVector RotateVector(FVector V) const
	{
		const FQuat Turned = *this * FQuat(V.X, V.Y, V.Z, 0) * Inverse();
		return {Turned.X, Turned.Y, Turned.Z};
	}
	FQuat GetNormalized() const
	{
		const double Size = std::sqrt(X * X + Y * Y + Z * Z + W * W);
		return {X / Size, Y / Size, Z / Size, W / Size};
	}

	static const FQuat Identity;
	double X = 0, Y = 0, Z = 0, W = 1;
};
inline const FQuat FQuat::Identity;

class FTransform
{
public:
	constexpr FTransform() = default;
	explicit FTransform(const FVector& InLocation) : Location(InLocation) {}
	FTransform(const FQuat& InRotation, const FVector& InLocation, const FVector& InScale = {1, 1, 1})
		: Rotation(InRotation), Location(InLocation), Scale(InScale) {}
	FQuat GetRotation() const { return Rotation; }
	FVector GetLocation() const { return Location; }
	FVector GetScale3D() const { return Scale; }
	FVector TransformPosition(const FVector& V) const { return Rotation.RotateVector(V * Scale) + Location; }
	FVector InverseTransformPosition(const FVector& V) const { return Rotation.Inverse().RotateVector(V - Location) / Scale; }
	FTransform Inverse() const { return {Rotation.Inverse(), InverseTransformPosition({}), FVector(1, 1, 1) / Scale}; }
	/** This one first. */
	FTransform operator*(const FTransform& Then) const { return {Then.Rotation * Rotation, Then.TransformPosition(Location), Scale * Then.Scale}; }

	static const FTransform Identity;

private:
	FQuat Rotation;
	FVector Location, Scale = {1, 1, 1};
};
inline const FTransform FTransform::Identity;

struct FBox
{
	FBox() = default;
	FBox(const FVector& InMin, const FVector& InMax) : Min(InMin), Max(InMax), IsValid(true) {}
	FVector GetCenter() const { return (Min + Max) * 0.5; }
	FVector GetExtent() const { return (Max - Min) * 0.5; }
	FBox ExpandBy(double By) const { return {Min - FVector(By, By, By), Max + FVector(By, By, By)}; }
	FBox& operator+=(const FVector& V)
	{
		if (!IsValid) return *this = FBox(V, V);
		return *this = FBox({std::min(Min.X, V.X), std::min(Min.Y, V.Y), std::min(Min.Z, V.Z)}, {std::max(Max.X, V.X), std::max(Max.Y, V.Y), std::max(Max.Z, V.Z)});
	}
	FBox& operator+=(const FBox& B) { return B.IsValid ? (*this += B.Min) += B.Max : *this; }
	bool Intersect(const FBox& B) const
	{
		return Min.X <= B.Max.X && B.Min.X <= Max.X && Min.Y <= B.Max.Y && B.Min.Y <= Max.Y && Min.Z <= B.Max.Z && B.Min.Z <= Max.Z;
	}
	FBox TransformBy(const FTransform& T) const
	{
		FBox Out;
		for (int Corner = 0; Corner < 8; ++Corner) Out += T.TransformPosition({Corner & 1 ? Max.X : Min.X, Corner & 2 ? Max.Y : Min.Y, Corner & 4 ? Max.Z : Min.Z});
		return Out;
	}

	FVector Min, Max;
	bool IsValid = false;
};
